import gzip
import subprocess

import pytest

from support.harness import ROOT, Cli

TABLE = """name,smiles,pKa
phenol,OC1=CC=CC=C1,9.95
L-alanine,C[C@H](N)C(=O)O,2.34
D-alanine,C[C@@H](N)C(=O)O,
"""


@pytest.fixture
def drugs(cli, write):
    cli.run("ingest", "m", write("m.csv.gz", gzip.compress(TABLE.encode())))
    return cli


def names(cli, *flags, exit_code=0):
    return [
        row["graph"]
        for row in cli.rows("search", "m", *flags, exit_code=exit_code)
        if "graph" in row
    ]


def test_hits_show_smiles_and_properties(drugs):
    hit, _ = drugs.rows("search", "m", "--smiles", "c1ccccc1", "--with", "pKa")
    assert hit == {
        "pattern": 0,
        "graph": "phenol",
        "smiles": "OC1=CC=CC=C1",
        "properties": {"pKa": "9.95"},
    }
    table = drugs.run("search", "m", "--smarts", "[NH2]", "--with", "pKa", "--output", "csv").stdout
    assert table.splitlines()[1:] == [
        "0,L-alanine,C[C@H](N)C(=O)O,2.34",
        "0,D-alanine,C[C@@H](N)C(=O)O,",
    ]
    assert 'property "logP"' in drugs.run("search", "m", "--smiles", "C", "--with", "logP").stderr


def test_stereo_exact_and_contained(drugs):
    assert names(drugs, "--smiles", "C[C@H](N)C=O") == ["L-alanine", "D-alanine"]
    assert names(drugs, "--smiles", "C[C@H](N)C=O", "--stereo") == ["L-alanine"]
    assert names(drugs, "--smiles", "c1ccccc1O", "--match", "exact") == ["phenol"]
    assert names(drugs, "--smiles", "CC(=O)Oc1ccccc1C(=O)O", "--contained") == ["phenol"]


def test_a_bad_line_of_patterns_is_named_and_the_others_run(drugs, write):
    patterns = write("p.smarts", "[OH]c\n[C\nC1=CC=CC=C1\nN\n")
    messages = drugs.run("search", "m", "--patterns", patterns, exit_code=3).stderr
    assert f"{patterns}:2: pattern 1: invalid SMARTS" in messages
    assert "pattern 2: hint: this SMARTS has a ring in Kekulé form" in messages
    assert names(drugs, "--patterns", patterns, exit_code=3) == ["phenol", "L-alanine", "D-alanine"]
    assert "unclosed ring" in drugs.run("search", "m", "--smiles", "C1CC", exit_code=1).stderr


def test_records_come_back_as_they_went_in(drugs, tmp_path):
    assert drugs.run("get", "m", "phenol").stdout == "smiles\tid\tpKa\nOC1=CC=CC=C1\tphenol\t9.95\n"
    for name in ("out.smi", "out.csv"):
        drugs.run("export", "m", tmp_path / name)
        drugs.run("ingest", name, tmp_path / name)
        assert drugs.rows("export", name) == drugs.rows("export", "m")

    drugs.run("export", "m", tmp_path / "out.sdf")
    drugs.run("ingest", "sd", tmp_path / "out.sdf")
    assert drugs.run("export", "sd").stdout == (tmp_path / "out.sdf").read_text()
    assert drugs.rows("get", "sd", "phenol")[0]["properties"] == {"pKa": "9.95"}
    (tmp_path / "query.mol").write_text(drugs.run("get", "sd", "D-alanine").stdout)
    assert names(drugs, "--patterns", tmp_path / "query.mol", "--stereo") == ["D-alanine"]


def test_a_bad_molecule_is_named(cli, write):
    file = write("m.smi", "CCO a\nC(C)(C)(C)(C)C b\nCCN c\n")
    assert (
        f"{file}:2: invalid SMILES: Explicit valence"
        in cli.run("ingest", "m", file, exit_code=3).stderr
    )
    assert names(cli, "--smiles", "CC") == ["a", "c"]


def test_molecules_and_plain_graphs_do_not_mix(drugs, write):
    graphs = write("g", "t # 0\nv 0 C\n")
    assert "holds molecules" in drugs.run("ingest", "m", graphs, exit_code=1).stderr
    drugs.run("ingest", "g", graphs)
    assert "plain graphs" in drugs.run("search", "g", "--smiles", "C", exit_code=1).stderr


def test_match_takes_molecules(write):
    rows = Cli().rows("match", "--smarts", "[OH]", write("m.csv", TABLE), "--report", "first")
    assert [row["mapping"] for row in rows[:-1]] == [[0], [5], [5]]


def test_the_demo_runs():
    demo = subprocess.run(
        ["bash", "docs/demo.sh"], cwd=ROOT, capture_output=True, text=True, check=True
    )
    assert demo.stdout.count("(complete)") >= 3
