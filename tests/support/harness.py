"""Runs the real graphsieve binary, embedded or as a server on loopback."""

import csv
import json
import os
import re
import signal
import subprocess
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("GRAPHSIEVE_BUILD", ROOT / "build"))
BINARY = BUILD / "graphsieve"

Row = dict[str, Any]

# A developer's own GRAPHSIEVE_SERVER must never make a test write to a real server.
for _name in list(os.environ):
    if _name.startswith("GRAPHSIEVE_") and _name[11:] not in ("BUILD", "DATA", "SOAK"):
        del os.environ[_name]


@dataclass
class Cli:
    """The graphsieve command, with the flags that say where the database is."""

    location: Sequence[object] = ()

    def command(self, *arguments: object) -> list[str]:
        return [str(word) for word in (BINARY, *arguments, *self.location)]

    def run(
        self, *arguments: object, exit_code: int = 0, stdin: str | None = None
    ) -> subprocess.CompletedProcess[str]:
        done = subprocess.run(
            self.command(*arguments), input=stdin, capture_output=True, text=True, timeout=1200
        )
        if done.returncode != exit_code:
            raise AssertionError(f"{done.args} exited {done.returncode}:\n{done.stderr}")
        return done

    def rows(self, *arguments: object, exit_code: int = 0) -> list[Row]:
        output = self.run(*arguments, "--output", "jsonl", exit_code=exit_code).stdout
        return [json.loads(line) for line in output.splitlines()]


@dataclass
class RunningServer:
    process: subprocess.Popen[bytes]
    address: str
    log: Path

    @property
    def cli(self) -> Cli:
        return Cli(("--server", self.address))

    @property
    def metrics_address(self) -> str:
        return str(re.findall(r'metrics on ([^\s"]+)', self.log.read_text())[0])

    def status_field(self, name: str) -> int:
        status = Path(f"/proc/{self.process.pid}/status").read_text()
        return int(re.findall(rf"{name}:\s+(\d+)", status)[0])

    def peak_memory_bytes(self) -> int:
        return 1024 * self.status_field("VmHWM")


@contextmanager
def serving(
    database: Path,
    *flags: object,
    binary: Path = BINARY,
    environment: Mapping[str, str] | None = None,
) -> Iterator[RunningServer]:
    """A server on a free loopback port. At the end it gets SIGTERM, and must exit with 0."""
    log = database.with_name(database.name + ".log")
    command = [str(word) for word in (binary, "serve", "--db", database, *flags)]
    variables = {**os.environ, "GRAPHSIEVE_LISTEN": "127.0.0.1:0", **(environment or {})}
    with log.open("wb") as sink, subprocess.Popen(command, stderr=sink, env=variables) as process:
        try:
            while not (addresses := re.findall(r'listening on ([^\s"]+)["\n]', log.read_text())):
                if process.poll() is not None:
                    raise AssertionError(f"the server did not start:\n{log.read_text()}")
                time.sleep(0.005)
            yield RunningServer(process, addresses[0], log)
            if process.poll() is None:
                process.send_signal(signal.SIGTERM)
                if process.wait(timeout=60) != 0:
                    raise AssertionError(f"the server did not exit with 0:\n{log.read_text()}")
        finally:
            process.kill()


def wait_until(condition: Callable[[], object], seconds: float = 60) -> None:
    deadline = time.monotonic() + seconds
    while not condition():
        if time.monotonic() > deadline:
            raise AssertionError(f"it did not happen within {seconds} s")
        time.sleep(0.01)


def read_table(path: Path) -> list[dict[str, str]]:
    """The rows of a tab-separated file with a header."""
    with path.open(newline="") as file:
        return list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))


def graphs_and_id_sums(rows: list[Row]) -> list[tuple[int, int]]:
    """For each pattern of a complete answer: how many graphs it hit, and the sum of their ids."""
    answers: list[tuple[int, int]] = []
    ids: list[int] = []
    for row in rows:
        if row["pattern"] != len(answers):
            raise AssertionError(f"{row} is out of order")
        if "status" not in row:
            ids.append(int(row["graph"]))
            continue
        if row["status"] != "complete" or row["graphs"] != len(ids) or ids != sorted(ids):
            raise AssertionError(f"{row} does not sum up its {len(ids)} hits")
        answers.append((len(ids), sum(ids)))
        ids = []
    return answers


def expected_graphs_and_id_sums(path: Path) -> list[tuple[int, int]]:
    return [(int(row["graphs"]), int(row["sum_of_graph_ids"])) for row in read_table(path)]
