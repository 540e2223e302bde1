"""How ingest, queries and memory grow with the collection, and how soon work stops when told to."""

import subprocess
import time
from pathlib import Path

from bench.setting import Setting, require, run_program
from support.harness import Cli, Row, RunningServer, serving

MEGABYTE = 1 << 20
PATTERNS_PER_SIZE = 20
# Under a small cache each pattern reads the collection from the store, so few are run.
ONE_IN = 10


def answer(cli: Cli, patterns: Path) -> list[Row]:
    return cli.rows("search", "c", "--patterns", patterns, "--summary", "--threads", 1)


def seconds_to_first_hit(database: Path, patterns: Path) -> float:
    start = time.perf_counter()
    with serving(database) as server:
        command = server.cli.command("search", "c", "--patterns", patterns, "--output", "jsonl")
        with subprocess.Popen(command, stdout=subprocess.PIPE) as client:
            first_line = client.stdout.readline() if client.stdout else b""
            require(b'"graph"' in first_line, "there was no hit")
            seconds = time.perf_counter() - start
            client.kill()
    return seconds


def milliseconds_to_stop(server: RunningServer, call: str, *arguments: object) -> float:
    """The longest, over several moments, from a client's death until its call's work has ended."""
    longest = 0.0
    for delay in (0.25, 0.4, 0.55, 0.7, 0.85):
        ended = server.log.read_text().count(f" {call} from")
        quiet = subprocess.DEVNULL
        with subprocess.Popen(server.cli.command(*arguments), stdout=quiet, stderr=quiet) as client:
            time.sleep(delay)
            require(client.poll() is None, f"{arguments} ended before it was stopped")
            client.kill()
        start = time.perf_counter()
        while server.log.read_text().count(f" {call} from") == ended:
            time.sleep(0.001)
        longest = max(longest, time.perf_counter() - start)
    return 1000 * longest


def measure_stopping(database: Path, graphs: Path, patterns: Path, scratch: Path) -> None:
    def write(name: str, vertices: int, edges: list[tuple[int, int]]) -> Path:
        lines = [f"v {v}\n" for v in range(vertices)] + [f"e {a} {b}\n" for a, b in edges]
        (scratch / name).write_text("".join(lines))
        return scratch / name

    size = 500_000
    steps = (1, 7, 1009, 50_021)
    network = write("network", size, [(v, (v + s) % size) for v in range(size) for s in steps])
    path = write("path", 300, [(v, v + 1) for v in range(299)])
    short = write("short", 12, [(v, v + 1) for v in range(11)])
    with serving(database, "--cache", "128M") as server:
        server.cli.run("ingest", "network", network)
        for phase, call, arguments in [
            ("loading segments", "Match", ("search", "c", "--patterns", patterns, "--summary")),
            ("filtering a network", "Match", ("search", "network", "--patterns", path)),
            ("counting", "Match", ("search", "network", "--patterns", short, "--report", "count")),
            ("listing", "Match", ("search", "network", "--patterns", short, "--report", "all")),
            ("ingest", "Ingest", ("ingest", "again", graphs, "--replace")),
        ]:
            stop = milliseconds_to_stop(server, call, *arguments)
            print(f"cancelled while {phase:20} stops within {stop:4.0f} ms", flush=True)


def run(setting: Setting) -> None:
    graphs, patterns = setting.scratch / "graphs.txt", setting.scratch / "patterns.txt"
    print(
        "   graphs  ingest s  ingest MB  query ms  query MB  128M cache: query ms   MB  first hit s"
    )
    for size in (100_000, 1_000_000):
        run_program("collection_bench", "generate", size, graphs, PATTERNS_PER_SIZE, patterns)
        database = setting.scratch / f"db{size}"
        with serving(database) as server:
            start = time.perf_counter()
            server.cli.run("ingest", "c", graphs)
            line = f"{size:9,} {time.perf_counter() - start:9.1f}"
            line += f" {server.peak_memory_bytes() // MEGABYTE:10}"
        with serving(database) as server:
            answer(server.cli, patterns)  # fills the cache
            rows = answer(server.cli, patterns)
            line += f" {sum(row['search_ms'] for row in rows) / len(rows):9.2f}"
            line += f" {server.peak_memory_bytes() // MEGABYTE:9}"
        some = setting.scratch / "some.txt"
        some.write_text("".join(f"t #{t}" for t in patterns.read_text().split("t #")[1::ONE_IN]))
        with serving(database, "--cache", "128M") as server:
            start = time.perf_counter()
            counts = [row["graphs"] for row in answer(server.cli, some)]
            line += f" {1000 * (time.perf_counter() - start) / len(counts):21.0f}"
            line += f" {server.peak_memory_bytes() // MEGABYTE:4}"
        require(counts == [row["graphs"] for row in rows[::ONE_IN]] and min(counts) > 0, counts)
        print(f"{line} {seconds_to_first_hit(database, patterns):12.2f}", flush=True)
    measure_stopping(database, graphs, patterns, setting.scratch)
