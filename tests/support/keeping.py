"""For the tests of what a database keeps: its whole contents, its files, and a server to kill."""

import os
import re
import subprocess
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from random import Random

from support.harness import Cli, RunningServer, wait_until

IS_SOAK = os.environ.get("GRAPHSIEVE_SOAK") == "1"
# What the command sends at a time, if the graphs are small.
BATCH = 4096


def labelled_path(name: object, labels: Iterable[object]) -> str:
    """As export writes it."""
    vertices = [f"v {position} {label}\n" for position, label in enumerate(labels)]
    edges = [f"e {end - 1} {end}\n" for end in range(1, len(vertices))]
    return "".join([f"t # {name}\n", *vertices, *edges])


def random_paths(names: Iterable[object], vertices: int, seed: int = 0) -> str:
    random = Random(seed)
    return "".join(labelled_path(name, random.choices("ABCD", k=vertices)) for name in names)


def contents(cli: Cli) -> dict[str, str]:
    """Each collection's export."""
    return {row["name"]: cli.run("export", row["name"]).stdout for row in cli.rows("list")}


def acknowledged_in(messages: str) -> int:
    """The graphs that an ingest was told are stored, also if it then failed."""
    return sum(int(count.replace(",", "")) for count in re.findall(r": stored ([\d,]+)", messages))


def files_in(folder: Path) -> dict[str, bytes | None]:
    """None stands for a folder."""
    return {
        str(path.relative_to(folder)): path.read_bytes() if path.is_file() else None
        for path in folder.rglob("*")
    }


def size_of(folder: Path) -> int:
    """Files may come and go meanwhile."""
    while True:
        try:
            return sum(path.stat().st_size for path in folder.rglob("*") if path.is_file())
        except FileNotFoundError:
            continue


@contextmanager
def doomed_server(
    database: Path, log: Path, variables: Mapping[str, str] | None = None, *flags: object
) -> Iterator[RunningServer]:
    """A server on a free loopback port, which gets SIGKILL at the end."""
    command = Cli().command("serve", "--db", database, "--listen", "127.0.0.1:0", *flags)
    environment = {**os.environ, **(variables or {})}
    with log.open("wb") as sink, subprocess.Popen(command, stderr=sink, env=environment) as process:
        try:
            started = re.compile(r"listening on (\S+)\n")
            wait_until(lambda: process.poll() is not None or bool(started.search(log.read_text())))
            if process.poll() is not None:
                raise AssertionError(f"the server did not start:\n{log.read_text()}")
            yield RunningServer(process, started.findall(log.read_text())[0], log)
        finally:
            process.kill()
