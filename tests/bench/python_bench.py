"""6,000 patterns on 10,000 molecule graphs through the Python client, beside the command."""

import json
import statistics
import subprocess
import time
import warnings
from itertools import islice
from pathlib import Path

import graphsieve
from bench.setting import Setting, begin_table, require, run_program, show
from support.harness import Cli, expected_graphs_and_id_sums, graphs_and_id_sums, serving
from support.python_client import use_built_binary

ROUNDS = 5
Answers = list[tuple[int, int]]


def through_python(address: str, files: list[Path]) -> list[tuple[list[str], list[int]]]:
    """For each file: the id of every hit, and how many of them each pattern has."""
    found = []
    with graphsieve.connect(address) as db, warnings.catch_warnings(action="ignore"):
        for file in files:
            results = db.collection("c").search(pattern_file=file)
            ids = [hit.graph for hit in results]
            found.append((ids, [summary.graphs for summary in results.summaries]))
    return found


def summed_up(found: list[tuple[list[str], list[int]]]) -> Answers:
    answers: Answers = []
    for ids, counts in found:
        require(len(ids) == sum(counts), "the summaries do not count the hits")
        numbers = map(int, ids)
        answers += [(count, sum(islice(numbers, count))) for count in counts]
    return answers


def through_command(cli: Cli, files: list[Path], scratch: Path) -> None:
    """Its output goes to files, which nobody reads while the clock runs."""
    for number, file in enumerate(files):
        with (scratch / f"{number}.jsonl").open("wb") as output:
            command = cli.command("search", "c", "--patterns", file, "--output", "jsonl")
            subprocess.run(command, stdout=output, stderr=subprocess.DEVNULL, check=True)


def run(setting: Setting) -> None:
    use_built_binary()
    scratch = setting.scratch
    if setting.data:
        graphs = setting.data / "aids/mygraphdb.data"
        files = [setting.data / f"aids/Q{edges}.my" for edges in range(4, 25, 4)]
    else:
        graphs, files = scratch / "graphs.txt", [scratch / "patterns.txt"]
        run_program("collection_bench", "generate", 10_000, graphs, 1000, files[0])
    Cli(("--db", scratch / "db")).run("ingest", "c", graphs)
    begin_table(
        f"The median of {ROUNDS} turns", "server's threads", "command s", "Python s", "ratio"
    )
    for threads in (1, 2):
        with serving(scratch / "db", "--threads", threads) as server:
            through_command(server.cli, files, scratch)  # fills the cache
            turns = []
            for _ in range(ROUNDS):
                start = time.perf_counter()
                through_command(server.cli, files, scratch)
                middle = time.perf_counter()
                found = through_python(server.address, files)
                turns.append((middle - start, time.perf_counter() - middle))
                answers = summed_up(found)
                del found
        command, python = map(statistics.median, zip(*turns, strict=True))
        show(threads, f"{command:.2f}", f"{python:.2f}", f"{python / command:.2f}")

    printed: Answers = []
    for number in range(len(files)):
        with (scratch / f"{number}.jsonl").open() as lines:
            printed += graphs_and_id_sums(list(map(json.loads, lines)))
    require(answers == printed, "Python and the command differ")
    if setting.data:
        tables = [expected_graphs_and_id_sums(file.with_suffix(".expected.tsv")) for file in files]
        require(answers == sum(tables, []), "not the published answers")
    print(f"{len(answers):,} patterns, {sum(graphs for graphs, _ in answers):,} hits, all checked")
