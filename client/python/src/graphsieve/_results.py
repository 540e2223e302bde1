"""The lazy answer to a search."""

from collections import deque
from collections.abc import Generator, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING, Any, Generic, Self, TypeVar

from graphsieve._cancellation import Cancellation
from graphsieve._errors import DeadlineWarning, Error, import_extra, warn
from graphsieve._hits import CommonHit, Hit, Summary

if TYPE_CHECKING:
    import pandas

AnyHit = TypeVar("AnyHit", Hit, CommonHit)
# Some hits, and the summary that follows them if they are a pattern's last.
Pieces = Generator[tuple[Iterable[AnyHit] | None, Summary | None], None, None]


class _Reader(Generic[AnyHit]):
    """It knows nothing of its Results, so dropping those drops it and the call."""

    def __init__(self, pieces: Pieces[AnyHit], cancellation: Cancellation) -> None:
        self._pieces: Pieces[AnyHit] = pieces
        self._cancellation = cancellation
        self._waiting: deque[Iterable[AnyHit]] = deque()
        self._has_ended = False
        self._failure: Exception | None = None
        self.summaries: list[Summary] = []
        self.has_given_hits = False

    def hits(self) -> Generator[AnyHit, None, None]:
        with self._remembering_failure():
            while self._waiting or self._pull():
                if self._waiting:
                    self.has_given_hits = True
                    yield from self._waiting.popleft()

    def finish(self) -> None:
        with self._remembering_failure():
            while self._pull():
                pass

    def check(self) -> None:
        """An answer that broke off must never go on to look like one that has ended."""
        if self._failure:
            raise self._failure

    @contextmanager
    def _remembering_failure(self) -> Iterator[None]:
        try:
            yield
        except GeneratorExit:
            raise
        except BaseException as error:
            if self._cancellation.is_cancelled:
                self.check()
            self._failure = error if isinstance(error, Error) else Error("the search was stopped")
            self._pieces.close()
            raise

    def _pull(self) -> bool:
        self.check()
        piece = next(self._pieces, None)
        if piece is None:
            self.check()
            self._has_ended = True
            return False
        hits, summary = piece
        if hits:
            self._waiting.append(hits)
        if summary:
            self.summaries.append(summary)
            _warn_of(summary)
        return True

    def close(self) -> None:
        if self._has_ended:
            return
        self._failure = self._failure or Error("the search was closed before its end")
        self._cancellation.cancel()
        # A generator cannot be closed while another thread is in it, but that one now fails.
        with suppress(ValueError):
            self._pieces.close()


def _warn_of(summary: Summary) -> None:
    if summary.status == "deadline":
        warn(
            f"pattern {summary.pattern}: the time ran out after {summary.search_ms:.1f} ms, so the "
            "answer is only what was found by then",
            DeadlineWarning,
        )
    for hint in summary.hints:
        warn(hint if summary.status == "invalid" else f"pattern {summary.pattern}: {hint}")


def _column_of(cells: list[Any]) -> Any:
    """Gaps must not turn whole numbers into floats, which lose digits."""
    sorts = set(map(type, cells))
    return import_extra("pandas").array(cells, "Int64") if sorts == {int, type(None)} else cells


class Results(Generic[AnyHit]):
    """An iterator of hits, pattern by pattern. The search starts when it is first read, goes at the
    reader's pace, and is cancelled when this is dropped or closed."""

    def __init__(
        self,
        pieces: Pieces[AnyHit],
        cancellation: Cancellation,
        columns: Sequence[str],
        properties: Sequence[str],
    ) -> None:
        self._reader: _Reader[AnyHit] = _Reader(pieces, cancellation)
        self._hits: Generator[AnyHit, None, None] = self._reader.hits()
        self._columns = columns
        self._properties = properties

    def __iter__(self) -> Iterator[AnyHit]:
        # A loop over the generator itself saves a call for each hit.
        self._reader.check()
        return self._hits

    def __next__(self) -> AnyHit:
        self._reader.check()
        return next(self._hits)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return "<graphsieve.Results: iterate over it, or use .summary or .to_pandas()>"

    def close(self) -> None:
        """Cancels what is left of the search. Any thread may call it."""
        self._reader.close()

    @property
    def summaries(self) -> list[Summary]:
        """One for each pattern. This waits for the end, and keeps any unread hits for later."""
        self._reader.finish()
        return list(self._reader.summaries)

    @property
    def summary(self) -> Summary:
        """As `summaries`, for a search with one pattern."""
        summaries = self.summaries
        if len(summaries) != 1:
            raise Error(f"the search has {len(summaries)} patterns, so use .summaries")
        return summaries[0]

    def to_pandas(self) -> "pandas.DataFrame":
        """Reads all hits into a table, with a column for each property that was asked for."""
        pd = import_extra("pandas")
        if self._reader.has_given_hits:
            raise Error("some hits have been read already; search again for a whole table")
        hits = list(self)
        columns = {name: [getattr(hit, name) for hit in hits] for name in self._columns}
        if hits and not any(columns["smiles"]):
            del columns["smiles"]
        if not any(columns.get("overflowed", ())):
            columns.pop("overflowed", None)
        for key in self._properties:
            cells = [(hit.properties or {}).get(key) for hit in hits]
            columns[f"properties.{key}" if key in self._columns else key] = _column_of(cells)
        table: pandas.DataFrame = pd.DataFrame(columns)
        return table
