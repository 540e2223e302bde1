import pytest

from support.common import fault_in, read_labelled_arg, read_plain_graphs
from support.harness import Cli, read_table


@pytest.mark.parametrize(("algorithm", "step"), [("auto", 1), ("ilyashenko", 8)])
def test_the_papers_database(data, algorithm, step):
    folder = data / "mcs/arg"
    pairs = read_table(folder / "expected.tsv")
    assert len(pairs) == 817
    for pair in pairs[::step]:
        files = [folder / pair["a"], folder / pair["b"]]
        flags = ("--format", "arg-labelled", "--algorithm", algorithm)
        hit, summary = Cli().rows("mcs", *files, *flags)
        assert hit["size"] == hit["upper_bound"] == int(pair["vertices"]), pair
        assert fault_in(hit, *map(read_labelled_arg, files), directed=True) == "", pair
        assert summary["algorithm"] == algorithm
        assert algorithm != "auto" or summary["nodes"] <= 6000, pair


@pytest.mark.parametrize("name", ["unlabelled", "vertex-labels", "both-labels"])
def test_hard_pairs(data, name):
    folder = data / "mcs" / name
    pairs = read_table(folder / "expected.tsv")
    assert len(pairs) >= 77
    for pair in pairs:
        files = [folder / pair["a"], folder / pair["b"]]
        hit, _ = Cli().rows("mcs", *files)
        assert hit["size"] == hit["upper_bound"] == int(pair["vertices"]), pair
        assert fault_in(hit, *(read_plain_graphs(file)[0] for file in files)) == "", pair


def test_molecule_pairs_have_the_bonds_that_rdkit_finds(data, tmp_path):
    pairs = read_table(data / "molecules/pairs.tsv")
    assert len(pairs) == 299
    fewer = []
    for pair in pairs:
        hit, _ = Cli().rows("mcs", "--smiles", pair["a"], "--smiles", pair["b"])
        assert hit["size"] == hit["upper_bound"], pair
        if hit["size"] != int(pair["bonds"]):
            fewer.append((pair["b"], hit["size"], pair["bonds"]))

    # The table is wrong once: this, the answer of FindMCS, does not occur in the second molecule.
    ((molecule, size, listed),) = fewer
    assert (size, listed) == (8, "9")
    smarts = "[#6]-[#6]-[#7](-[#6])-[#6]-[#6]-[#6]-[#7]-[#6]-[#6]"
    file = tmp_path / "b.smi"
    file.write_text(molecule)
    assert Cli().rows("match", "--smarts", smarts, file)[0]["graphs"] == 0


@pytest.mark.parametrize("measure", ["edges", "vertices"])
def test_top_ten_of_aids_equals_solving_every_pair(data, tmp_path, measure):
    cli = Cli(("--db", tmp_path / "db"))
    cli.run("ingest", "aids", data / "aids/mygraphdb.data")
    graphs = {graph.name: graph for graph in read_plain_graphs(data / "aids/mygraphdb.data")}
    queries = read_plain_graphs(data / "aids/Q24.my")[:2]
    file = tmp_path / "queries.txt"
    file.write_text("".join(query.text() for query in queries))
    search = ("similar", "aids", "--patterns", file, "--connected", "--maximize", measure)
    hits = [row for row in cli.rows(*search) if "graph" in row]
    every = cli.rows(*search, "--no-index", "--timeout", 0)
    assert len(hits) == 20
    assert hits == [row for row in every if "graph" in row]
    for hit in hits:
        pair = queries[hit["pattern"]], graphs[hit["graph"]]
        assert fault_in(hit, *pair, induced=measure == "vertices") == ""
