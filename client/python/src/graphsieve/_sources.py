"""Tells apart the things that can be ingested, and opens each as a load."""

import os
from collections.abc import Iterable, Iterator, Mapping, Sized
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import chain
from typing import TYPE_CHECKING, Any, TypeAlias

from graphsieve._command import FilePath
from graphsieve._frames import Frames, parsing
from graphsieve._options import ReadOptions
from graphsieve._records import Entry, Item, Kind, Load, Smiles, kind_of, load_of_items
from graphsieve._tables import (
    has_ids_in_index,
    is_dask_table,
    is_table,
    load_of_table,
    warn_of_unused_numbers,
)
from graphsieve._values import is_instance
from graphsieve.v1.graph_service_pb2 import IngestRequest, Record

if TYPE_CHECKING:
    from typing import Protocol

    from graphsieve._graphs import Graph

    class Molecule(Protocol):
        """RDKit's Mol."""

        def GetNumAtoms(self) -> int: ...

    # NetworkX's graphs and pandas's tables are iterable too.
    Source: TypeAlias = FilePath | Graph | Molecule | Iterable[Any]

SmilesSource = str | Iterable[str] | Mapping[Any, str]


@dataclass
class Objects:
    """The caller's graphs or molecules."""

    items: Iterable[Item]
    count: int | None


def is_path(source: object) -> bool:
    return isinstance(source, str | os.PathLike) and not isinstance(source, Smiles)


def _has_ids(things: Any) -> bool:
    if is_instance(things, "pandas", "Series"):
        return has_ids_in_index(things.index)
    return isinstance(things, Mapping)


def _objects(things: Any, count: int | None, *, are_smiles: bool = False) -> Objects:
    def item(thing: Any, place: object, name: object = None) -> Item:
        is_text = are_smiles and isinstance(thing, str)
        return Item(Smiles(thing) if is_text else thing, f"item {place!r}", name)

    if _has_ids(things):
        return Objects((item(thing, key, key) for key, thing in things.items()), count)
    return Objects((item(thing, position) for position, thing in enumerate(things)), count)


def parts_of(source: Any, smiles: SmilesSource | None = None) -> list[Any]:
    """What makes one load each: a path, a table, or Objects."""
    if (source is None) == (smiles is None):
        raise TypeError("give either files, graphs, molecules or a DataFrame, or smiles=")
    if is_dask_table(source) or is_dask_table(smiles):
        raise TypeError("a Dask DataFrame is for graphsieve.dask; or give this its .compute()")
    if is_table(smiles):
        raise TypeError("give a DataFrame as the first argument, or one column of it as smiles=")
    if smiles is not None:
        source = [smiles] if isinstance(smiles, str) else smiles
    elif is_path(source) or is_table(source):
        return [source]
    elif kind_of(source):
        source = [source]
    if is_instance(source, "pandas", "Series"):
        warn_of_unused_numbers(source.index)
        source = source.astype(object).where(source.notna(), None)
    if not isinstance(source, Iterable):
        raise TypeError(f"cannot read graphs from a {type(source).__name__}")
    # The length of one of RDKit's suppliers would cost a pass over its file.
    is_counted = isinstance(source, Sized) and not type(source).__module__.startswith("rdkit")
    count = len(source) if is_counted else None  # type: ignore[arg-type]
    if smiles is not None or _has_ids(source):
        return [_objects(source, count, are_smiles=smiles is not None)]
    # Asking such a supplier for an iterator again would rewind it.
    rest = (thing for thing in source)
    for first in rest:
        if not is_path(first):
            return [_objects(chain([first], rest), count)]
        paths = [first, *rest]
        if not all(map(is_path, paths)):
            raise TypeError("paths cannot be mixed with graphs or molecules in one call")
        return paths
    return []


def whole_records(pieces: Iterable[tuple[Record, str]]) -> Iterator[Entry]:
    """Joins the pieces in which a large graph travels."""
    whole: Record | None = None
    for piece, place in pieces:
        if whole is None:
            whole = piece
        else:
            whole.MergeFrom(piece)
        if not piece.continues:
            whole.continues = False
            yield Entry(whole, place)
            whole = None


@contextmanager
def _file_load(
    path: FilePath, options: ReadOptions, held: Kind | None, among_others: bool
) -> Iterator[Load]:
    flags = {"for_directed": bool(held and held.directed), "among_others": among_others}
    read = 0

    def pieces(frames: Frames) -> Iterator[tuple[Record, str]]:
        nonlocal read
        for head, message in frames:
            read = head["read"]
            yield from zip(IngestRequest.FromString(message).records, head["places"], strict=True)

    with parsing(path, options, flags) as (about, frames):
        name = os.fsencode(path).decode(errors="replace")
        yield Load(
            name,
            Kind(about["molecules"], about["directed"]),
            whole_records(pieces(frames)),
            source=os.path.basename(name),
            share_read=lambda _: read / about["size"] if about["size"] else None,
        )


@contextmanager
def loading(
    part: Any, options: ReadOptions, held: Kind | None, *, among_others: bool = False
) -> Iterator[Load | None]:
    """Opens one of parts_of() for a collection that holds `held`, or is new. None if empty."""
    if isinstance(part, Objects):
        yield load_of_items("the input", part.items, part.count, options)
    elif is_table(part):
        yield load_of_table(part, options, held)
    else:
        with _file_load(part, options, held, among_others) as load:
            yield load
