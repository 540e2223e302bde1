import pytest

from support.harness import Cli, read_table


@pytest.mark.parametrize(
    ("name", "column", "cap"),
    [
        ("hprd", "mappings", ()),
        ("yeast", "mappings_up_to_100000", ("--limit-per-graph", 100000)),
        ("human", "mappings_up_to_100000", ("--limit-per-graph", 100000)),
    ],
)
def test_counts_of_mappings(data, tmp_path, name, column, cap):
    cli = Cli(("--db", tmp_path / "db"))
    cli.run("ingest", name, data / f"networks/{name}.txt")
    patterns = data / f"networks/{name}-queries.txt"
    rows = cli.rows("search", name, "--patterns", patterns, "--report", "count", "--summary", *cap)
    expected = read_table(data / f"networks/{name}-expected.tsv")
    assert [row["mappings"] for row in rows] == [int(row[column]) for row in expected]
