"""One line on standard error that tells how a long ingest is going."""

import sys
import time

_QUIET_SECONDS = 1.0
_SECONDS_BETWEEN = 0.2


def _is_watched() -> bool:
    return sys.stderr is not None and (sys.stderr.isatty() or "ipykernel" in sys.modules)


class Progress:
    """With `is_wanted` None, it shows on a terminal or in a notebook, once the work is slow."""

    def __init__(self, subject: str, is_wanted: bool | None) -> None:
        self._subject = subject
        self._is_on = _is_watched() if is_wanted is None else is_wanted
        self._start = time.monotonic()
        self._due = self._start + (0 if is_wanted else _QUIET_SECONDS)
        self._width = 0

    def show(self, records: int, share: float | None) -> None:
        if self._is_on and time.monotonic() >= self._due:
            self._write(records, "" if share is None else f"{min(share, 1):4.0%}, ", "")

    def finish(self, records: int) -> None:
        if self._width:
            self._write(records, "", "\n")

    def _write(self, records: int, share: str, end: str) -> None:
        now = time.monotonic()
        line = f"{self._subject}: {share}{records:,} records in {now - self._start:.0f} s"
        print(f"\r{line:{self._width}}", end=end, file=sys.stderr, flush=True)
        self._width = len(line)
        self._due = now + _SECONDS_BETWEEN
