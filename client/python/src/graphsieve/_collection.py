"""A collection on one server."""

from collections.abc import Iterable, Iterator
from contextlib import closing, suppress
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal, Unpack

from graphsieve._cancellation import Cancellation
from graphsieve._command import FilePath, flags_for, path_argument
from graphsieve._connection import AlreadyExistsError, Connection
from graphsieve._errors import Error, InvalidInputError, NotFoundError
from graphsieve._frames import require_file
from graphsieve._graphs import Graph
from graphsieve._ingest import IngestReport, Tally, send_records
from graphsieve._options import ReadOptions, check_names, chosen
from graphsieve._progress import Progress
from graphsieve._records import Kind, Load
from graphsieve._search import Answer, Request, Searchable, ask_server
from graphsieve._sources import SmilesSource, is_path, loading, parts_of, whole_records
from graphsieve._values import text_of
from graphsieve.v1 import collection_service_pb2 as collections
from graphsieve.v1 import graph_pb2
from graphsieve.v1 import graph_service_pb2 as graphs

if TYPE_CHECKING:
    from graphsieve._sources import Source


@dataclass(frozen=True, kw_only=True)
class CollectionInfo:
    name: str
    content: Literal["graphs", "molecules"]
    directed: bool
    graphs: int
    vertices: int
    edges: int
    search_bytes: int
    """About the cache that it needs."""


def info_of(message: collections.Collection) -> CollectionInfo:
    return CollectionInfo(
        name=message.name,
        content="molecules" if message.content == graph_pb2.CONTENT_MOLECULES else "graphs",
        directed=message.directed,
        graphs=message.graphs,
        vertices=message.vertices,
        edges=message.edges,
        search_bytes=message.search_bytes,
    )


def create_collection(connection: Connection, name: str, kind: Kind) -> None:
    connection.call(
        "CollectionService/CreateCollection",
        collections.CreateCollectionRequest(
            name=name, content=kind.content, directed=kind.directed
        ),
        collections.CreateCollectionResponse,
    )


class Collection(Searchable):
    """A collection by its name, from Database.collection(). The first ingest creates it."""

    def __init__(self, connection: Connection, name: str) -> None:
        self._connection = connection
        self._name = name

    def __repr__(self) -> str:
        return f"<graphsieve.Collection {self._name!r}>"

    @property
    def name(self) -> str:
        return self._name

    def info(self) -> CollectionInfo:
        response = self._connection.call(
            "CollectionService/DescribeCollection",
            collections.DescribeCollectionRequest(name=self._name),
            collections.DescribeCollectionResponse,
        )
        return info_of(response.collection)

    def ingest(
        self,
        source: "Source | None" = None,
        *,
        smiles: SmilesSource | None = None,
        on_existing: Literal["reject", "replace", "skip"] = "reject",
        id_prefix: str = "",
        strict: bool = False,
        progress: bool | None = None,
        **options: Unpack[ReadOptions],
    ) -> IngestReport:
        """Stores graphs or molecules, and returns once they are on the disk.

        `source` is a path or a list of them; a NetworkX graph or an RDKit molecule, an iterable of
        them, or a dictionary of them by id; or a DataFrame. `smiles` is text in the same shapes.

        Rejected records give a warning and are named in the report, and the others load. With
        `strict`, the first one raises InvalidInputError, and those before it stay.
        `progress` None shows it on a terminal or in a notebook. The other options say how to read:
        format, encoding, directed, vertex_label, edge_label, smiles_column, id_column,
        source_column, target_column, vertex_table and header.
        """
        check_names(options, ReadOptions)
        existing = chosen("on_existing", on_existing, ("reject", "replace", "skip"))
        settings = graphs.IngestOptions(
            collection=self._name,
            on_existing=f"ON_EXISTING_{existing}",
            id_prefix=id_prefix,
            strict=strict,
        )
        parts = parts_of(source, smiles)
        # A mistyped name should not show only after an hour.
        for path in filter(is_path, parts):
            require_file(path)
        tally = Tally()
        try:
            for part in parts:
                with loading(part, options, self._kind(), among_others=len(parts) > 1) as load:
                    if load:
                        self._store(load, settings, tally, Progress(load.name, progress))
        except Error as error:
            if tally.report.stored:
                error.add_note(f"{tally.report.stored:,} graphs were stored before this, and stay")
            raise
        return tally.conclude()

    def _kind(self) -> Kind | None:
        try:
            info = self.info()
        except NotFoundError:
            return None
        return Kind(info.content == "molecules", info.directed)

    def _store(
        self, load: Load, settings: graphs.IngestOptions, tally: Tally, progress: Progress
    ) -> None:
        while (held := self._kind()) is None:
            with suppress(AlreadyExistsError):
                create_collection(self._connection, self._name, load.kind)
        load.check_fits(held)
        settings.source = load.source
        before = tally.records

        def attend() -> None:
            progress.show(tally.records - before, load.share_read(tally.records - before))

        try:
            send_records(self._connection, settings, load.entries, tally, attend)
        finally:
            progress.finish(tally.records - before)
        if settings.strict and (rejection := tally.first_rejection()):
            raise InvalidInputError(str(rejection))

    def get(self, id: str | int) -> Graph:
        """Raises NotFoundError if no graph has the id."""
        message = graph_pb2.Graph()
        request = graphs.GetGraphRequest(collection=self._name, id=text_of(id))
        method = "GraphService/GetGraph"
        for piece in self._connection.stream(method, request, graphs.GetGraphResponse):
            message.MergeFrom(piece.graph)
        return Graph(message, not message.HasField("molecule") and self._is_directed())

    def graphs(self) -> Iterator[Graph]:
        """Every graph of one snapshot, in storage order."""
        directed = self._is_directed()
        request = graphs.ExportGraphsRequest(collection=self._name)
        method = "GraphService/ExportGraphs"
        with closing(self._connection.stream(method, request, graphs.ExportGraphsResponse)) as all:
            pieces = ((record, "") for response in all for record in response.records)
            for entry in whole_records(pieces):
                yield Graph(entry.record.graph, directed)

    def export(self, path: FilePath, *, format: str | None = None) -> None:
        """Writes the collection to a file on this machine, by default as the file's name says.
        Whatever the format has no room for gives a warning."""
        self.info()  # raises the error that fits, where the command has only words
        arguments = ["export", self._name, path_argument(path), *flags_for({"format": format})]
        with self._connection.command(arguments):
            pass

    def delete(self, ids: str | int | Iterable[str | int]) -> int:
        """Deletes graphs atomically, and returns how many of them there were."""
        each = ids if isinstance(ids, Iterable) and not isinstance(ids, str) else [ids]
        response = self._connection.call(
            "GraphService/DeleteGraphs",
            graphs.DeleteGraphsRequest(collection=self._name, ids=map(text_of, each)),
            graphs.DeleteGraphsResponse,
        )
        return response.deleted

    def drop(self) -> None:
        """Removes the collection with all its graphs."""
        self._connection.call(
            "CollectionService/DropCollection",
            collections.DropCollectionRequest(name=self._name),
            collections.DropCollectionResponse,
        )

    def _is_directed(self) -> bool:
        return self.info().directed

    def _answer(self, request: Request, cancellation: Cancellation) -> Answer:
        request.target.collection = self._name
        return ask_server(self._connection, request, cancellation)
