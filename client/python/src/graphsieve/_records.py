"""Whatever is to be ingested, as a series of records."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import chain
from typing import Any, NamedTuple

from graphsieve._errors import InvalidInputError
from graphsieve._graphs import Graph, is_networkx, networkx_message, nodes_of
from graphsieve._molecules import is_molecule, molecule_message
from graphsieve._options import ReadOptions
from graphsieve._values import attribute_messages, flattened, text_of
from graphsieve.v1 import graph_pb2
from graphsieve.v1.graph_service_pb2 import Record


class Kind(NamedTuple):
    """What a collection holds."""

    molecules: bool
    directed: bool

    def __str__(self) -> str:
        return "molecules" if self.molecules else f"{'' if self.directed else 'un'}directed graphs"

    @property
    def content(self) -> graph_pb2.Content:
        return graph_pb2.CONTENT_MOLECULES if self.molecules else graph_pb2.CONTENT_GRAPHS


class Entry(NamedTuple):
    """One whole record."""

    record: Record
    place: str
    nodes: list[Hashable] | None = None
    """The caller's own objects for its vertices."""


class Item(NamedTuple):
    """One of the caller's objects, with what its container says of it."""

    thing: Any
    place: str
    id: object = None
    properties: Mapping[Any, object] = {}


class Smiles(str):
    """Text that is a molecule, and not a file's name."""


@dataclass
class Load:
    """A file's worth of records."""

    name: str
    kind: Kind
    entries: Iterator[Entry]
    source: str = ""
    share_read: Callable[[int], float | None] = field(default=lambda records: None)

    def check_fits(self, held: Kind) -> None:
        if self.kind == held:
            return
        way_out = ""
        if self.kind.molecules == held.molecules:
            way_out = f"; read a file or a table with directed={held.directed}, or convert a graph"
        raise InvalidInputError(
            f"{self.name} has {self.kind}, but the collection holds {held}{way_out}"
        )


def kind_of(thing: Any) -> Kind | None:
    """None for what is neither a graph nor a molecule."""
    if isinstance(thing, Graph):
        return Kind(thing.smiles is not None, thing._directed)
    if is_networkx(thing):
        return Kind(False, thing.is_directed())
    return Kind(True, False) if isinstance(thing, Smiles) or is_molecule(thing) else None


def _message_of(thing: Any, options: ReadOptions) -> tuple[graph_pb2.Graph, list[Hashable] | None]:
    if isinstance(thing, Smiles):
        return graph_pb2.Graph(molecule=graph_pb2.Molecule(smiles=str(thing))), None
    if isinstance(thing, Graph):
        return thing._message, nodes_of(thing._message) or None
    if is_networkx(thing):
        return networkx_message(thing, options), list(thing)
    return molecule_message(thing)


def _entry_of(item: Item, held: Kind, options: ReadOptions) -> Entry:
    record, nodes, kind = Record(), None, kind_of(item.thing)
    try:
        if kind != held:
            found = kind or ("nothing" if item.thing is None else type(item.thing).__name__)
            raise ValueError(f"expected {held}, but found {found}")
        message, nodes = _message_of(item.thing, options)
        record.graph.CopyFrom(message)
        if item.id is not None:
            record.graph.id = text_of(item.id)
        if item.properties:
            added = {one.key: one for one in attribute_messages(flattened(item.properties.items()))}
            own = [one for one in message.properties if one.key not in added]
            del record.graph.properties[:]
            record.graph.properties.extend([*own, *added.values()])
    except ValueError as error:
        record = Record(unreadable=str(error).encode(errors="replace").decode())
    return Entry(record, item.place, nodes)


def load_of_items(
    name: str, items: Iterable[Item], count: int | None, options: ReadOptions
) -> Load | None:
    """The first graph or molecule decides what it holds. None if there is no item."""
    rest, first, kind = iter(items), [], None
    for item in rest:
        first.append(item)
        if item.thing is not None:
            kind = kind_of(item.thing)
            if kind is None:
                hint = "; give SMILES as smiles=" * isinstance(item.thing, str)
                raise TypeError(
                    f"{item.place} is of type {type(item.thing).__name__}, not a NetworkX graph or "
                    f"an RDKit molecule{hint}"
                )
            break
    if not first:
        return None
    # None is what RDKit gives for a molecule that it cannot read.
    held = kind or Kind(True, False)
    if options.get("directed") not in (None, held.directed):
        raise InvalidInputError(
            f"{name} has {held}, which directed= does not change; NetworkX's graphs have "
            "to_directed() and to_undirected()"
        )
    entries = (_entry_of(item, held, options) for item in chain(first, rest))
    return Load(name, held, entries, share_read=lambda done: done / count if count else None)
