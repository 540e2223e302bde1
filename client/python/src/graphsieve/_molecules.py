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


def molecule_message(given: Any) -> tuple[graph_pb2.Graph, list[Hashable]]:
    """The molecule, and the caller's number for each of its vertices."""
    chem = import_extra("rdkit.Chem")
    molecule = chem.Mol(given)
    properties = given.GetPropsAsDict(autoConvertStrings=False)
    message = graph_pb2.Graph(
        id=given.GetProp("_Name") if given.HasProp("_Name") else "",
        properties=attribute_messages(flattened(properties.items())),
    )
    smiles = chem.MolToSmiles(molecule, canonical=False)
    order = list(range(molecule.GetNumAtoms()))
    # Only a molfile keeps coordinates, and atoms in any order.
    if order and (molecule.GetNumConformers() or _written_order(molecule) != order):
        message.molecule.molfile = chem.MolToMolBlock(molecule)
    else:
        message.molecule.smiles = smiles
    return message, _without_hydrogens(molecule, order, is_query=False)


def molecule_pattern(given: Any) -> tuple[graph_pb2.Pattern, list[Hashable]]:
    """The query, as SMARTS if it has query features, and the caller's number for each vertex."""
    chem = import_extra("rdkit.Chem")
    molecule = chem.Mol(given)
    if molecule.GetNumAtoms() == 0:
        return graph_pb2.Pattern(smiles=""), []
    is_query = any(part.HasQuery() for part in (*molecule.GetAtoms(), *molecule.GetBonds()))
    pattern = (
        graph_pb2.Pattern(smarts=chem.MolToSmarts(molecule))
        if is_query
        else graph_pb2.Pattern(smiles=chem.MolToSmiles(molecule, canonical=False))
    )
    return pattern, _without_hydrogens(molecule, _written_order(molecule), is_query=is_query)
