#include "graph/chem/depict_module.h"

#include <GraphMol/Depictor/RDDepictor.h>
#include <GraphMol/MolDraw2D/MolDraw2DSVG.h>
#include <GraphMol/RWMol.h>

void graphsieve_depict(RDKit::RWMol& molecule, const graphsieve::Highlight& highlight,
                       std::string& svg) {
  // A file's coordinates may be in three dimensions, or all zero. Its wedges go with them.
  for (RDKit::Bond* bond : molecule.bonds()) {
    const RDKit::Bond::BondDir direction = bond->getBondDir();
    if (direction == RDKit::Bond::BEGINWEDGE || direction == RDKit::Bond::BEGINDASH) {
      bond->setBondDir(RDKit::Bond::NONE);
    }
  }
  RDDepict::compute2DCoords(molecule, nullptr, /*canonOrient=*/true);
  for (size_t i = 0; i < highlight.notes.size(); ++i) {
    molecule.getAtomWithIdx(highlight.vertices[i])
        ->setProp(RDKit::common_properties::atomNote, highlight.notes[i]);
  }

  // Without a size, the canvas fits the molecule, so that all bonds of a page are equally long.
  RDKit::MolDraw2DSVG drawer(-1, -1);
  RDKit::MolDrawOptions& options = drawer.drawOptions();
  options.scalingFactor = 17;
  options.bondLineWidth = 1.5;
  options.highlightColour = {1, 0.75, 0.47};
  options.annotationColour = {0.66, 0.22, 0.04};
  options.annotationFontScale = 0.8;
  options.flagCloseContactsDist = -1;
  options.clearBackground = false;
  options.includeMetadata = false;
  const std::vector<int> atoms(highlight.vertices.begin(), highlight.vertices.end());
  const std::vector<int> bonds(highlight.edges.begin(), highlight.edges.end());
  drawer.drawMolecule(molecule, &atoms, &bonds);
  drawer.finishDrawing();
  svg = drawer.getDrawingText();
}
