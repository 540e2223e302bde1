"""Builds shards and publishes them: spool the input, name its records, build, publish.

Ids are given on the assumptions that every record is valid and that no other build publishes first.
Where one proves wrong, the records are named again, and only shards whose ids change are rebuilt.
"""

import math
import os
import uuid
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import dask
from distributed import Client, as_completed, fire_and_forget

from graphsieve._errors import warn
from graphsieve._ingest import IngestReport, Notice, Tally
from graphsieve._options import ReadOptions
from graphsieve._progress import Progress
from graphsieve._records import Kind, Load
from graphsieve._sources import is_path
from graphsieve._tables import UNUSED_NUMBERS, is_dask_table, is_table
from graphsieve.dask._manifest import Manifest, Workshop, read_manifest
from graphsieve.dask._naming import Naming, RecordKey, name_records
from graphsieve.dask._shard_builder import BuiltShard, build_shard
from graphsieve.dask._spool import (
    Run,
    Spool,
    count_records,
    cut,
    kind_of_file,
    settle_kinds,
    spool_file,
    spool_table,
)
from graphsieve.dask._tasks import releasing, run_task

# Unless the caller says how many shards: below the first, one more task is not worth its overhead.
_FEWEST_RECORDS = 1 << 14
_MOST_RECORDS = 1 << 21


def _paths_of(source: Any) -> list[str]:
    paths = [source] if is_path(source) else list(source)
    if not all(map(is_path, paths)):
        raise TypeError("shards are built from a path, a list of paths, or a DataFrame")
    return [os.path.abspath(path) for path in paths]


class Build:
    def __init__(self, client: Client, folder: Path, id_prefix: str, progress: Progress) -> None:
        self._client = client
        self._workshop = Workshop(folder, uuid.uuid4().hex)
        self._id_prefix = id_prefix
        self._progress = progress
        self._built: dict[int, BuiltShard] = {}
        self._invalid: dict[RecordKey, Notice] = {}

    def run(self, source: Any, options: ReadOptions, shards: int | None) -> IngestReport:
        base = run_task(self._client, self._workshop.begin)
        try:
            loads = self._spool(source, options, base.kind if base else None)
            report = self._build(base, loads, shards) if loads else Tally()
        except BaseException:
            # Whatever went wrong may be the cluster, so this neither waits nor hides the error.
            with suppress(Exception):
                fire_and_forget(self._client.submit(self._workshop.clear, pure=False))
            raise
        run_task(self._client, self._workshop.clear)
        return report.conclude()

    def _spool(self, source: Any, options: ReadOptions, held: Kind | None) -> list[list[Spool]]:
        """Each file is a load, and so is a whole table."""
        client, folder = self._client, self._workshop.path
        is_one_load = is_table(source) or is_dask_table(source)
        if is_table(source):
            futures = [client.submit(spool_table, source, folder, options, pure=False)]
        elif is_one_load:
            spool = dask.delayed(spool_table, pure=False)  # type: ignore[attr-defined]
            futures = client.compute([spool(part, folder, options) for part in source.to_delayed()])
        else:
            paths = _paths_of(source)
            if table := options.get("vertex_table"):
                options = {**options, "vertex_table": os.path.abspath(table)}
            if held is None and len(paths) > 1:
                held = run_task(client, kind_of_file, paths[0], options)
            futures = [
                client.submit(spool_file, path, folder, options, held, len(paths) > 1, pure=False)
                for path in paths
            ]
        with releasing(futures):
            spools: list[Spool] = [spool for spool in client.gather(futures) if spool]
        settle_kinds(spools)
        # The rows of a later partition are not expected to be numbered from 0.
        if is_dask_table(source):
            for later in spools[1:]:
                later.warnings = [text for text in later.warnings if text != UNUSED_NUMBERS]
        for message in dict.fromkeys(message for spool in spools for message in spool.warnings):
            warn(message)
        return [spools] if is_one_load and spools else [[spool] for spool in spools]

    def _shard_count(self, records: int, wanted: int | None) -> int:
        if wanted is None:
            threads = sum(self._client.nthreads().values())
            wanted = max(
                math.ceil(records / _MOST_RECORDS), min(threads, records // _FEWEST_RECORDS)
            )
        return min(wanted, records)

    def _build(self, base: Manifest | None, loads: list[list[Spool]], shards: int | None) -> Tally:
        client, workshop = self._client, self._workshop
        records = count_records(loads)
        shares = cut(loads, self._shard_count(records, shards))
        while True:
            kind = base.kind if base else loads[0][0].kind
            for spool in (spool for load in loads for spool in load):
                Load(spool.name, spool.kind, iter(())).check_fits(kind)
            invalid = frozenset(self._invalid)
            naming = run_task(
                client, name_records, workshop, base, shares, self._id_prefix, invalid
            )
            self._build_stale(kind, shares, naming)
            if len(self._invalid) != len(invalid):
                continue
            built = tuple(self._built[number].shard for number in range(len(shares)))
            if run_task(
                client, workshop.publish, base, Manifest(kind, naming.next_position, built)
            ):
                self._progress.finish(records)
                return self._tally(records, naming)
            base = run_task(client, read_manifest, workshop.folder)

    def _build_stale(self, kind: Kind, shares: Sequence[Sequence[Run]], naming: Naming) -> None:
        sizes = [sum(run.stop - run.start for run in share) for share in shares]
        numbers = {
            self._client.submit(
                build_shard,
                *(self._workshop, kind, shares[number], naming.plans[number]),
                number not in self._built,
                pure=False,
            ): number
            for number, digest in enumerate(naming.digests)
            if number not in self._built or self._built[number].digest != digest
        }
        total = sum(sizes)
        done = total - sum(sizes[number] for number in numbers.values())
        with releasing(list(numbers)):
            for future in as_completed(numbers, loop=self._client.loop):
                self._built[numbers[future]] = built = future.result()
                # Or Dask would build the shard again if its worker were lost.
                future.release()
                self._invalid.update(built.invalid)
                done += sizes[numbers[future]]
                self._progress.show(done, done / total)

    def _tally(self, records: int, naming: Naming) -> Tally:
        tally = Tally()
        for shard in (built.shard for built in self._built.values()):
            tally.add_counts(
                IngestReport(stored=shard.graphs, vertices=shard.vertices, edges=shard.edges)
            )
        tally.report.rejected = records - tally.report.stored
        notices = naming.notices | self._invalid
        for key in sorted(notices):
            tally.add_notice(notices[key])
        return tally
