"""What runs on a worker to search: it keeps a read-only server for each of its shards."""

import asyncio
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

from distributed import get_worker

from graphsieve._cancellation import Cancellation
from graphsieve._collection import Collection
from graphsieve._connection import Connection
from graphsieve._database import open as open_database
from graphsieve._errors import (
    DataLossError,
    Error,
    InvalidInputError,
    NotFoundError,
    UnavailableError,
)
from graphsieve._graphs import Graph
from graphsieve._search import Request, ask_server
from graphsieve.dask._manifest import COLLECTION, Shard
from graphsieve.dask._tasks import cancellation_test, with_bare_errors

# A shard that is at home on another worker is closed once it has not been used here for so long.
_GUEST_SECONDS = 60
_POLL_SECONDS = 0.05


@dataclass(frozen=True)
class Assignment:
    """A shard, and where it is at home: of `workers` in all, each has every `workers`th shard."""

    path: Path
    listed: Shard
    cache: str | int | None
    number: int
    home: str | None
    workers: int


@dataclass
class _WarmShard:
    number: int
    connection: Connection | None = None
    tasks: int = 0
    is_forgotten: bool = False
    last_used: float = field(default_factory=time.monotonic)
    opening: threading.Lock = field(default_factory=threading.Lock)

    def close_if_done(self) -> None:
        if self.is_forgotten and self.tasks == 0 and self.connection:
            self.connection.close()


# By worker and path.
_warm: dict[tuple[str, Path], _WarmShard] = {}
_warm_lock = threading.Lock()


def _forget(is_unwanted: Callable[[str, Path, _WarmShard], bool]) -> None:
    """A shard that tasks are using is closed by the last of them."""
    with _warm_lock:
        gone = [_warm.pop(key) for key, shard in list(_warm.items()) if is_unwanted(*key, shard)]
    for shard in gone:
        shard.is_forgotten = True
        shard.close_if_done()


async def close_shards(folder: Path) -> None:
    """It runs in the worker's event loop, which must not wait for the servers."""
    await asyncio.to_thread(_forget, lambda _, path, shard: path.parent.parent == folder)


def _close_guests(worker: str, own: Assignment) -> None:
    long_ago = time.monotonic() - _GUEST_SECONDS
    _forget(
        lambda holder, path, shard: (holder, path.parent) == (worker, own.path.parent)
        and shard.tasks == 0
        and shard.last_used < long_ago
        and ((shard.number - own.number) % own.workers != 0 or not path.exists())
    )


def _open(assignment: Assignment) -> Connection:
    if not assignment.path.is_dir():
        raise DataLossError("it is missing, or this worker lacks the shared folder")
    database = open_database(assignment.path, read_only=True, cache=assignment.cache)
    try:
        info = database.collection(COLLECTION).info()
        for unit in ("graphs", "vertices", "edges"):
            found, listed = getattr(info, unit), getattr(assignment.listed, unit)
            if found != listed:
                raise DataLossError(f"it has {found:,} {unit}; the manifest says {listed:,}")
    except Error:
        database.close()
        raise
    return database._connection


@contextmanager
def _using(assignment: Assignment) -> Iterator[Connection]:
    worker = get_worker().address
    key = worker, assignment.path
    with _warm_lock:
        shard = _warm.setdefault(key, _WarmShard(assignment.number))
        shard.tasks += 1
    try:
        with shard.opening:
            if shard.connection is None or not shard.connection.has_running_server():
                shard.connection = _open(assignment)
            connection = shard.connection
        yield connection
    except InvalidInputError:
        raise
    except Error as error:
        kind = DataLossError if isinstance(error, NotFoundError) else type(error)
        if kind in (DataLossError, UnavailableError):
            _forget(lambda _, path, other: other is shard)
        raise kind(f"cannot read the shard {assignment.path}: {error}") from None
    finally:
        with _warm_lock:
            shard.tasks -= 1
        shard.last_used = time.monotonic()
        shard.close_if_done()
    if worker == assignment.home:
        _close_guests(worker, assignment)


@contextmanager
def _cancelling_with_task() -> Iterator[Cancellation]:
    is_cancelled, has_ended, cancellation = cancellation_test(), threading.Event(), Cancellation()

    def watch() -> None:
        while not has_ended.wait(_POLL_SECONDS):
            if is_cancelled():
                cancellation.cancel()

    threading.Thread(target=watch, daemon=True).start()
    try:
        yield cancellation
    finally:
        has_ended.set()


@with_bare_errors
def search_shard(assignment: Assignment, sort: type[Request], message: bytes) -> list[list[bytes]]:
    """The results of each pattern."""
    request = sort.FromString(message)
    request.target.collection = COLLECTION
    # A task has one of its worker's threads.
    request.threads = request.threads or 1
    results: list[list[bytes]] = [[] for _ in request.patterns]
    with _using(assignment) as connection, _cancelling_with_task() as cancellation:
        try:
            for result in ask_server(connection, request, cancellation):
                results[result.pattern].append(result.SerializeToString())
        except UnavailableError:
            if cancellation.is_cancelled:
                # Nothing is wrong with the shard, so it stays warm.
                raise Error("the search was cancelled") from None
            raise
    return results


@with_bare_errors
def get_from_shard(assignment: Assignment, id: str | int) -> Graph | None:
    with _using(assignment) as connection:
        try:
            return Collection(connection, COLLECTION).get(id)
        except NotFoundError:
            return None
