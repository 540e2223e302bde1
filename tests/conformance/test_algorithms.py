import json
import re
import subprocess

import pytest

from support.harness import Cli, expected_graphs_and_id_sums, graphs_and_id_sums, read_table

NAMES = ["ullmann", "ullmann-plus", "vf2", "vf2-plus", "subsea", "vf2-uct", "bounded-expansion"]


def finished_summary(pattern, graph, *flags):
    """None if the deadline passed or the algorithm refused the size."""
    flags = ("--summary", "--output", "jsonl", "--timeout", 0.1, *flags)
    done = subprocess.run(Cli().command("match", pattern, graph, *flags), capture_output=True)
    if done.returncode == 1 and b"use --algorithm auto" in done.stderr:
        return None
    summary = json.loads(done.stdout)
    assert (done.returncode, summary["status"]) in [(0, "complete"), (3, "deadline")]
    return summary if done.returncode == 0 else None


@pytest.fixture(scope="module")
def aids(data, tmp_path_factory):
    cli = Cli(("--db", tmp_path_factory.mktemp("aids") / "db"))
    cli.run("ingest", "aids", data / "aids/mygraphdb.data")
    return cli


@pytest.mark.parametrize("name", NAMES)
def test_jiangs_ten_patterns(data, aids, tmp_path, name):
    patterns = tmp_path / "patterns.txt"
    patterns.write_text("t #".join((data / "aids/Q4.my").read_text().split("t #")[:11]))
    rows = aids.rows("search", "aids", "--patterns", patterns, "--algorithm", name)
    expected = expected_graphs_and_id_sums(data / "aids/Q4.expected.tsv")
    assert graphs_and_id_sums(rows) == expected[:10]


# A sample of the pairs with graphs of up to 100 vertices; the benchmark checks all.
@pytest.mark.parametrize("name", NAMES)
def test_arg_counts(data, name):
    pairs = read_table(data / "arg/expected.tsv")
    small = r"si2_.*_s(16|20|25|27)\." if name == "bounded-expansion" else r"_s\d+\."
    pairs = [pair for pair in pairs if re.search(small, pair["pattern"])]
    pairs = pairs[:: max(1, len(pairs) // 50)]
    finished = 0
    for pair in pairs:
        files = (data / "arg" / pair["pattern"], data / "arg" / pair["target"])
        flags = ("--algorithm", name, "--match", "induced", "--report", "count")
        if summary := finished_summary(*files, *flags):
            assert summary["mappings"] == int(pair["induced_mappings"]), pair
            finished += 1
    assert finished > len(pairs) / 2


def test_solnons_lad_files(data):
    pairs = read_table(data / "solnon/expected.tsv")[::3]
    finished = 0
    for pair in pairs:
        files = (data / "solnon" / pair["pattern"], data / "solnon" / pair["target"])
        if summary := finished_summary(*files, "--algorithm", "vf2-plus"):
            assert summary["graphs"] == int(pair["found"]), pair
            finished += 1
    assert finished > len(pairs) / 4
