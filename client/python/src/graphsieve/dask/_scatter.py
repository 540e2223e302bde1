"""Sends a request to every shard as tasks, and gathers the answer in order."""

import copy
import uuid
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from distributed import Client

from graphsieve._cancellation import Cancellation
from graphsieve._search import Answer, Request
from graphsieve.dask._merge import best_hits, merge_matches, merge_rankings
from graphsieve.dask._tasks import translating_losses
from graphsieve.dask._warm_shards import Assignment, search_shard
from graphsieve.v1.common_subgraph_pb2 import CommonResult, CommonSubgraphRequest
from graphsieve.v1.graph_pb2 import Pattern
from graphsieve.v1.match_pb2 import REPORT_ALL, REPORT_COUNT, MatchRequest, MatchResult

# Enough to spread a task's overhead, and few enough that the first answer comes soon.
_PATTERNS_A_TASK = 64
# So many finished tasks are fetched in one round trip.
_SHARDS_A_FETCH = 16


def submit_to_shards(
    client: Client,
    shards: Sequence[Assignment],
    function: Callable[..., object],
    *arguments: object,
) -> list[Any]:
    """Each task prefers the worker on which its shard is warm, and earlier ones run first."""
    token = uuid.uuid4().hex
    return [
        client.submit(
            function,
            shard,
            *arguments,
            key=f"{function.__name__}-{token}-{shard.number}",
            workers=shard.home,
            allow_other_workers=shard.home is not None,
            fifo_timeout="0ms",
        )
        for shard in shards
    ]


class _Round:
    """Some patterns on their way through some shards."""

    def __init__(
        self,
        client: Client,
        shards: Sequence[Assignment],
        settings: Request,
        patterns: Sequence[Pattern],
    ) -> None:
        request = copy.deepcopy(settings)
        request.patterns.extend(patterns)
        message = request.SerializeToString()
        self._client = client
        self._result: Any = MatchResult if isinstance(request, MatchRequest) else CommonResult
        self._futures = submit_to_shards(client, shards, search_shard, type(request), message)
        self._fetched: list[list[list[bytes]]] = []

    def _fetch(self) -> None:
        awaited, *later = self._futures[len(self._fetched) :][:_SHARDS_A_FETCH]
        futures = [awaited]
        for future in later:
            if future.status != "finished":
                break
            futures.append(future)
        with translating_losses():
            self._fetched += self._client.gather(futures)
        for future in futures:
            future.release()

    def results(self, pattern: int) -> Iterator[list[Any]]:
        """Shard by shard, waiting for each only when it is asked for. Once for each pattern."""
        for shard in range(len(self._futures)):
            if shard == len(self._fetched):
                self._fetch()
            messages, self._fetched[shard][pattern] = self._fetched[shard][pattern], []
            yield list(map(self._result.FromString, messages))

    def cancel(self) -> None:
        for future in self._futures:
            future.release()


def _settings_for_shards(request: Request) -> Request:
    settings = copy.deepcopy(request)
    del settings.patterns[:]
    if isinstance(settings, CommonSubgraphRequest):
        settings.summary_only = False
    elif settings.summary_only and settings.limit:
        # Only the hits tell how many mappings lie before the limit.
        settings.summary_only = False
        settings.report = REPORT_COUNT if settings.report == REPORT_ALL else settings.report
    return settings


def _rankings(
    client: Client,
    shards: Sequence[Assignment],
    settings: CommonSubgraphRequest,
    pattern: Pattern,
    found: list[list[CommonResult]],
) -> list[list[CommonResult]]:
    """A shard refuses a graph that is too large unless a bound keeps it out of the ranking. One
    server would have had the other shards' hits for that, so it is asked again with their bar."""
    refusing = [number for number, results in enumerate(found) if results[-1].rejection]
    best = best_hits(settings.top, found) if refusing else []
    if not best or len(best) != settings.top:
        return found
    raised = copy.deepcopy(settings)
    raised.min_similarity = best[-1].similarity
    again = _Round(client, [shards[number] for number in refusing], raised, [pattern])
    try:
        for number, results in zip(refusing, again.results(0), strict=True):
            found[number] = results
    finally:
        again.cancel()
    return found


def ask_shards(
    client: Client, shards: Sequence[Assignment], request: Request, cancellation: Cancellation
) -> Answer:
    """Closing or dropping the generator cancels the tasks."""
    settings = _settings_for_shards(request)
    starts = range(0, len(request.patterns), _PATTERNS_A_TASK)
    rounds: deque[_Round] = deque()
    try:
        for number, start in enumerate(starts):
            # One round runs ahead, so that the workers are busy while this one is read.
            for first in starts[number + len(rounds) : number + 2]:
                patterns = request.patterns[first : first + _PATTERNS_A_TASK]
                rounds.append(_Round(client, shards, settings, patterns))
            cancellation.stop_by(rounds[0].cancel)
            for at, pattern in enumerate(request.patterns[start : start + _PATTERNS_A_TASK]):
                results = rounds[0].results(at)
                if isinstance(request, MatchRequest):
                    yield from merge_matches(request, start + at, results)
                else:
                    assert isinstance(settings, CommonSubgraphRequest)
                    found = _rankings(client, shards, settings, pattern, list(results))
                    yield merge_rankings(request, start + at, found)
            rounds.popleft().cancel()
    finally:
        for unfinished in rounds:
            unfinished.cancel()
