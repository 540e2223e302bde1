import gzip
import os
from pathlib import Path

import pytest

from support.harness import Cli, read_table

FOLDER = Path(os.environ["GRAPHSIEVE_DATA"]) / "formats"
EXPECTED = read_table(FOLDER / "expected.tsv")


def assert_counts(cli, collection, expected):
    (info,) = cli.rows("info", collection)
    checked = [key for key in ("graphs", "vertices", "edges") if expected[key] != "-"]
    assert [info[key] for key in checked] == [int(expected[key]) for key in checked]


@pytest.mark.parametrize("expected", EXPECTED, ids=lambda row: row["file"])
def test_a_file_loads_and_survives_json_lines(tmp_path, expected):
    cli, path = Cli(("--db", tmp_path / "db")), FOLDER / expected["file"]
    cli.run("ingest", "c", path)
    assert_counts(cli, "c", expected)
    exported = cli.run("export", "c", "--format", "jsonl").stdout
    cli.run("ingest", "again", "-", stdin=exported)
    assert cli.run("export", "again", "--format", "jsonl").stdout == exported
    if path.is_file():
        nameless = tmp_path / "packed"
        nameless.write_bytes(gzip.compress(path.read_bytes()))
        cli.run("ingest", "nameless", nameless)
        assert_counts(cli, "nameless", expected)


def test_graph6_and_sparse6_give_the_same_snarks():
    files = [FOLDER / f"graph6/12snarksForTest.{ending}" for ending in ("g6", "s6")]
    hits = Cli().rows("match", *files, "--match", "exact")
    assert [(row["pattern"], row["graph"]) for row in hits if "graph" in row] == [
        (number, str(number)) for number in range(12)
    ]
