"""Single large graphs: labelled patterns, motifs, two threads, and ten million edges.

`--peer subgraphmatching=PATH` names Sun and Luo's SubgraphMatching.out, built with failing sets.
"""

import random
import re
import subprocess
import time
from collections import Counter
from pathlib import Path
from statistics import median

from bench.algorithms_bench import NAMES
from bench.setting import Setting, require, run_program
from support.harness import Cli, Row, read_table, serving
from support.motifs import MOTIFS, write_motif

FIRST_MAPPINGS = 100_000
CAP_SECONDS = 5
NAMED_CAP_SECONDS = 0.05
LARGE_EDGES = 10_000_000


def summaries(cli: Cli, name: str, patterns: Path, *flags: object, threads: int = 1) -> list[Row]:
    return cli.rows(
        "search", name, "--patterns", patterns, "--summary", "--threads", threads, *flags
    )


def with_degrees(text: str, path: Path) -> Path:
    """One graph of t/v/e text, in the peer's dialect."""
    lines = [line.split() for line in text.splitlines()]
    vertices, edges = ([line[1:3] for line in lines if line[:1] == [kind]] for kind in "ve")
    degrees = Counter(end for edge in edges for end in edge)
    rows = [f"t {len(vertices)} {len(edges)}"]
    rows += [f"v {vertex} {label} {degrees[vertex]}" for vertex, label in vertices]
    path.write_text("\n".join(rows + [f"e {a} {b}" for a, b in edges]) + "\n")
    return path


def peer_seconds(setting: Setting, graph: Path, patterns: Path, counts: list[int]) -> list[float]:
    command = [str(setting.peers["subgraphmatching"]), "-num", str(FIRST_MAPPINGS)]
    command += ["-filter", "GQL", "-order", "RI", "-engine", "LFTJ"]
    command += ["-d", str(with_degrees(graph.read_text(), setting.scratch / "peer.graph")), "-q"]
    times = []
    for text, count in zip(patterns.read_text().split("t #")[1:], counts, strict=True):
        file = with_degrees(text, setting.scratch / "peer.pattern")
        try:
            output = subprocess.check_output([*command, str(file)], text=True, timeout=CAP_SECONDS)
        except subprocess.TimeoutExpired:
            times.append(float(CAP_SECONDS))
            continue
        require(f"#Embeddings: {count}\n" in output, output)
        times.append(float(re.findall(r"Total time \(seconds\): (\S+)", output)[0]))
    return times


def best_named_seconds(cli: Cli, name: str, patterns: Path) -> tuple[float, str]:
    """A pattern that an algorithm refuses or does not finish counts as the short cap."""
    totals = []
    for algorithm in NAMES:
        if algorithm == "bounded-expansion":
            continue  # It takes no pattern of this size.
        flags = (
            "--report",
            "all",
            "--limit-per-graph",
            FIRST_MAPPINGS,
            "--summary",
            "--threads",
            1,
        )
        command = cli.command("search", name, "--patterns", patterns, *flags, "--output", "jsonl")
        command += ["--algorithm", algorithm, "--timeout", str(NAMED_CAP_SECONDS)]
        output = subprocess.run(command, capture_output=True, text=True, check=False).stdout
        times = [float(ms) / 1000 for ms in re.findall(r'"search_ms":([^,}]+)', output)]
        refused = patterns.read_text().count("t #") - len(times)
        totals.append((sum(times) + refused * NAMED_CAP_SECONDS, algorithm))
    return min(totals)


def proteins(setting: Setting, cli: Cli, folder: Path) -> None:
    ours, theirs = 0.0, []
    for name in ("yeast", "human"):
        graph, patterns = folder / f"{name}.txt", folder / f"{name}-queries.txt"
        table = read_table(folder / f"{name}-expected.tsv")
        # The conformance tests check the mappings of the one that the table leaves unknown.
        counts = [int(row["mappings_up_to_100000"].replace("unknown", "100000")) for row in table]
        cli.run("ingest", name, graph)
        rows = summaries(
            cli, name, patterns, "--report", "all", "--limit-per-graph", FIRST_MAPPINGS
        )
        require([row["mappings"] for row in rows] == counts, name)
        seconds = sum(row["search_ms"] for row in rows) / 1000
        named, algorithm = best_named_seconds(cli, name, patterns)
        print(
            f"{name}: {len(rows)} patterns, each mapping visited, {seconds:.2f} s, the slowest"
            f" {max(row['search_ms'] for row in rows):.0f} ms; {algorithm} at least {named:.2f} s",
            flush=True,
        )
        ours += seconds
        if "subgraphmatching" in setting.peers:
            theirs += peer_seconds(setting, graph, patterns, counts)
    if theirs:
        setting.speedups["Protein networks: SubgraphMatching"] = sum(theirs) / ours
        print(
            f"  SubgraphMatching {sum(theirs):.2f} s, {sum(theirs) / ours:.1f}x;"
            f" {theirs.count(CAP_SECONDS)} stopped at {CAP_SECONDS} s"
        )


def count(cli: Cli, name: str, pattern: Path, threads: int = 1, runs: int = 1) -> tuple[int, float]:
    """Distinct occurrences, and the median seconds."""
    flags = ("--report", "count", "--unique")
    rows = [summaries(cli, name, pattern, *flags, threads=threads)[0] for _ in range(runs)]
    return rows[0]["mappings"], median(row["search_ms"] for row in rows) / 1000


def motifs(setting: Setting, cli: Cli, folder: Path) -> None:
    expected = read_table(folder / "motifs-expected.tsv")[0]
    graph = folder / expected["graph"]
    cli.run("ingest", "facebook", graph, "--undirected")
    times = {}
    for motif, edges in MOTIFS.items():
        pattern = write_motif(edges, setting.scratch / "motif.txt")
        found, times[motif] = count(cli, "facebook", pattern, runs=9)
        require(found == int(expected[motif]), motif)
        ratio = times[motif] / times["triangles"]
        print(
            f"{graph.name}: {found:,} {motif}, {1000 * times[motif]:.1f} ms, {ratio:.1f}x triangles"
        )
    (igraph,) = run_program("networks_bench", graph)
    require(igraph["mappings"] == 6 * int(expected["triangles"]), igraph)
    ratio = setting.speedups["Triangles: igraph VF2"] = igraph["seconds"] / times["triangles"]
    print(f"  igraph VF2 {igraph['seconds']:.1f} s, {ratio:.0f}x")


def compare_threads(cli: Cli, name: str, motif: str, pattern: Path) -> None:
    (found, one), (again, two) = (count(cli, name, pattern, threads) for threads in (1, 2))
    require(found == again, motif)
    print(f"{name}: {found:,} {motif}, {one:.2f} s, on two threads {one / two:.2f}x", flush=True)


def large(setting: Setting) -> None:
    rng, ends = random.Random(0), list(range(10))
    graph = setting.scratch / "large.txt"
    with graph.open("w") as file:
        for vertex in range(10, 10 + LARGE_EDGES // 10):
            targets: set[int] = set()
            while len(targets) < 10:
                targets.add(ends[int(rng.random() * len(ends))])
            file.writelines(f"{vertex} {target}\n" for target in targets)
            ends += [*targets, *[vertex] * 10]
    database = setting.scratch / "large"
    with serving(database) as server:
        start = time.perf_counter()
        server.cli.run("ingest", "large", graph, "--undirected")
        print(
            f"large: {LARGE_EDGES:,} edges by preferential attachment, ingested over gRPC in"
            f" {time.perf_counter() - start:.1f} s and {server.peak_memory_bytes() >> 20} MB"
        )
    with serving(database) as server:
        for motif in ("triangles", "four_cycles"):
            pattern = write_motif(MOTIFS[motif], setting.scratch / "motif.txt")
            compare_threads(server.cli, "large", motif, pattern)
        print(f"large: searched in {server.peak_memory_bytes() >> 20} MB")


def run(setting: Setting) -> None:
    if setting.data:
        folder = setting.data / "networks"
        with serving(setting.scratch / "db") as server:
            proteins(setting, server.cli, folder)
            motifs(setting, server.cli, folder)
            server.cli.run("ingest", "email", folder / "email-Eu-core.txt", "--undirected")
            pattern = write_motif("01 12 23 34 40", setting.scratch / "motif.txt")
            compare_threads(server.cli, "email", "five_cycles", pattern)
    large(setting)
