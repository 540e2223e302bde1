"""Single pairs of graphs: `auto` against RI, the Glasgow Subgraph Solver and the named algorithms.

One thread each, without reading files. Every answer that a solver completes is checked. The peers
come as --peer ri=PATH (built without PRINT_MATCHES, or it times its printing too) and
--peer glasgow=PATH. Each is timed by its own clock, as graphsieve is by `search_ms`.
"""

import itertools
import random
import re
import struct
import subprocess
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from bench.algorithms_bench import NAMES
from bench.setting import Setting, begin_table, require, run_program, seconds, show
from support.harness import Cli, read_table

CAP_SECONDS = 10
# A named algorithm is stopped once it has taken this many times as long as `auto`.
NAMED_PATIENCE = 3
# A report, then the vertices and the chance of an edge of a random pattern and a random graph.
LONG_SEARCHES = [
    ("graphs", (24, 0.5), (150, 0.34)),
    ("count", (20, 0.5), (140, 0.37)),
    ("count", (8, 0.6), (600, 0.17)),
]


@dataclass
class Pair:
    family: str
    pattern: Path
    graph: Path
    expected: int


@dataclass
class Outcome:
    seconds: float
    answer: int | None
    """None if the cap ended the search."""


def read_pairs(folder: Path, column: str) -> list[Pair]:
    return [
        Pair(
            row["pattern"].split("/")[0],
            folder / row["pattern"],
            folder / row["target"],
            int(row[column]),
        )
        for row in read_table(folder / "expected.tsv")
    ]


def output_of(*command: object) -> str:
    return subprocess.check_output([str(word) for word in command], text=True)


def field(output: str, name: str) -> str:
    return str(re.findall(rf"^{name}\s*[:=] (\S+)", output, re.MULTILINE)[0])


def with_graphsieve(pair: Pair, *flags: object) -> Outcome:
    flags = ("--summary", "--threads", 1, "--timeout", 10 * CAP_SECONDS, *flags)
    [summary] = Cli().rows("match", pair.pattern, pair.graph, *flags)
    if summary["search_ms"] > 1000 * CAP_SECONDS:
        return Outcome(CAP_SECONDS, None)
    return Outcome(
        summary["search_ms"] / 1000, summary["mappings" if "count" in flags else "graphs"]
    )


def written_for_ri(arg_file: Path, path: Path) -> Path:
    words = (word for (word,) in struct.iter_unpack("<H", arg_file.read_bytes()))
    size = next(words)
    edges = [f"{source} {next(words)}" for source in range(size) for _ in range(next(words))]
    path.write_text("\n".join(["#graph", str(size), *["a"] * size, str(len(edges)), *edges, ""]))
    return path


def with_ri(pair: Pair, program: Path, scratch: Path) -> Outcome:
    graph = written_for_ri(pair.graph, scratch / "graph.gfd")
    pattern = written_for_ri(pair.pattern, scratch / "pattern.gfd")
    output = output_of(program, "ind", "gfda", graph, pattern)
    return Outcome(
        float(field(output, "matching time")), int(field(output, "number of found matches"))
    )


def with_glasgow(pair: Pair, program: Path) -> Outcome:
    output = output_of(
        program, "--format", "lad", "--timeout", CAP_SECONDS, pair.pattern, pair.graph
    )
    answer = {"true": 1, "false": 0, "aborted": None}[field(output, "status")]
    return Outcome(min(int(field(output, "runtime")) / 1000, CAP_SECONDS), answer)


def compare(
    name: str,
    pairs: Sequence[Pair],
    ours: Callable[[Pair], Outcome],
    theirs: Callable[[Pair], Outcome],
) -> float:
    outcomes = [(ours(pair), theirs(pair)) for pair in pairs]
    for pair, both in zip(pairs, outcomes, strict=True):
        require(
            all(outcome.answer in (None, pair.expected) for outcome in both), f"{pair} got {both}"
        )
    totals = [sum(both[side].seconds for both in outcomes) for side in (0, 1)]
    solved = [sum(both[side].answer is not None for both in outcomes) for side in (0, 1)]
    lost = sum(our.answer is None and their.answer is not None for our, their in outcomes)
    show(
        name,
        len(pairs),
        *(f"{totals[side]:.3f} s, {solved[side]} solved" for side in (0, 1)),
        f"{totals[1] / totals[0]:.1f}x",
        lost,
    )
    return totals[1] / totals[0]


def against_peers(setting: Setting, arg: Sequence[Pair], solnon: Sequence[Pair]) -> None:
    begin_table("Against peers", "Work", "Pairs", "graphsieve", "Peer", "Times faster", "Lost")
    if ri := setting.peers.get("ri"):
        setting.speedups["Random pairs: RI"] = compare(
            "arg random, count induced: RI",
            [pair for pair in arg if pair.family == "random"],
            lambda pair: with_graphsieve(pair, "--match", "induced", "--report", "count"),
            lambda pair: with_ri(pair, ri, setting.scratch),
        )
    if glasgow := setting.peers.get("glasgow"):
        setting.speedups["Solnon's pairs: Glasgow"] = compare(
            f"solnon, decide, cap {CAP_SECONDS} s: Glasgow",
            solnon,
            with_graphsieve,
            lambda pair: with_glasgow(pair, glasgow),
        )
    for name in sorted({"ri", "glasgow"} - setting.peers.keys()):
        print(f"skipped: pass --peer {name}=PATH")


def totals_of(
    solvers: Sequence[str], pairs: Sequence[Pair], question: Sequence[str], allowed: float
) -> dict[str, float]:
    """The seconds of those solvers that answer for every pair within the time allowed for all."""
    files = [path for pair in pairs for path in (pair.pattern, pair.graph)]
    rows = run_program("pairs_bench", allowed, *question, ",".join(solvers), *files)
    rows = [row for row in rows if row["status"] == "complete"]
    for row in rows:
        require(row["mappings"] == pairs[row["pair"]].expected, f"{pairs[row['pair']]} got {row}")
    by_solver = {solver: [row for row in rows if row["solver"] == solver] for solver in solvers}
    return {solver: seconds(own) for solver, own in by_solver.items() if len(own) == len(pairs)}


def against_named(folder: str, pairs: Sequence[Pair], *question: str) -> None:
    for family in sorted({pair.family for pair in pairs}):
        part = [pair for pair in pairs if pair.family == family]
        ours = totals_of(["auto"], part, question, CAP_SECONDS * len(part))["auto"]
        named = totals_of(NAMES, part, question, NAMED_PATIENCE * ours)
        best = min(named, key=named.__getitem__, default=None)
        show(
            f"{folder} {family}, {question[0]} {question[1]}",
            f"{1000 * ours:.1f}",
            f"{best}, {1000 * named[best]:.1f}" if best else "all stopped",
            f"{named[best] / ours:.2f}x" if best else f"over {NAMED_PATIENCE}x",
        )


def random_lad(path: Path, vertices: int, edge_chance: float) -> Path:
    chance = random.Random(vertices)
    rows: list[list[int]] = [[] for _ in range(vertices)]
    for a, b in itertools.combinations(range(vertices), 2):
        if chance.random() < edge_chance:
            rows[a].append(b)
            rows[b].append(a)
    lines = [" ".join(map(str, [len(row), *row])) for row in rows]
    path.write_text("\n".join([str(vertices), *lines, ""]))
    return path


def on_two_threads(scratch: Path) -> None:
    begin_table(
        "One long search", "Work", "Mappings", "1 thread, s", "2 threads, s", "Times faster"
    )
    for report, pattern, graph in LONG_SEARCHES:
        files = (random_lad(scratch / "p.lad", *pattern), random_lad(scratch / "g.lad", *graph))
        one, two = (
            Cli().rows("match", *files, "--report", report, "--summary", "--threads", threads)[0]
            for threads in (1, 2)
        )
        require(
            all(one[key] == two[key] for key in ("status", "graphs", "mappings")),
            f"{one} differs from {two}",
        )
        show(
            f"G{pattern} in G{graph}, --report {report}",
            one["mappings"],
            *(f"{row['search_ms'] / 1000:.2f}" for row in (one, two)),
            f"{one['search_ms'] / two['search_ms']:.2f}x",
        )


def run(setting: Setting) -> None:
    on_two_threads(setting.scratch)
    if setting.data is None:
        print("the rest is skipped: it needs the public data")
        return
    arg = read_pairs(setting.data / "arg", "induced_mappings")
    solnon = read_pairs(setting.data / "solnon", "found")
    against_peers(setting, arg, solnon)
    begin_table("Against the named algorithms", "Work", "auto, ms", "The best, ms", "Times faster")
    against_named("arg", arg, "count", "induced", "directed")
    isomorphic = [pair for pair in arg if pair.family == "iso"]
    against_named("arg", isomorphic, "count", "exact", "directed")
    against_named("solnon", solnon, "decide", "subgraph", "undirected")
