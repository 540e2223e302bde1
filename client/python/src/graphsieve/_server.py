"""A private server, which lives no longer than the process that started it."""

import os
import signal
import socket
import subprocess
import tempfile
import threading
import time
from collections.abc import Mapping
from contextlib import suppress
from typing import IO

from graphsieve._command import FilePath, find_binary, flags_for, messages_in, own_environment
from graphsieve._errors import DataLossError, InvalidInputError, NotFoundError, UnavailableError

# The shell outlives a killed Python, so the socket's folder goes too.
_SERVE_THEN_TIDY = '"$@"; status=$?; rm -rf -- "$0"; exit $status'
# A socket's whole path has about 100 bytes at most.
_LONGEST_TEMPORARY_FOLDER = 64
# It gives back the room of what was removed or merged before it stops.
_SECONDS_TO_STOP = 300
_WRONG_USAGE = 2

# Each is the one writing end of a server's standard input. However this process ends, the system
# closes it, and the server stops.
_lifelines: set[int] = set()
_lifelines_lock = threading.RLock()


def _let_go_in_child() -> None:
    while _lifelines:
        os.close(_lifelines.pop())
    _lifelines_lock.release()


os.register_at_fork(
    before=_lifelines_lock.acquire,
    after_in_parent=_lifelines_lock.release,
    after_in_child=_let_go_in_child,
)


class PrivateServer:
    """`graphsieve serve` on a Unix socket in a folder that only this user can enter."""

    def __init__(self, database: FilePath | None, flags: Mapping[str, object]) -> None:
        binary = find_binary()
        is_short = len(os.fsencode(tempfile.gettempdir())) <= _LONGEST_TEMPORARY_FOLDER
        folder = tempfile.mkdtemp(prefix="graphsieve-", dir=None if is_short else "/tmp")
        self._socket = os.path.join(folder, "socket")
        self._owner = os.getpid()
        self.address = f"unix:{self._socket}"
        own_flags = {
            "db": os.path.join(folder, "db") if database is None else os.path.abspath(database),
            "listen": self.address,
            "stop_with_stdin": True,
            "no_limits": True,
            "drain_timeout": 1,
            "log_level": "error",
        }
        command = [binary, "serve", *flags_for({**own_flags, **flags})]
        with _lifelines_lock:
            reading_end, lifeline = os.pipe()
            _lifelines.add(lifeline)
        self._lifeline: int | None = lifeline
        with tempfile.TemporaryFile() as log, open(reading_end, "rb") as stdin:
            # In a session of its own, it does not hear a Ctrl-C that is meant for Python.
            self._process = subprocess.Popen(
                ["/bin/sh", "-c", _SERVE_THEN_TIDY, folder, *command],
                stdin=stdin,
                stdout=subprocess.DEVNULL,
                stderr=log,
                env=own_environment(),
                start_new_session=True,
            )
            try:
                self._wait_until_listening(log)
            except BaseException:
                self.stop()
                raise

    def _wait_until_listening(self, log: IO[bytes]) -> None:
        while self.is_running():
            with socket.socket(socket.AF_UNIX) as probe:
                if probe.connect_ex(self._socket) == 0:
                    return
            time.sleep(0.002)
        message = "\n".join(messages_in(log)) or "the server ended as it started"
        if self._process.returncode == _WRONG_USAGE:
            raise InvalidInputError(message)
        if message.startswith("no database at"):
            raise NotFoundError(message)
        if message.startswith("another process is writing"):
            message += "; in Python, close() the database that has it open, or say read_only=True"
        raise (DataLossError if " is damaged" in message else UnavailableError)(message)

    def is_running(self) -> bool:
        return self._process.poll() is None

    def stop(self) -> None:
        """Returns once the database is free. In a forked child it does nothing."""
        if os.getpid() != self._owner:
            return
        with _lifelines_lock:
            lifeline, self._lifeline = self._lifeline, None
            if lifeline is not None:
                _lifelines.remove(lifeline)
                os.close(lifeline)
        try:
            self._process.wait(_SECONDS_TO_STOP)
        except subprocess.TimeoutExpired:
            with suppress(ProcessLookupError):
                os.killpg(self._process.pid, signal.SIGKILL)
            self._process.wait()
