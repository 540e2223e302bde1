import pytest

from support.harness import Cli, expected_graphs_and_id_sums, graphs_and_id_sums, read_table


@pytest.fixture(scope="module")
def cli(data, tmp_path_factory):
    cli = Cli(("--db", tmp_path_factory.mktemp("molecules") / "db"))
    cli.run("ingest", "mix", data / "molecules/mix.smi.gz")
    return cli


@pytest.mark.parametrize(("queries", "name"), [("smi", "smiles"), ("smarts", "smarts")])
def test_every_query(data, cli, queries, name):
    rows = cli.rows("search", "mix", "--patterns", data / f"molecules/queries.{queries}")
    expected = expected_graphs_and_id_sums(data / f"molecules/{name}.expected.tsv")
    if name == "smiles":
        # Molecule 70148 is this very cyclodextrin, with two guests. RDKit 2022.09 misses it, as it
        # wants each atom in as many perceived rings as the query's; later releases do not.
        assert expected[607] == (0, 0)
        expected[607] = (1, 70148)
    assert graphs_and_id_sums(rows) == expected


def test_a_pattern_of_many_pieces(cli):
    *hits, summary = cli.rows("search", "mix", "--smiles", "CC.CC.CC.CC.CC.CCC", "--timeout", 60)
    assert summary["status"] == "complete"
    assert sum(int(hit["graph"]) % 10 == 0 for hit in hits) == 2877


def test_files_as_other_tools_wrote_them(data, tmp_path):
    cli = Cli(("--db", tmp_path / "db"))
    rows = read_table(data / "formats/expected.tsv")
    files = [row for row in rows if row["file"].startswith(("sdf/", "smiles/"))]
    assert files
    for number, row in enumerate(files):
        cli.run("ingest", f"c{number}", data / "formats" / row["file"])
        assert cli.rows("info", f"c{number}")[0]["graphs"] == int(row["graphs"]), row["file"]
