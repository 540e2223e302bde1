#include "graph/chem/rdkit_parse.h"

#include <GraphMol/FileParsers/FileParsers.h>
#include <GraphMol/MolOps.h>
#include <GraphMol/RWMol.h>
#include <GraphMol/SmilesParse/SmilesParse.h>
#include <RDGeneral/RDLog.h>

#include <algorithm>
#include <cstdlib>

#include "graph/error.h"

namespace graphsieve::chem {
namespace {

using Format = SourceText::Format;

// RDKit recurses over atoms and cannot be interrupted.
constexpr unsigned kMostAtoms = 10000;
constexpr size_t kLongestLineNotation = 100000;
constexpr int kDeepestRecursion = 32;
constexpr const char* kWrittenHydrogens = "_written_hydrogens";

// RDKit's line parsers tell the cause of a failure only to its log.
class ThreadLog final : public std::streambuf {
 public:
  static std::string& text() {
    thread_local std::string logged;
    return logged;
  }

  static void begin() {
    static const bool kIsInstalled = [] {
      // Never freed: RDKit flushes its log when the process ends.
      rdErrorLog = std::make_shared<boost::logging::rdLogger>(new std::ostream(new ThreadLog));
      return true;
    }();
    if (kIsInstalled) text().clear();
  }

 private:
  int_type overflow(int_type byte) override {
    if (byte != traits_type::eof()) text().push_back(static_cast<char>(byte));
    return 0;
  }
};

// The first line of the log, without its time, its prefix and the input that it repeats.
std::string logged_cause() {
  std::string cause = ThreadLog::text().substr(0, ThreadLog::text().find('\n'));
  const std::string_view prefix = "Parse Error: ";
  if (const size_t at = cause.find(prefix); at != std::string::npos)
    cause.erase(0, at + prefix.size());
  cause.resize(std::min({cause.size(), cause.find(" for input"), cause.find(" while parsing")}));
  return cause.empty() ? "syntax error" : cause;
}

const char* name_of(Format format) {
  return format == Format::smiles ? "SMILES" : format == Format::smarts ? "SMARTS" : "molfile";
}

// The parsers would stop silently at some of these characters, and read a smaller molecule.
void check_line_notation(Format format, std::string_view text) {
  if (text.empty()) refuse("the {} is empty", name_of(format));
  if (text.size() > kLongestLineNotation) {
    refuse("the {} is longer than {} characters", name_of(format), kLongestLineNotation);
  }
  const std::string_view notation = text.substr(0, text.find(" |"));
  const auto* stray = std::ranges::find_if(notation, [](char c) { return c <= ' ' || c > '~'; });
  if (stray != notation.end()) {
    refuse("invalid {} \"{}\": character {} is a space or is not printable ASCII", name_of(format),
           shortened(text), stray - notation.begin() + 1);
  }
  if (text.find_first_of("\r\n") != std::string_view::npos) {
    refuse("the {} has a line break", name_of(format));
  }
  int depth = 0;
  for (const char c : notation) {
    depth += c == '[' ? 1 : c == ']' ? -1 : 0;
    if (depth > kDeepestRecursion) {
      refuse("the {} nests more than {} deep", name_of(format), kDeepestRecursion);
    }
  }
}

void check_size(unsigned long atoms) {
  if (atoms > kMostAtoms) refuse("the molecule has {} atoms; the limit is {}", atoms, kMostAtoms);
}

Molecule checked(RDKit::RWMol* parsed, Format format, const std::string& text) {
  Molecule molecule(parsed);
  if (!molecule && format == Format::molfile) refuse("invalid molfile: it is empty");
  if (!molecule) refuse("invalid {} \"{}\": {}", name_of(format), shortened(text), logged_cause());
  check_size(molecule->getNumAtoms());
  return molecule;
}

Molecule parse_smiles(const std::string& text, bool sanitises) {
  check_line_notation(Format::smiles, text);
  RDKit::SmilesParserParams options;
  options.sanitize = options.removeHs = sanitises;
  options.parseName = false;
  return checked(RDKit::SmilesToMol(text, options), Format::smiles, text);
}

Molecule parse_molfile(const std::string& text, bool removes_hydrogens) {
  const std::string_view counts = "V30 COUNTS";
  for (size_t at = text.find(counts); at != std::string::npos; at = text.find(counts, at + 1)) {
    check_size(std::strtoul(text.c_str() + at + counts.size(), nullptr, 10));
  }
  return checked(RDKit::MolBlockToMol(text, /*sanitize=*/true, removes_hydrogens), Format::molfile,
                 text);
}

void assign_stereo(RDKit::RWMol& molecule) {
  RDKit::MolOps::assignStereochemistry(molecule, /*cleanIt=*/true, /*force=*/true);
}

// Asked to remove hydrogens, the parser does so before it looks at double bonds. Few molecules can
// lose by that, and only they are parsed twice.
Molecule read_molfile(const std::string& text) {
  Molecule molecule = parse_molfile(text, true);
  if (!has_implicit_imine_hydrogen(*molecule)) return molecule;
  molecule = parse_molfile(text, false);
  RDKit::MolOps::removeHs(*molecule);
  assign_stereo(*molecule);
  return molecule;
}

}  // namespace

void with_rdkit(Format format, const std::function<void()>& action) {
  ThreadLog::begin();
  try {
    action();
  } catch (const Error&) {
    throw;
  } catch (const std::exception& error) {
    // RDKit may quote part of a character, or several lines.
    std::string cause = shortened(error.what(), 200);
    std::ranges::replace_if(
        cause, [](char c) { return c < ' ' || c > '~'; }, ' ');
    cause.resize(cause.find_last_not_of(' ') + 1);
    refuse("invalid {}: {}", name_of(format), cause);
  }
}

Molecule read_molecule(const SourceText& source) {
  if (source.format == Format::molfile) return read_molfile(source.text);
  Molecule molecule = parse_smiles(source.text, false);
  // An extension may bring coordinates or wedges, which only RDKit's own sequence of steps reads.
  if (source.text.find('|') != std::string::npos) return parse_smiles(source.text, true);
  RDKit::MolOps::removeHs(*molecule, /*implicitOnly=*/false, /*updateExplicitCount=*/true);
  if (source.text.find_first_of("@/\\") != std::string::npos) assign_stereo(*molecule);
  return molecule;
}

Molecule read_query_molecule(const SourceText& source, bool keeps_stereo_hydrogens) {
  Molecule molecule = source.format == Format::molfile ? parse_molfile(source.text, false)
                                                       : parse_smiles(source.text, false);
  for (RDKit::Atom* atom : molecule->atoms()) {
    int hydrogens = 0;
    for (const RDKit::Atom* next : molecule->atomNeighbors(atom)) {
      hydrogens += next->getAtomicNum() == 1 && !next->hasQuery() ? 1 : 0;
    }
    if (hydrogens != 0) atom->setProp(kWrittenHydrogens, hydrogens);
  }
  RDKit::MolOps::RemoveHsParameters removal;
  removal.updateExplicitCount = source.format == Format::smiles;
  removal.removeDefiningBondStereo = !keeps_stereo_hydrogens;
  removal.removeDummyNeighbors = true;
  RDKit::MolOps::removeHs(*molecule, removal);
  if (keeps_stereo_hydrogens && source.format == Format::smiles) assign_stereo(*molecule);
  return molecule;
}

int written_hydrogens(const RDKit::Atom& atom) {
  int hydrogens = 0;
  atom.getPropIfPresent(kWrittenHydrogens, hydrogens);
  return hydrogens;
}

bool has_implicit_imine_hydrogen(const RDKit::ROMol& molecule) {
  const auto is_bare = [](const RDKit::Atom* end) {
    return end->getDegree() == 1 && end->getTotalNumHs() == 1;
  };
  for (const RDKit::Bond* bond : molecule.bonds()) {
    if (bond->getBondType() == RDKit::Bond::DOUBLE &&
        (is_bare(bond->getBeginAtom()) || is_bare(bond->getEndAtom()))) {
      return true;
    }
  }
  return false;
}

Molecule read_smarts(const std::string& text) {
  check_line_notation(Format::smarts, text);
  RDKit::SmartsParserParams options;
  options.parseName = false;
  options.mergeHs = true;
  return checked(RDKit::SmartsToMol(text, options), Format::smarts, text);
}

bool is_well_formed(Format format, std::string_view text) {
  try {
    with_rdkit(format, [&] {
      format == Format::smarts ? read_smarts(std::string(text))
                               : parse_smiles(std::string(text), false);
    });
    return true;
  } catch (const Error&) {
    return false;
  }
}

}  // namespace graphsieve::chem
