"""Lets one thread stop the work that another is waiting for."""

import threading
from collections.abc import Callable


class Cancellation:
    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._stop: Callable[[], object] | None = None
        self.is_cancelled = False

    def stop_by(self, stop: Callable[[], object]) -> None:
        """Replaces the earlier way to stop. It is called at once if cancel() has been."""
        with self._lock:
            self._stop = stop
            if self.is_cancelled:
                stop()

    def cancel(self) -> None:
        with self._lock:
            self.is_cancelled = True
            if self._stop:
                self._stop()
