"""Makes one server's answer to a pattern from the answers of the shards, in their order."""

import copy
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction

from graphsieve.v1.common_subgraph_pb2 import (
    CommonHit,
    CommonResult,
    CommonSubgraphRequest,
    CommonSummary,
)
from graphsieve.v1.graph_pb2 import STATUS_COMPLETE, STATUS_DEADLINE, STATUS_LIMIT
from graphsieve.v1.match_pb2 import HitBatch, MatchRequest, MatchResult, MatchSummary

_LARGEST_COUNT = 2**64 - 1


def _add_up(
    total: MatchSummary | CommonSummary, parts: Sequence[MatchSummary | CommonSummary]
) -> None:
    for part in parts:
        total.candidates += part.candidates
        total.nodes += part.nodes
        total.search_ms += part.search_ms
        total.algorithm = part.algorithm or total.algorithm


def _common_hints(parts: Sequence[MatchSummary | CommonSummary]) -> list[str]:
    """A label that one shard lacks is no news. After a semicolon comes advice, which may differ."""
    facts = [{hint.partition(";")[0] for hint in part.hints} for part in parts]
    return [hint for hint in parts[0].hints if all(hint.partition(";")[0] in one for one in facts)]


def _truncate(batch: HitBatch, entries: int) -> None:
    sizes = zip(batch.counts[:entries], batch.mapping_sizes, strict=False)
    del batch.mappings[sum(count * size for count, size in sizes) :]
    for column in (batch.counts, batch.mapping_sizes, batch.properties, batch.vertex_names):
        del column[entries:]
    batch.overflowed_entries[:] = [entry for entry in batch.overflowed_entries if entry < entries]
    for name in ("graph_ids", "smiles"):
        lines = getattr(batch, name).split("\n")[:-1]
        setattr(batch, name, "".join(line + "\n" for line in lines[:entries]))


class _Count:
    """Of one pattern's graphs and mappings so far."""

    def __init__(self, limit: int) -> None:
        self._limit = limit
        self._last_id: str | None = None
        self.graphs = 0
        self.mappings = 0
        self.has_cut = False

    def add_summary(self, summary: MatchSummary) -> None:
        self.graphs += summary.graphs
        self.mappings += summary.mappings + summary.mappings_overflowed

    def add_hits(self, batch: HitBatch) -> None:
        """Cuts the batch at the limit. A graph's mappings may go on from one entry to the next."""
        ids = batch.graph_ids.split("\n")[:-1]
        for entry, id in enumerate(ids):
            if id != self._last_id and self.graphs == self._limit:
                _truncate(batch, entry)
                ids, self.has_cut = ids[:entry], True
                break
            self.graphs += id != self._last_id
            self._last_id = id
        self.mappings += (sum(batch.counts) or len(ids)) + len(batch.overflowed_entries)


def merge_matches(
    request: MatchRequest, pattern: int, shards: Iterable[Sequence[MatchResult]]
) -> Iterator[MatchResult]:
    """Takes no more from `shards` than it needs. Under a limit they must have their hits."""
    count, status = _Count(request.limit), STATUS_COMPLETE
    summaries: list[MatchSummary] = []
    for results in shards:
        rejection = results[-1].rejection
        summaries.append(copy.deepcopy(results[-1].summary))
        results[-1].ClearField("end")
        for result in results:
            if request.limit:
                count.add_hits(result.hits)
            if request.summary_only:
                result.ClearField("hits")
            result.pattern = pattern
            yield result
        if not request.limit:
            count.add_summary(summaries[-1])
        is_late = summaries[-1].status == STATUS_DEADLINE
        if request.limit and count.graphs == request.limit and (count.has_cut or not is_late):
            status = STATUS_LIMIT
            # What the later shards would have said of a label is unknown.
            summaries.append(MatchSummary())
            break
        if rejection:
            yield MatchResult(pattern=pattern, rejection=rejection)
            return
        if summaries[-1].status != STATUS_COMPLETE:
            status = summaries[-1].status
        if is_late:
            break
    total = MatchSummary(
        status=status,
        graphs=count.graphs,
        mappings=min(count.mappings, _LARGEST_COUNT),
        mappings_overflowed=count.mappings > _LARGEST_COUNT,
        hints=_common_hints(summaries),
    )
    _add_up(total, summaries)
    yield MatchResult(pattern=pattern, summary=total)


def best_hits(top: int, shards: Iterable[Sequence[CommonResult]]) -> list[CommonHit]:
    """Similarities compare as exact fractions, and the sort keeps ties in storage order."""
    hits = [hit for results in shards for result in results for hit in result.hits]
    hits.sort(key=lambda hit: -Fraction(hit.size, max(hit.larger_size, 1)))
    return hits[: top or None]


def merge_rankings(
    request: CommonSubgraphRequest, pattern: int, shards: Sequence[Sequence[CommonResult]]
) -> CommonResult:
    for results in shards:
        if results[-1].rejection:
            return CommonResult(pattern=pattern, rejection=results[-1].rejection)
    summaries = [results[-1].summary for results in shards]
    is_late = any(summary.status == STATUS_DEADLINE for summary in summaries)
    graphs = sum(summary.graphs for summary in summaries)
    total = CommonSummary(
        status=STATUS_DEADLINE if is_late else STATUS_COMPLETE,
        graphs=min(graphs, request.top or graphs),
        measure=summaries[0].measure,
        hints=_common_hints(summaries),
    )
    _add_up(total, summaries)
    return CommonResult(
        pattern=pattern,
        hits=[] if request.summary_only else best_hits(request.top, shards),
        summary=total,
        variables=shards[0][0].variables,
    )
