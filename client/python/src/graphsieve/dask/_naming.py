"""Gives each record of a build the id that one server would: the rules of storage/load.cc, under
ON_EXISTING_REJECT. An id depends on all before it, so this is one task. It reads names alone."""

import hashlib
import json
import sqlite3
import uuid
from collections.abc import Container, Iterable, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from pathlib import Path

from graphsieve._errors import DataLossError
from graphsieve._ingest import Notice, NoticeKind, Tally
from graphsieve.dask._manifest import Manifest, Workshop, ids_path, shard_path
from graphsieve.dask._spool import Run, names_and_places
from graphsieve.dask._tasks import cancellation_check

# A record's load, and its position there.
RecordKey = tuple[int, int]

_EARLIER_BUILD = -1
_CACHE_KILOBYTES = 256 << 10


@dataclass
class Naming:
    plans: list[Path] = field(default_factory=list)
    """For each share, a JSON array with each record's id, or null if it is not to be stored."""
    digests: list[str] = field(default_factory=list)
    notices: dict[RecordKey, Notice] = field(default_factory=dict)
    next_position: int = 0


def plan_text(ids: Sequence[str | None]) -> tuple[str, str]:
    """The plan, and a digest that tells whether a shard has been built to it."""
    text = json.dumps(ids)
    return text, hashlib.sha256(text.encode()).hexdigest()


class _Namer:
    def __init__(self, table: sqlite3.Connection, prefix: str, naming: Naming) -> None:
        table.execute(f"PRAGMA cache_size = -{_CACHE_KILOBYTES}")
        table.execute("PRAGMA journal_mode = OFF")
        table.execute("CREATE TABLE ids (id TEXT PRIMARY KEY, load INTEGER) WITHOUT ROWID")
        self._cursor = table.cursor()
        self._prefix = prefix
        self._naming = naming
        self._tally = Tally()
        self._load = _EARLIER_BUILD
        self._first_number = 0

    def know(self, ids: Iterable[str]) -> None:
        statement = f"INSERT OR IGNORE INTO ids VALUES (?, {_EARLIER_BUILD})"
        self._cursor.executemany(statement, ((id,) for id in ids))

    def _take(self, id: str) -> bool:
        """False if the id is in use."""
        statement = "INSERT OR IGNORE INTO ids VALUES (?, ?)"
        return self._cursor.execute(statement, (id, self._load)).rowcount == 1

    def _claim(self, id: str) -> bool:
        """False if this load has used the id already."""
        statement = "UPDATE ids SET load = :load WHERE id = :id AND load != :load"
        return self._cursor.execute(statement, {"id": id, "load": self._load}).rowcount == 1

    def _tell(self, kind: NoticeKind, position: int, place: str, id: str, message: str) -> None:
        if self._tally.has_room_for(kind):
            notice = Notice(kind=kind, place=place, position=position, id=id, message=message)
            self._tally.add_notice(notice)
            self._naming.notices[self._load, position] = notice

    def _named(self, name: str, position: int, place: str) -> str | None:
        id = name
        while not self._take(id):
            if self._claim(id):
                self._tell("exists", position, place, id, f'id "{id}" exists already')
                return None
            id += f"~{position}"
        if id != name:
            message = f'the name "{name}" is repeated; this record is "{id}"'
            self._tell("warning", position, place, id, message)
        return id

    def _unnamed(self, position: int) -> str:
        while not self._take(id := f"{self._prefix}{self._first_number + position}"):
            self._first_number += 1
        return id

    def id_for(self, load: int, position: int, name: str, place: str) -> str | None:
        naming = self._naming
        if load != self._load:
            self._load, self._first_number = load, 0 if self._prefix else naming.next_position
        id = self._named(self._prefix + name, position, place) if name else self._unnamed(position)
        if id is not None and not self._prefix:
            naming.next_position = max(naming.next_position, self._first_number + position + 1)
        return id


def _stored_ids(path: Path, count: int) -> list[str]:
    try:
        ids = path.read_bytes().decode().split("\n")[:-1]
    except (OSError, ValueError) as error:
        raise DataLossError(f"cannot read the ids of a shard from {path}: {error}") from None
    if len(ids) != count:
        raise DataLossError(f"{path} has {len(ids):,} ids, but its shard has {count:,} graphs")
    return ids


def name_records(
    workshop: Workshop,
    base: Manifest | None,
    shares: Sequence[Sequence[Run]],
    prefix: str,
    invalid: Container[RecordKey],
) -> Naming:
    check = cancellation_check()
    naming = Naming(next_position=base.next_position if base else 0)
    # A database without a name is a temporary one, which goes to the disk as it outgrows its cache.
    with closing(sqlite3.connect("")) as table:
        namer = _Namer(table, prefix, naming)
        for shard in base.shards if base else ():
            check()
            namer.know(_stored_ids(ids_path(shard_path(workshop.folder, shard)), shard.graphs))
        for share in shares:
            check()
            text, digest = plan_text(
                [
                    None if (run.load, at) in invalid else namer.id_for(run.load, at, name, place)
                    for run in share
                    for at, (name, place) in enumerate(names_and_places(run), run.position)
                ]
            )
            naming.plans.append(workshop.path / f"{uuid.uuid4().hex}.plan")
            naming.plans[-1].write_text(text)
            naming.digests.append(digest)
    return naming
