"""Searching, whatever holds the graphs."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Generator, Hashable, Iterable, Mapping, Sequence
from contextlib import closing
from typing import TYPE_CHECKING, Any, TypeVar, Unpack

from graphsieve._cancellation import Cancellation
from graphsieve._command import FilePath
from graphsieve._connection import Connection
from graphsieve._errors import Error, InvalidInputError
from graphsieve._hits import CommonHit, Hit, HitReader, Summary, summary_of
from graphsieve._options import (
    CommonOptions,
    MatchOptions,
    QueryOptions,
    common_request,
    count_from,
    match_request,
    property_keys,
)
from graphsieve._queries import Query, Texts, read_queries
from graphsieve._results import AnyHit, Pieces, Results
from graphsieve._values import LITERAL_NAMES
from graphsieve.v1.common_subgraph_pb2 import (
    CommonResult,
    CommonSubgraphRequest,
    CommonSubgraphResponse,
)
from graphsieve.v1.match_pb2 import (
    REPORT_COUNT,
    REPORT_GRAPHS,
    MatchRequest,
    MatchResponse,
    MatchResult,
)

if TYPE_CHECKING:
    from graphsieve._sources import Source

Request = MatchRequest | CommonSubgraphRequest
# The results of a request: MatchResult or CommonResult.
Answer = Generator[Any, None, None]
AnyResult = TypeVar("AnyResult", MatchResult, CommonResult)

_SIMILAR_SECONDS = 30
_COMMON_COLUMNS = ("pattern", "graph", "similarity", "size", "upper_bound", "smiles")


def ask_server(connection: Connection, request: Request, cancellation: Cancellation) -> Answer:
    responses: Answer = (
        connection.stream("SearchService/Match", request, MatchResponse, cancellation)
        if isinstance(request, MatchRequest)
        else connection.stream(
            "SearchService/CommonSubgraph", request, CommonSubgraphResponse, cancellation
        )
    )
    with closing(responses):
        for response in responses:
            yield from response.results


def _pieces(
    answer: Answer,
    queries: Sequence[Query],
    read: Callable[[AnyResult, Sequence[Hashable]], Iterable[AnyHit] | None],
    options: QueryOptions,
) -> Pieces[AnyHit]:
    answered = 0
    variables: Sequence[Hashable] = ()
    with closing(answer):
        for result in answer:
            query = queries[result.pattern]
            variables = variables or query.nodes or list(result.variables)
            hits, end = read(result, variables), result.WhichOneof("end")
            if end == "summary":
                yield hits, summary_of(result.pattern, result.summary)
            else:
                yield hits, None
            if end == "rejection":
                place = query.place or f"pattern {result.pattern}"
                reason = f"{place}: {query.problem or result.rejection}"
                if query.message.text and not query.message.text.lstrip().startswith("("):
                    reason += "; a molecule goes in smiles= or smarts="
                if not options.get("skip_invalid"):
                    raise InvalidInputError(reason)
                yield None, Summary(pattern=result.pattern, status="invalid", hints=(reason,))
            if end:
                answered, variables = answered + 1, ()
    if answered != len(queries):
        raise Error(f"the answer ended after {answered} of {len(queries)} patterns")


class Searchable(ABC):
    """Graphs that can be searched: stored, sharded, or sent along."""

    _own_nodes: Mapping[str, Sequence[Hashable]] = {}

    @abstractmethod
    def _is_directed(self) -> bool: ...

    @abstractmethod
    def _answer(self, request: Request, cancellation: Cancellation) -> Answer:
        """Answers a request that has no target yet, as one server would."""

    def _prepare(self, request: Request, queries: Sequence[Query]) -> HitReader:
        request.patterns.extend(query.message for query in queries)
        own_nodes = self._own_nodes if request.with_vertex_names else {}
        reader = HitReader(bool(request.with_properties), own_nodes=own_nodes)
        if request.with_vertex_names:
            request.with_properties.append(LITERAL_NAMES)
        return reader

    def search(
        self,
        pattern: "Source | None" = None,
        *,
        smiles: Texts | None = None,
        smarts: Texts | None = None,
        pattern_file: FilePath | None = None,
        **options: Unpack[MatchOptions],
    ) -> Results[Hit]:
        """Finds the graphs that contain a pattern, in storage order.

        `pattern` is text such as "(a:Person)--(b)", a NetworkX graph or an RDKit molecule. It,
        `smiles` and `smarts` may be lists. The options are the command's flags:

        match: "subgraph" (default), "induced" or "exact".
        report: "graphs" (default), "first" mapping, "count" of mappings, or "all" of them.
        limit, limit_per_graph, timeout: the most graphs, mappings in one, and seconds, a pattern.
        unique, contained, stereo, ignore_vertex_labels, ignore_edge_labels: False by default.
        properties: the keys of the properties that each hit is to have.
        summary_only, skip_invalid, explain, names, index, threads, algorithm, algorithm_options,
        and those for reading patterns: see docs/python.md.
        """
        request = match_request(options)
        queries = read_queries(pattern, smiles, smarts, pattern_file, options, self._is_directed)
        reader, cancellation = self._prepare(request, queries), Cancellation()
        reader.is_contained = request.contained
        reported = {REPORT_GRAPHS: [], REPORT_COUNT: ["count", "overflowed"]}
        columns = ["pattern", "graph", "smiles", *reported.get(request.report, ["mapping"])]
        pieces = _pieces(self._answer(request, cancellation), queries, reader.matches, options)
        return Results(pieces, cancellation, columns, property_keys(options))

    def similar(
        self,
        pattern: "Source | None" = None,
        *,
        smiles: Texts | None = None,
        pattern_file: FilePath | None = None,
        top: int | None = 10,
        min_similarity: float = 0.0,
        **options: Unpack[CommonOptions],
    ) -> Results[CommonHit]:
        """Ranks graphs by the largest subgraph they share with a query; ties are in storage order.

        Queries are given as to search(). `top` None is all. The options are the command's flags:

        maximize: "vertices" (default for graphs) or "edges" (for molecules).
        connected: True by default for molecules, False for graphs.
        timeout: 30 seconds a query by default; None is no limit.
        ring_matches_ring, complete_rings, and those shared with search(): see docs/python.md.
        """
        options.setdefault("timeout", _SIMILAR_SECONDS)
        request = common_request(options)
        request.top = count_from("top", top)
        request.min_similarity = min_similarity
        queries = read_queries(pattern, smiles, None, pattern_file, options, self._is_directed)
        return self._rank(request, queries, options)

    def _rank(
        self, request: CommonSubgraphRequest, queries: Sequence[Query], options: CommonOptions
    ) -> Results[CommonHit]:
        reader, cancellation = self._prepare(request, queries), Cancellation()
        pieces = _pieces(self._answer(request, cancellation), queries, reader.common, options)
        return Results(pieces, cancellation, _COMMON_COLUMNS, property_keys(options))
