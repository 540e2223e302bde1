"""The input of a build, read once into files from which any range of records can be taken."""

import json
import uuid
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, NamedTuple

from graphsieve._errors import InvalidInputError, collecting_warnings
from graphsieve._frames import read_frames, write_frame
from graphsieve._ingest import batches
from graphsieve._options import ReadOptions
from graphsieve._records import Entry, Kind, Load
from graphsieve._sources import loading
from graphsieve._tables import NoStructureError, load_of_table
from graphsieve.dask._tasks import cancellation_check
from graphsieve.v1.graph_service_pb2 import IngestRequest, Record


@dataclass
class Spool:
    """One file, or one partition of a table."""

    path: Path
    name: str
    kind: Kind
    frames: list[tuple[int, int]] = field(default_factory=list)
    """The offset of each, and how many records it has."""
    warnings: list[str] = field(default_factory=list)
    lack: str = ""
    """Of a partition with no molecule or graph, and so no kind: the error if all are like it."""


class Run(NamedTuple):
    """Consecutive records of one frame."""

    path: Path
    offset: int
    start: int
    stop: int
    load: int
    """Which file or table of the build they come from."""
    position: int
    """Of the first, in that."""


def _write(load: Load | None, folder: Path) -> Spool | None:
    if load is None:
        return None
    check = cancellation_check()
    spool = Spool(folder / f"{uuid.uuid4().hex}.spool", load.name, load.kind)
    with spool.path.open("xb") as file:
        for request, places in batches(load.entries, in_pieces=False):
            check()
            spool.frames.append((file.tell(), len(places)))
            head = {"places": places, "names": [record.graph.id for record in request.records]}
            write_frame(file, head, request.SerializeToString())
    return spool


def kind_of_file(path: str, options: ReadOptions) -> Kind | None:
    with collecting_warnings(), loading(path, options, None) as load:
        return load.kind if load else None


def spool_file(
    path: str, folder: Path, options: ReadOptions, held: Kind | None, among_others: bool
) -> Spool | None:
    with (
        collecting_warnings() as warnings,
        loading(path, options, held, among_others=among_others) as load,
    ):
        spool = _write(load, folder)
    if spool:
        spool.warnings = warnings
    return spool


def spool_table(table: Any, folder: Path, options: ReadOptions) -> Spool | None:
    try:
        with collecting_warnings() as warnings:
            spool = _write(load_of_table(table, options, None, may_be_edges=False), folder)
        return spool and replace(spool, warnings=warnings)
    except NoStructureError as error:
        empty = Record(unreadable="expected a molecule or a graph, but found nothing")
        rows = (Entry(empty, f"row {index}") for index in table.index)
        spool = _write(Load("the DataFrame", Kind(False, False), rows), folder)
        return spool and replace(spool, lack=str(error))


def settle_kinds(partitions: Sequence[Spool]) -> None:
    """Those that have no kind take the others'."""
    known = next((spool for spool in partitions if not spool.lack), None)
    for spool in partitions:
        if known is None:
            raise InvalidInputError(spool.lack)
        if spool.lack:
            spool.kind = known.kind


def count_records(loads: Sequence[Sequence[Spool]]) -> int:
    return sum(count for load in loads for spool in load for _, count in spool.frames)


def cut(loads: Sequence[Sequence[Spool]], count: int) -> list[list[Run]]:
    """Into `count` shares of equal size, in order. There must be as many records."""
    total, done, share = count_records(loads), 0, 0
    shares: list[list[Run]] = [[] for _ in range(count)]
    for number, load in enumerate(loads):
        first = done
        for spool in load:
            for offset, size in spool.frames:
                start = 0
                while start < size:
                    room = total * (share + 1) // count - done
                    stop = min(size, start + room)
                    shares[share].append(Run(spool.path, offset, start, stop, number, done - first))
                    share += stop - start == room
                    done, start = done + stop - start, stop
    return shares


def names_and_places(run: Run) -> Iterator[tuple[str, str]]:
    with run.path.open("rb") as file:
        file.seek(run.offset)
        head = json.loads(file.readline())
    part = slice(run.start, run.stop)
    return zip(head["names"][part], head["places"][part], strict=True)


def entries_of(run: Run) -> Iterator[Entry]:
    with run.path.open("rb") as file:
        file.seek(run.offset)
        head, message = next(read_frames(file))
    part = slice(run.start, run.stop)
    return map(Entry, IngestRequest.FromString(message).records[part], head["places"][part])
