"""The task that builds one shard."""

import json
import uuid
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from graphsieve._collection import CollectionInfo, create_collection
from graphsieve._database import open as open_database
from graphsieve._ingest import Notice, Tally, send_records
from graphsieve._records import Entry, Kind
from graphsieve.dask._manifest import COLLECTION, Shard, Workshop, ids_path, write_synced
from graphsieve.dask._naming import RecordKey, plan_text
from graphsieve.dask._spool import Run, entries_of
from graphsieve.dask._tasks import cancellation_check, with_bare_errors
from graphsieve.v1.graph_service_pb2 import IngestOptions


@dataclass
class BuiltShard:
    shard: Shard
    digest: str
    """Of the plan that it turned out to follow."""
    invalid: dict[RecordKey, Notice]


def _store(
    path: Path | None, kind: Kind, entries: Iterator[Entry]
) -> tuple[CollectionInfo, list[Notice]]:
    tally = Tally()
    # A task has one of its worker's threads.
    with open_database(path, threads=1) as database:
        connection = database._connection
        create_collection(connection, COLLECTION, kind)
        options = IngestOptions(collection=COLLECTION)
        send_records(connection, options, entries, tally, cancellation_check())
        info = database.collection(COLLECTION).info()
    return info, [notice for notice in tally.report.notices if notice.kind == "invalid"]


@with_bare_errors
def build_shard(
    workshop: Workshop, kind: Kind, share: Sequence[Run], plan: Path, is_first_try: bool
) -> BuiltShard:
    ids: list[str | None] = json.loads(plan.read_text())
    keys = [(run.load, run.position + i) for run in share for i in range(run.stop - run.start)]
    names: list[str] = []
    invalid: dict[RecordKey, Notice] = {}

    def entries(are_stored: bool) -> Iterator[Entry]:
        names.clear()
        for entry, id in zip((one for run in share for one in entries_of(run)), ids, strict=True):
            names.append(entry.record.graph.id)
            if (id is not None) == are_stored:
                entry.record.graph.id = id or entry.record.graph.id
                yield entry

    def store(path: Path | None) -> CollectionInfo:
        sent = [index for index, id in enumerate(ids) if (id is None) == (path is None)]
        info, notices = _store(path, kind, entries(are_stored=path is not None))
        for notice in notices:
            index = sent[notice.position]
            invalid[keys[index]] = replace(notice, position=keys[index][1], id=names[index])
            ids[index] = None
        return info

    if is_first_try and None in ids:
        # Records whose ids exist are only tried, as an invalid one has no effect on later ids.
        store(None)
    path = workshop.path / uuid.uuid4().hex
    info = store(path)
    write_synced(ids_path(path), "".join(f"{id}\n" for id in ids if id is not None))
    shard = Shard(path.name, info.graphs, info.vertices, info.edges, info.search_bytes)
    return BuiltShard(shard, plan_text(ids)[1], invalid)
