"""A database, opened here or served elsewhere."""

import os
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Self, Unpack

from graphsieve._collection import Collection, CollectionInfo, info_of
from graphsieve._command import FilePath, flags_for, path_argument
from graphsieve._connection import Connection, Tls
from graphsieve._errors import InvalidInputError, collecting_warnings
from graphsieve._hits import CommonHit, Hit
from graphsieve._inline import Inline
from graphsieve._options import CommonOptions, MatchOptions, common_request, count_from
from graphsieve._queries import Query, Texts, file_queries, query_of
from graphsieve._results import Results
from graphsieve._search import Searchable
from graphsieve._server import PrivateServer
from graphsieve._sources import is_path, parts_of
from graphsieve.v1.admin_service_pb2 import CheckRequest, CheckResponse
from graphsieve.v1.collection_service_pb2 import ListCollectionsRequest, ListCollectionsResponse
from graphsieve.v1.graph_pb2 import Pattern

if TYPE_CHECKING:
    from graphsieve._sources import Source


class Database:
    """What open() and connect() return. Many threads may share it."""

    def __init__(self, connection: Connection, name: str) -> None:
        self._connection = connection
        self._name = name

    def __repr__(self) -> str:
        return f"<graphsieve.Database {self._name}>"

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Cancels what is under way, and stops the server if open() started it."""
        self._connection.close()

    def collection(self, name: str) -> Collection:
        """It need not exist yet."""
        return Collection(self._connection, name)

    def collections(self) -> list[CollectionInfo]:
        """In order of name."""
        response = self._connection.call(
            "CollectionService/ListCollections", ListCollectionsRequest(), ListCollectionsResponse
        )
        return list(map(info_of, response.collections))

    def backup(self, path: FilePath, *, overwrite: bool = False) -> None:
        """Writes all collections, as they are at one moment, to a file on this machine, for
        `graphsieve restore`. The file appears only once it is whole."""
        arguments = ["backup", path_argument(path), *flags_for({"overwrite": overwrite})]
        # All that the command says on success is how much it wrote.
        with collecting_warnings(), self._connection.command(arguments):
            pass

    def check(self) -> list[str]:
        """Looks for damage, and describes each problem. A sound database has none."""
        responses = self._connection.stream("AdminService/Check", CheckRequest(), CheckResponse)
        return [
            f"{one.collection}: {one.description}" if one.collection else one.description
            for response in responses
            for one in response.problems
        ]

    def match(
        self,
        pattern: "Source | None" = None,
        graphs: "Source | None" = None,
        *,
        smiles: Texts | None = None,
        smarts: Texts | None = None,
        pattern_file: FilePath | None = None,
        **options: Unpack[MatchOptions],
    ) -> Results[Hit]:
        """As Collection.search(), in `graphs`: whatever ingest() takes. Nothing is stored."""
        if graphs is None:
            raise TypeError("say what to search with graphs=")
        target: Searchable = Inline(self._connection, parts_of(graphs), options)
        # The options for an edge list's layout describe the graphs, not a file of patterns.
        for name in ("vertex_table", "source_column", "target_column", "header"):
            options.pop(name, None)  # type: ignore[misc]
        return target.search(
            pattern, smiles=smiles, smarts=smarts, pattern_file=pattern_file, **options
        )

    def mcs(
        self,
        first: "Source | None" = None,
        second: "Source | None" = None,
        *,
        smiles: Sequence[str] | None = None,
        **options: Unpack[CommonOptions],
    ) -> CommonHit:
        """The largest subgraph that two graphs share. Nothing is stored.

        Each is a NetworkX graph, an RDKit molecule or a file's path; or `smiles` has both.
        The options are those of Collection.similar(), but there is no timeout by default.
        """
        request = common_request(options)
        request.summary_only = False
        options["skip_invalid"] = False
        given: list[Any] = [one for one in (first, second) if one is not None]
        if (len(given), len(smiles or ())) not in ((2, 0), (0, 2)) or isinstance(smiles, str):
            raise TypeError("give two graphs, molecules or files, or smiles=[first, second]")
        parts = parts_of(None, smiles[1]) if smiles else parts_of(second)
        target = Inline(self._connection, parts, options)
        if smiles:
            queries = [Query(Pattern(smiles=smiles[0]))]
        elif is_path(first):
            queries = file_queries(given[0], options, target._is_directed())
        else:
            queries = [query_of(first, options)]
        if (len(queries), len(target)) != (1, 1):
            raise InvalidInputError(
                f"mcs() compares one graph with one, not {len(queries)} with {len(target)}; "
                "for more, use a collection's similar()"
            )
        (hit,) = target._rank(request, queries, options)
        return hit


def open(
    path: FilePath | None = None,
    *,
    read_only: bool = False,
    threads: int | None = None,
    cache: str | int | None = None,
) -> Database:
    """Opens a database folder, creating it if needed; without a path, a temporary one.

    This runs the graphsieve command as a private server, which ends with close() or with this
    process. `cache` is the memory for loaded graphs: bytes, or text such as "8G".
    One process at a time may write to a folder, and any number may open it `read_only`.
    """
    flags = {
        "read_only": read_only,
        "threads": count_from("threads", threads) or None,
        "cache": f"{-(-cache // 1024)}K" if isinstance(cache, int) else cache,
    }
    server = PrivateServer(path, flags)
    name = "(temporary)" if path is None else os.fspath(path)
    return Database(Connection(server.address, server=server), name)


def connect(
    address: str,
    *,
    token: str | None = None,
    tls: bool = False,
    tls_ca: FilePath | None = None,
    client_cert: FilePath | None = None,
    client_key: FilePath | None = None,
) -> Database:
    """Connects to `graphsieve serve` at "HOST:PORT" or "unix:PATH", and checks that it answers.

    `tls` trusts the usual public authorities, and `tls_ca` those of a PEM file instead.
    Any of the three files implies `tls`.
    """
    files = (tls_ca, client_cert, client_key)
    connection = Connection(
        address,
        token=None if token is None else token.strip(),
        tls=Tls(*files) if tls or any(path is not None for path in files) else None,
    )
    database = Database(connection, address)
    try:
        database.collections()
    except BaseException:
        database.close()
        raise
    return database
