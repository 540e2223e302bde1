"""RDKit's molecules as the text that the server parses, with their atoms' numbers kept."""

import json
from collections.abc import Hashable
from typing import Any

from graphsieve._errors import import_extra
from graphsieve._values import attribute_messages, flattened, is_instance
from graphsieve.v1 import graph_pb2


def is_molecule(item: object) -> bool:
    return is_instance(item, "rdkit.Chem.rdchem", "Mol")


def _written_order(molecule: Any) -> list[int]:
    """Of the atoms, in the SMILES or SMARTS that was last written."""
    order: list[int] = json.loads(molecule.GetProp("_smilesAtomOutputOrder").replace(",]", "]"))
    return order


def _without_hydrogens(molecule: Any, order: list[int], *, is_query: bool) -> list[Hashable]:
    """The server folds hydrogens into their neighbours, so mappings leave them out."""
    if molecule.GetNumHeavyAtoms() == molecule.GetNumAtoms():
        return list(order)
    chem = import_extra("rdkit.Chem")
    for atom in molecule.GetAtoms():
        atom.SetIntProp("position", atom.GetIdx())
    folded = (
        chem.MergeQueryHs(molecule, mergeIsotopes=True)
        if is_query
        else chem.RemoveHs(molecule, sanitize=False)
    )
    kept = {atom.GetIntProp("position") for atom in folded.GetAtoms()}
    return [position for position in order if position in kept]


def _molfile(molecule: Any) -> str:
    """A double bond whose stereo is open must not get one from the way that it is drawn."""
    chem = import_extra("rdkit.Chem")
    # Or a stereo that is so far only in the directions of the bonds beside it would seem open.
    chem.AssignStereochemistry(molecule)
    for found in chem.FindPotentialStereo(chem.Mol(molecule)):
        if (found.type, found.specified) == (
            chem.StereoType.Bond_Double,
            chem.StereoSpecified.Unspecified,
        ):
            molecule.GetBondWithIdx(found.centeredOn).SetStereo(chem.BondStereo.STEREOANY)
    text: str = chem.MolToMolBlock(molecule)
    return text


def _has_queries_beside_stars(molecule: Any) -> bool:
    """RDKit makes queries of a polymer's ends and of R groups, too."""
    atoms = (atom for atom in molecule.GetAtoms() if atom.GetAtomicNum())
    return any(part.HasQuery() for part in (*atoms, *molecule.GetBonds()))


def _is_whole(smiles: str) -> bool:
    """A piece of an aromatic ring, say, is no molecule."""
    with import_extra("rdkit.rdBase").BlockLogs():
        return import_extra("rdkit.Chem").MolFromSmiles(smiles) is not None


def molecule_message(given: Any) -> tuple[graph_pb2.Graph, list[Hashable]]:
    """The molecule, and the caller's number for each of its vertices."""
    chem = import_extra("rdkit.Chem")
    molecule = chem.Mol(given)
    is_drawn = molecule.GetNumConformers() > 0
    if molecule.HasQuery() and not is_drawn and _has_queries_beside_stars(molecule):
        raise ValueError("it is a query, such as one from SMARTS, and not a molecule")
    properties = given.GetPropsAsDict(autoConvertStrings=False)
    message = graph_pb2.Graph(
        id=given.GetProp("_Name") if given.HasProp("_Name") else "",
        properties=attribute_messages(flattened(properties.items())),
    )
    smiles = chem.MolToSmiles(molecule, canonical=False)
    order = list(range(molecule.GetNumAtoms()))
    # Only a molfile keeps coordinates, stereo groups, and atoms in any order.
    if order and (is_drawn or molecule.GetStereoGroups() or _written_order(molecule) != order):
        message.molecule.molfile = _molfile(molecule)
    else:
        message.molecule.smiles = smiles
    return message, _without_hydrogens(molecule, order, is_query=False)


def molecule_pattern(given: Any) -> tuple[graph_pb2.Pattern, list[Hashable]]:
    """As SMARTS unless it is a plain molecule; and the caller's number for each vertex."""
    chem = import_extra("rdkit.Chem")
    molecule = chem.Mol(given)
    if molecule.GetNumAtoms() == 0:
        return graph_pb2.Pattern(smiles=""), []
    smiles = "" if molecule.HasQuery() else chem.MolToSmiles(molecule, canonical=False)
    is_query = not (smiles and _is_whole(smiles))
    pattern = (
        graph_pb2.Pattern(smarts=chem.MolToSmarts(molecule))
        if is_query
        else graph_pb2.Pattern(smiles=smiles)
    )
    return pattern, _without_hydrogens(molecule, _written_order(molecule), is_query=is_query)
