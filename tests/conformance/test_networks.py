import pytest

from support.harness import Cli, read_table
from support.motifs import MOTIFS, write_motif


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


@pytest.mark.parametrize("name", ["facebook_combined.txt", "email-Eu-core.txt"])
def test_counts_of_motifs(data, tmp_path, name):
    (expected,) = [
        row for row in read_table(data / "networks/motifs-expected.tsv") if row["graph"] == name
    ]
    for motif, edges in MOTIFS.items():
        files = write_motif(edges, tmp_path / "motif.txt"), data / "networks" / name
        flags = ("--undirected", "--report", "count", "--unique", "--summary")
        # A limit turns the formulas off, so the search has to agree with them.
        for limit in (0, 10**12):
            (summary,) = Cli().rows("match", *files, *flags, "--limit-per-graph", limit)
            assert summary["mappings"] == int(expected[motif]), motif
