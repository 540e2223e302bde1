"""Sends records in batches, and sums up what became of them."""

import queue
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Literal

import grpc

from graphsieve._connection import Connection
from graphsieve._errors import warn
from graphsieve._records import Entry
from graphsieve.v1.graph_service_pb2 import IngestOptions, IngestRequest, IngestResponse, Record

# Sixteen batches fill a segment exactly.
BATCH_RECORDS = 4096
_BATCH_BYTES = 2 << 20
_PIECE_BYTES = 1 << 20
_COLUMNS = ("edge_sources", "edge_targets", "vertex_tags", "edge_tags", "tags", "vertex_names")
# Each invalid record is named. Warnings and ids that exist come by the million and are all alike.
_MOST_ALIKE = 1000
_POLL_SECONDS = 0.1

NoticeKind = Literal["invalid", "exists", "warning"]
_NOTICE_KINDS: dict[int, NoticeKind] = {1: "invalid", 2: "exists"}


@dataclass(frozen=True, kw_only=True)
class Notice:
    """Why a record was rejected ("invalid", "exists"), or not stored quite as sent ("warning")."""

    kind: NoticeKind
    place: str
    """Such as "drugs.smi:17", "row 17" or "item 17"."""
    position: int
    """In its file, table or list, from 0."""
    id: str
    message: str

    def __str__(self) -> str:
        return f"{self.place}: {self.message}"


@dataclass(kw_only=True)
class IngestReport:
    """What became of the records. `stored` includes `replaced`."""

    stored: int = 0
    replaced: int = 0
    skipped: int = 0
    rejected: int = 0
    vertices: int = 0
    edges: int = 0
    notices: list[Notice] = field(default_factory=list, repr=False)
    """Every invalid record, and the first 1,000 of each other kind."""


class Tally:
    """Builds a report."""

    def __init__(self) -> None:
        self.report = IngestReport()
        self._alike = {"exists": 0, "warning": 0}

    @property
    def records(self) -> int:
        return self.report.stored + self.report.skipped + self.report.rejected

    def add_counts(self, counts: IngestResponse | IngestReport) -> None:
        for name in ("stored", "replaced", "skipped", "rejected", "vertices", "edges"):
            setattr(self.report, name, getattr(self.report, name) + getattr(counts, name))

    def has_room_for(self, kind: NoticeKind) -> bool:
        return self._alike.get(kind, 0) < _MOST_ALIKE

    def add_notice(self, notice: Notice) -> None:
        if self.has_room_for(notice.kind):
            self.report.notices.append(notice)
            if notice.kind in self._alike:
                self._alike[notice.kind] += 1

    def first_rejection(self) -> Notice | None:
        return next((one for one in self.report.notices if one.kind != "warning"), None)

    def conclude(self) -> IngestReport:
        """Warns, so that a caller who drops the report still hears of what is missing."""
        if rejection := self.first_rejection():
            warn(
                f"{self.report.rejected:,} of {self.records:,} records were rejected (see the "
                f"report's notices). The first: {rejection}"
            )
        elif self.report.notices:
            warn(f"{self.report.notices[0]} (see the report's notices for others)")
        return self.report


def _pieces(record: Record) -> Iterator[Record]:
    """Of about a megabyte each. They merge back to the record, which is used up."""
    for name in _COLUMNS:
        column = getattr(record.graph, name)
        start, length = 0, _PIECE_BYTES // 8
        while start < len(column):
            piece = Record(continues=True)
            getattr(piece.graph, name).extend(column[start : start + length])
            if piece.ByteSize() > _PIECE_BYTES and length > 1:
                length //= 2
                continue
            start += length
            yield piece
        del column[:]
    yield record


def batches(
    entries: Iterable[Entry], *, in_pieces: bool = True
) -> Iterator[tuple[IngestRequest, list[str]]]:
    """Requests of bounded size, each with the places of the records that end in it.
    If `entries` fails, those before the fault are given first."""
    request, size = IngestRequest(), 0
    places: list[str] = []
    try:
        for record, place, _ in entries:
            for piece in _pieces(record) if in_pieces and _is_large(record) else (record,):
                request.records.append(piece)
                size += piece.ByteSize()
                if not piece.continues:
                    places.append(place)
                if len(request.records) == BATCH_RECORDS or size >= _BATCH_BYTES:
                    yield request, places
                    request, size, places = IngestRequest(), 0, []
    except Exception:
        if places:
            yield request, places
        raise
    if places:
        yield request, places


def _is_large(record: Record) -> bool:
    return record.ByteSize() > _PIECE_BYTES


class _Stream:
    """One Ingest call. The caller's thread makes the records, as its objects may need that."""

    def __init__(self, connection: Connection, options: IngestOptions, tally: Tally) -> None:
        self._tally = tally
        self._requests: queue.Queue[IngestRequest | None] = queue.Queue(maxsize=2)
        self._requests.put(IngestRequest(options=options))
        self._unanswered: deque[list[str]] = deque()
        self._has_stopped = False
        self._failure: Exception | None = None
        self._call = connection.start(
            "stream_stream", "GraphService/Ingest", iter(self._requests.get, None), IngestResponse
        )
        self._listener = threading.Thread(target=self._listen, daemon=True)
        self._listener.start()

    def _listen(self) -> None:
        answered = 0
        try:
            for response in self._call:
                places = self._unanswered.popleft()
                self._has_stopped = response.stopped
                self._tally.add_counts(response)
                for one in response.notices:
                    self._tally.add_notice(
                        Notice(
                            kind=_NOTICE_KINDS.get(one.kind, "warning"),
                            place=places[one.position - answered],
                            position=one.position,
                            id=one.id,
                            message=one.message,
                        )
                    )
                answered += len(places)
        except (grpc.RpcError, LookupError) as error:
            self._failure = error

    def _put(self, request: IngestRequest | None, attend: Callable[[], object]) -> bool:
        while self._listener.is_alive():
            attend()
            with suppress(queue.Full):
                self._requests.put(request, timeout=_POLL_SECONDS)
                return True
        return False

    def send(self, request: IngestRequest, places: list[str], attend: Callable[[], object]) -> bool:
        """False once the server takes no more."""
        if places:
            self._unanswered.append(places)
        return not self._has_stopped and self._put(request, attend)

    def finish(self, attend: Callable[[], object]) -> None:
        self._put(None, attend)
        while self._listener.is_alive():
            attend()
            self._listener.join(_POLL_SECONDS)
        if self._failure:
            raise self._failure

    def abandon(self) -> None:
        """Ends the call if it has not ended, and frees gRPC's thread that waits for requests."""
        self._call.cancel()
        with suppress(queue.Full):
            self._requests.put_nowait(None)


def send_records(
    connection: Connection,
    options: IngestOptions,
    entries: Iterable[Entry],
    tally: Tally,
    attend: Callable[[], object],
) -> None:
    """Calls `attend` every now and then."""
    with connection.translating_errors():
        stream = _Stream(connection, options, tally)
        try:
            try:
                for request, places in batches(entries):
                    if not stream.send(request, places, attend):
                        break
            except Exception:
                stream.finish(attend)
                raise
            stream.finish(attend)
        finally:
            stream.abandon()
