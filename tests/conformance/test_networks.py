import pytest

from support.common import read_plain_graphs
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
    for row, listed in zip(rows, expected, strict=True):
        if listed[column] != "unknown":
            assert row["mappings"] == int(listed[column]), row
            continue
        # The table's solver did not finish this one, so the mappings themselves are the proof.
        pattern = read_plain_graphs(patterns)[row["pattern"]]
        (tmp_path / "one.txt").write_text(pattern.text())
        *hits, _ = cli.rows(
            "search", name, "--patterns", tmp_path / "one.txt", "--report", "all", *cap
        )
        mappings = {tuple(hit["mapping"]) for hit in hits}
        assert len(mappings) == row["mappings"] == 100000
        (graph,) = read_plain_graphs(data / f"networks/{name}.txt")
        arcs = {arc for a, b, _ in graph.edges for arc in ((a, b), (b, a))}
        for images in mappings:
            assert [graph.labels[image] for image in images] == pattern.labels
            assert len(set(images)) == len(images)
            assert all((images[a], images[b]) in arcs for a, b, _ in pattern.edges)


@pytest.mark.parametrize("name", ["facebook_combined.txt", "email-Eu-core.txt"])
def test_counts_of_motifs(data, tmp_path, name):
    (expected,) = [
        row for row in read_table(data / "networks/motifs-expected.tsv") if row["graph"] == name
    ]
    for motif, edges in MOTIFS.items():
        files = write_motif(edges, tmp_path / "motif.txt"), data / "networks" / name
        flags = ("--undirected", "--report", "count", "--unique", "--summary")
        # A limit turns the formulas off, so the search has to agree with them.
        for limit in ((), ("--limit-per-graph", 10**12)):
            (summary,) = Cli().rows("match", *files, *flags, *limit)
            assert summary["mappings"] == int(expected[motif]), motif
