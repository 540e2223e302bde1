"""What every benchmark is given."""

import json
import os
import re
import subprocess
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

from support.harness import BUILD, Row


@dataclass
class Setting:
    data: Path | None
    """The public data. Without it, a benchmark generates its own or says that it is skipped."""
    scratch: Path
    peers: dict[str, Path]
    sample: int | None = None
    """A slow peer runs one query in this many. Without it, each benchmark has its own default."""
    speedups: dict[str, float] = field(default_factory=dict)
    """For the plot: how many times as fast as a peer, by the work and the peer."""


def hardware() -> str:
    models = re.findall(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    return f"{models[0] if models else 'unknown processor'}, {len(os.sched_getaffinity(0))} cores"


def require(holds: bool, what: object) -> None:
    if not holds:
        raise AssertionError(f"wrong answer: {what}")


def run_program(name: str, *arguments: object) -> list[Row]:
    """Runs the program built from a *_bench.cc here, which prints JSON Lines."""
    output = subprocess.check_output([str(word) for word in (BUILD / name, *arguments)], text=True)
    return [json.loads(line) for line in output.splitlines()]


def show(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def begin_table(title: str, *columns: str) -> None:
    print(f"\n{title}")
    show(*columns)
    print("|---" * len(columns) + "|")


def seconds(rows: Iterable[Row]) -> float:
    """In all, by the rows of a *_bench.cc program."""
    return float(sum(row["seconds"] for row in rows))


def seconds_of(rows: list[Row]) -> float:
    """In all, by the summaries that the command printed."""
    return float(sum(row.get("search_ms", 0) for row in rows)) / 1000
