from concurrent.futures import ThreadPoolExecutor

import pytest

from support.harness import Cli, read_table


def summaries(folder, pairs, *flags):
    def solve(pair):
        files = (folder / pair["pattern"], folder / pair["target"])
        [summary] = Cli().rows("match", *files, "--summary", "--timeout", 120, *flags)
        assert summary["status"] == "complete", pair
        return summary

    assert pairs
    with ThreadPoolExecutor(2) as pool:
        return list(pool.map(solve, pairs))


@pytest.mark.parametrize(
    ("family", "meaning"),
    [("random", "induced"), ("structured", "induced"), ("iso", "induced"), ("iso", "exact")],
)
def test_arg_counts(data, family, meaning):
    pairs = [p for p in read_table(data / "arg/expected.tsv") if p["pattern"].startswith(family)]
    found = summaries(data / "arg", pairs, "--match", meaning, "--report", "count")
    assert [row["mappings"] for row in found] == [int(pair["induced_mappings"]) for pair in pairs]


def test_solnon_decisions(data):
    pairs = read_table(data / "solnon/expected.tsv")
    found = summaries(data / "solnon", pairs)
    assert [row["graphs"] for row in found] == [int(pair["found"]) for pair in pairs]
