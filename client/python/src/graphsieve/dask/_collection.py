"""A collection in shards."""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any, Self, Unpack

from distributed import Client, default_client

from graphsieve._cancellation import Cancellation
from graphsieve._collection import CollectionInfo
from graphsieve._command import FilePath
from graphsieve._errors import InvalidInputError, NotFoundError, UnavailableError
from graphsieve._graphs import Graph
from graphsieve._ingest import IngestReport
from graphsieve._options import ReadOptions, check_names, count_from
from graphsieve._progress import Progress
from graphsieve._search import Answer, Request, Searchable
from graphsieve.dask._build import Build
from graphsieve.dask._manifest import Manifest, read_manifest, shard_path
from graphsieve.dask._scatter import ask_shards, submit_to_shards
from graphsieve.dask._tasks import releasing, run_task
from graphsieve.dask._warm_shards import Assignment, close_shards, get_from_shard


class ShardedCollection(Searchable):
    """What graphsieve.dask.collection() returns. search() and similar() answer as one server would,
    from the shards that are published when they start."""

    def __init__(self, folder: Path, client: Client, cache: str | int | None) -> None:
        self._folder = folder
        self._client = client
        self._cache = cache

    def __repr__(self) -> str:
        return f"<graphsieve.dask.ShardedCollection {self._folder}>"

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Has the workers close the shards, which frees their memory. A search opens them again."""
        if self._client.status == "running":
            self._client.run(close_shards, self._folder, on_error="ignore")

    def ingest(
        self,
        source: FilePath | Iterable[Any],
        *,
        shards: int | None = None,
        id_prefix: str = "",
        progress: bool | None = None,
        **options: Unpack[ReadOptions],
    ) -> IngestReport:
        """Builds more shards side by side, and publishes all of them or none.

        `source` is a path that the workers can read, a list of them, or a Dask or pandas DataFrame
        with a molecule or a graph in each row. `shards` is how many to add; by default, one for
        each of the workers' threads, unless that makes them very small or large. The rest is as in
        Collection.ingest(), with records whose ids exist rejected.
        """
        check_names(options, ReadOptions)
        if "\n" in id_prefix or "\r" in id_prefix:
            raise InvalidInputError("id_prefix has a line break")
        wanted = count_from("shards", shards) or None
        self._check_connected()
        build = Build(self._client, self._folder, id_prefix, Progress(self._folder.name, progress))
        return build.run(source, options, wanted)

    def info(self) -> CollectionInfo:
        manifest = self._manifest()
        return CollectionInfo(
            name=self._folder.name,
            content="molecules" if manifest.kind.molecules else "graphs",
            directed=manifest.kind.directed,
            graphs=sum(shard.graphs for shard in manifest.shards),
            vertices=sum(shard.vertices for shard in manifest.shards),
            edges=sum(shard.edges for shard in manifest.shards),
            search_bytes=sum(shard.search_bytes for shard in manifest.shards),
        )

    def shards(self) -> list[Path]:
        """In storage order. Each is a database with one collection, "shard"."""
        return [shard_path(self._folder, shard) for shard in self._manifest().shards]

    def get(self, id: str | int) -> Graph:
        """Raises NotFoundError if no graph has the id."""
        futures = submit_to_shards(self._client, self._assignments(), get_from_shard, id)
        with releasing(futures):
            graphs: list[Graph] = [graph for graph in self._client.gather(futures) if graph]
        if not graphs:
            raise NotFoundError(f'no graph "{id}" in {self._folder}')
        return graphs[0]

    def _check_connected(self) -> None:
        if self._client.status != "running":
            raise UnavailableError(f"Dask's client is {self._client.status}")

    def _manifest(self) -> Manifest:
        self._check_connected()
        # This process need not see the folder, but saves a task if it does.
        manifest = read_manifest(self._folder) or run_task(
            self._client, read_manifest, self._folder
        )
        if manifest is None:
            raise NotFoundError(f"no sharded collection at {self._folder} (ingest() makes one)")
        return manifest

    def _assignments(self) -> list[Assignment]:
        shards = self._manifest().shards
        homes: list[str | None] = [*sorted(self._client.nthreads())] or [None]
        return [
            Assignment(
                shard_path(self._folder, shard),
                shard,
                self._cache,
                number,
                homes[number % len(homes)],
                len(homes),
            )
            for number, shard in enumerate(shards)
        ]

    def _is_directed(self) -> bool:
        return self._manifest().kind.directed

    def _answer(self, request: Request, cancellation: Cancellation) -> Answer:
        if request.explain:
            raise InvalidInputError("explain is for one server; open one of shards() to use it")
        yield from ask_shards(self._client, self._assignments(), request, cancellation)


def collection(
    folder: FilePath, *, client: Client | None = None, cache: str | int | None = None
) -> ShardedCollection:
    """The sharded collection in a folder that all workers share. The first ingest creates it.

    `client` is Dask's current one by default. `cache` is the memory for each shard, as in
    graphsieve.open(); it applies when a worker opens the shard.
    """
    return ShardedCollection(Path(os.path.abspath(folder)), client or default_client(), cache)
