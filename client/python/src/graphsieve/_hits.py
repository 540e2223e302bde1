"""What a search gives, and how it is read from the API's messages."""

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, fields
from itertools import repeat
from typing import Any, Literal

from graphsieve._errors import Error
from graphsieve._values import LITERAL_NAMES, Value, nodes_named, values_of
from graphsieve.v1 import common_subgraph_pb2, graph_pb2, match_pb2

Status = Literal["complete", "limit", "deadline", "invalid"]
_STATUSES: dict[int, Status] = {
    graph_pb2.STATUS_COMPLETE: "complete",
    graph_pb2.STATUS_LIMIT: "limit",
    graph_pb2.STATUS_DEADLINE: "deadline",
}
Nodes = Sequence[Hashable] | Mapping[int, Hashable]


def _repr_of_given(self: Any) -> str:
    values = ((one.name, getattr(self, one.name)) for one in fields(self))
    shown = (
        f"{name}={value!r}" for name, value in values if value is not None and value is not False
    )
    return f"{type(self).__name__}({', '.join(shown)})"


@dataclass(init=False, repr=False)
class Hit:
    """A graph that contains a pattern; with report="all", one of its mappings.

    What the search did not ask for is None."""

    pattern: int
    """The pattern's position in the call, from 0."""
    graph: str
    """The graph's id."""
    smiles: str | None = None
    count: int | None = None
    overflowed: bool = False
    """The true count exceeds 64 bits."""
    mapping: dict[Hashable, Hashable] | None = None
    """From the pattern's vertices to the graph's, by name where they have names."""
    positions: tuple[int, ...] | None = None
    """For each pattern vertex, the position of its image."""
    properties: dict[str, Value] | None = None

    __repr__ = _repr_of_given


@dataclass(kw_only=True, repr=False)
class CommonHit:
    """The largest subgraph that a query shares with one graph. It is proven if the size equals the
    upper bound."""

    pattern: int
    graph: str
    smiles: str | None
    similarity: float
    size: int
    upper_bound: int
    smarts: str | None
    """The common subgraph of two molecules."""
    mapping: dict[Hashable, Hashable]
    """From the query's vertices to the graph's, by name where they have names."""
    pairs: tuple[tuple[int, int], ...]
    """The same by position."""
    properties: dict[str, Value] | None

    __repr__ = _repr_of_given


@dataclass(frozen=True, kw_only=True)
class Summary:
    """How the answer to one pattern ended."""

    pattern: int
    status: Status
    """Only "complete" says that there is no more. "invalid" needs skip_invalid=True."""
    graphs: int = 0
    mappings: int = 0
    overflowed: bool = False
    """The true number of mappings exceeds 64 bits."""
    candidates: int = 0
    nodes: int = 0
    algorithm: str = ""
    search_ms: float = 0.0
    hints: tuple[str, ...] = ()
    """Advice in words; for an invalid pattern, the reason."""
    explanation: dict[str, Any] | None = field(default=None, repr=False)


def summary_of(
    pattern: int, message: match_pb2.MatchSummary | common_subgraph_pb2.CommonSummary
) -> Summary:
    explanation = None
    if message.HasField("explanation"):
        explanation = _dictionary(message.explanation)
    return Summary(
        pattern=pattern,
        status=_STATUSES[message.status],
        graphs=message.graphs,
        mappings=getattr(message, "mappings", message.graphs),
        overflowed=getattr(message, "mappings_overflowed", False),
        candidates=message.candidates,
        nodes=message.nodes,
        algorithm=message.algorithm,
        search_ms=message.search_ms,
        hints=tuple(message.hints),
        explanation=explanation,
    )


def _dictionary(message: match_pb2.Explanation) -> dict[str, Any]:
    return {
        "filters": {one.name: one.graphs for one in message.filters},
        "strategies": {
            one.name: {"graphs": one.graphs, "order": list(one.order)} for one in message.strategies
        },
        "phases_ms": {one.name: one.ms for one in message.phases},
        "threads": message.threads,
        "segments": message.segments,
    }


class _Positions(dict[int, Hashable]):
    """The names of vertices that have none."""

    def __missing__(self, position: int) -> int:
        return position


def _bare_hits(pattern: int, ids: Iterable[str]) -> Iterator[Hit]:
    """Hits come by the million. Made one by one and without a call, they cost a third as much."""
    for id in ids:
        hit = Hit()
        hit.pattern = pattern
        hit.graph = id
        yield hit


def _described_hits(hits: Iterator[Hit], batch: match_pb2.HitBatch) -> Iterator[Hit]:
    smiles, counts = batch.smiles.split("\n")[:-1], list(batch.counts)
    overflowed, properties = set(batch.overflowed_entries), list(batch.properties)
    for at, hit in enumerate(hits):
        if smiles:
            hit.smiles = smiles[at]
        if counts:
            hit.count = counts[at]
            hit.overflowed = at in overflowed
        if properties:
            hit.properties = values_of(properties[at].properties)
        yield hit


@dataclass
class HitReader:
    """Reads the hits of one call."""

    wants_properties: bool
    is_contained: bool = False
    own_nodes: Mapping[str, Sequence[Hashable]] = field(default_factory=dict)
    """By id, the caller's own objects for the vertices of graphs that are not stored."""

    def _nodes(
        self, graph: str, positions: Sequence[int], names: Sequence[str], found: dict[str, Value]
    ) -> Nodes:
        if graph in self.own_nodes:
            return self.own_nodes[graph]
        return _Positions(zip(positions, nodes_named(names, found), strict=False))

    def _shown(self, found: dict[str, Value]) -> dict[str, Value] | None:
        if not self.wants_properties:
            return None
        return {key: value for key, value in found.items() if key != LITERAL_NAMES}

    def matches(
        self, result: match_pb2.MatchResult, variables: Sequence[Hashable]
    ) -> Iterator[Hit] | None:
        batch = result.hits
        if not (ids := batch.graph_ids.split("\n")[:-1]):
            return None
        if not (batch.counts or batch.properties or batch.smiles):
            return _bare_hits(result.pattern, ids)
        hits = _described_hits(_bare_hits(result.pattern, ids), batch)
        if batch.mapping_sizes:
            return self._mappings(hits, batch, variables or _Positions())
        return hits

    def _mappings(
        self, entries: Iterator[Hit], batch: match_pb2.HitBatch, query: Nodes
    ) -> Iterator[Hit]:
        images, start = tuple(batch.mappings), 0
        for at, entry in enumerate(entries):
            size, found = batch.mapping_sizes[at], entry.properties or {}
            named = batch.vertex_names[at] if batch.vertex_names else match_pb2.VertexNames()
            stored = self._nodes(entry.graph, named.vertices, named.names, found)
            inner, outer = (stored, query) if self.is_contained else (query, stored)
            if isinstance(inner, Sequence) and len(inner) != size:
                raise Error(
                    f"pattern {entry.pattern}: the server's RDKit counts {size} atoms where this "
                    f"one counts {len(inner)}; give the molecule without explicit hydrogens"
                )
            keys, image_of = [inner[vertex] for vertex in range(size)], outer.__getitem__
            for hit in _bare_hits(entry.pattern, repeat(entry.graph, batch.counts[at])):
                hit.smiles = entry.smiles
                hit.positions = positions = images[start : start + size]
                hit.mapping = dict(zip(keys, map(image_of, positions), strict=True))
                hit.properties = self._shown(found)
                start += size
                yield hit

    def common(
        self, result: common_subgraph_pb2.CommonResult, variables: Sequence[Hashable]
    ) -> list[CommonHit]:
        query: Nodes = variables or _Positions()
        hits = []
        for hit in result.hits:
            found = values_of(hit.properties.properties)
            stored = self._nodes(hit.graph_id, hit.graph_vertices, hit.graph_vertex_names, found)
            pairs = tuple(zip(hit.pattern_vertices, hit.graph_vertices, strict=True))
            hits.append(
                CommonHit(
                    pattern=result.pattern,
                    graph=hit.graph_id,
                    smiles=hit.smiles or None,
                    similarity=hit.similarity,
                    size=hit.size,
                    upper_bound=hit.upper_bound,
                    smarts=hit.smarts or None,
                    mapping={query[a]: stored[b] for a, b in pairs},
                    pairs=pairs,
                    properties=self._shown(found),
                )
            )
        return hits
