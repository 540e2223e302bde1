import gzip
import json
import subprocess
import zlib

import pytest

from support.harness import Cli

TEAMS = """graph [
  node [ id 1 label "Iowa" league 2 ] node [ id 2 label "Ohio" league 2 ]
  node [ id 3 label "Utah" league 5 ]
  edge [ source 1 target 2 ] edge [ source 2 target 3 ] ]"""
STOCK = '<graphml><graph id="G" edgedefault="{}directed"><node id="a"/></graph></graphml>'


@pytest.fixture
def local(tmp_path):
    return Cli(("--db", tmp_path / "db"))


def exported(cli, collection="c"):
    lines = cli.run("export", collection, "--format", "jsonl").stdout.splitlines()
    return [json.loads(line) for line in lines]


def test_ingest_says_what_it_understood(cli, write):
    edges = write("e.csv", "from,to,label\nann,bob,knows\nbob,ann,likes\n")
    people = write("v.csv", "id,label,age\nann,Person,41\nbob,Person,7\ncy,Robot,\n")
    (line,) = cli.run(
        "ingest", "c", edges, "--vertex-table", people, "--directed"
    ).stderr.splitlines()
    assert "e.csv (edgelist, directed): stored 1 graph, 3 vertices and 2 edges" in line
    assert line.endswith("2 vertex labels, 2 edge labels")
    ann = {"name": "ann", "label": "Person", "attributes": {"age": 41}}
    assert exported(cli)[0]["vertices"][0] == ann


def test_the_vertex_table_is_not_the_patterns(write):
    graph, pattern = write("g", "a b\nb c\n"), write("p", "x y\n")
    table = write("v", "id,label\na,A\nb,B\nc,A\nd,A\n")
    rows = Cli().rows("match", pattern, graph, "--vertex-table", table, "--report", "count")
    assert rows[0]["count"] == 4


def test_flags_for_columns_describe_the_patterns_of_a_search(local, write):
    local.run("ingest", "c", write("g", "a b\n"))
    rows = local.rows("search", "c", "--patterns", write("p", "who whom\nx y\n"), "--header")
    assert rows[-1]["graphs"] == 1


def test_display_names_are_pointed_out_and_a_flag_chooses_better(local, write):
    teams = write("teams.gml", TEAMS)
    remark = local.run("ingest", "names", teams).stderr
    assert "unique display names" in remark and "one of: league" in remark
    assert "unique" not in local.run("ingest", "c", teams, "--vertex-label", "league").stderr
    assert [vertex["label"] for vertex in exported(local)[0]["vertices"]] == ["2", "2", "5"]
    slip = local.run("ingest", "d", teams, "--vertex-label", "leage", exit_code=1).stderr
    assert 'no vertex has the attribute "leage" (--vertex-label); they have: label, league' in slip
    assert [row["name"] for row in local.rows("list")] == ["c", "names"]
    assert "equal vertex attributes: league" in local.run("search", "c", "--patterns", teams).stderr


def test_a_folder_is_one_load(local, write, tmp_path):
    (tmp_path / "in/deep").mkdir(parents=True)
    write("in/a.graphml", STOCK.format("un"))
    write("in/b.graphml", STOCK.format(""))
    write("in/c.gml", "graph [\nnode [")
    write("in/deep/d.txt.gz", gzip.compress(b"0 1\n"))
    write("in/deep/S_A.txt", "1, 2\n")
    write("in/deep/S_graph_indicator.txt", "7\n7\n")
    write("in/e.smi", "CCO\n")
    write("in/notes.txt", "Nothing but some words.\n")
    write("in/README", "a b\n")
    write("in/.hidden", "a b\n")
    said = local.run("ingest", "c", tmp_path / "in", exit_code=3).stderr
    assert [graph["id"] for graph in exported(local)] == ["a.graphml", "7", "deep/d.txt.gz"]
    assert "b.graphml:1: the graph is directed" in said
    assert "c.gml:2: the file ends before" in said
    assert "e.smi:1: a molecule cannot" in said
    assert "notes.txt: skipped" in said


def test_several_files_may_all_call_their_graph_g(local, write):
    local.run("ingest", "c", write("a", STOCK.format("")), write("b", STOCK.format("")))
    assert [(graph["id"], graph["directed"]) for graph in exported(local)] == [
        ("0", True),
        ("1", True),
    ]


def test_each_export_keeps_all_or_says_what_it_drops(local, write, tmp_path):
    vertices = [{"name": f"v{n}", "label": "é", "attributes": {"n": n / 2}} for n in range(3000)]
    edges = [{"source": 1, "target": 0}] * 2
    graph = {
        "id": "g",
        "properties": {"p": 1},
        "directed": True,
        "vertices": vertices,
        "edges": edges,
    }
    local.run("ingest", "c", "-", stdin=json.dumps(graph))
    for name in ("jsonl", "graphml"):
        assert local.run("export", "c", tmp_path / f"out.{name}").stderr == ""
        local.run("ingest", name, tmp_path / f"out.{name}")
        assert exported(local, name) == [graph]
    dropped = local.run("export", "c", "--format", "gspan").stderr
    assert all(word in dropped for word in ("attributes", "properties", "direction", "parallel"))
    assert "does not write .gml" in local.run("export", "c", tmp_path / "x.gml", exit_code=2).stderr


def test_an_export_replaces_a_file_only_when_whole_and_names_a_guessed_format(local, write):
    local.run("ingest", "c", write("m.smi", "CCO e\n"))
    sheet = write("m.xlsx", "old")
    command = ["sh", "-c", 'ulimit -f 0; exec "$@"', "sh", *local.command("export", "c", sheet)]
    assert subprocess.run(command, capture_output=True).returncode != 0
    assert sheet.read_text() == "old"
    assert "written as smiles" in local.run("export", "c", sheet).stderr
    assert sheet.read_text() == local.run("export", "c", "/dev/stdout").stdout == "CCO\te\n"


def test_molecules_export_in_every_format(local, write, tmp_path):
    local.run("ingest", "c", write("m.csv", 'smiles,id,note\nOCC,a,"x\n\n$$$$"\n'))
    assert "line breaks in properties" in local.run("export", "c", tmp_path / "m.sdf").stderr
    local.run("ingest", "c", tmp_path / "m.sdf", "--id-prefix", "sd-")
    assert "coordinates" in local.run("export", "c", "--format", "smiles").stderr
    local.run("export", "c", tmp_path / "m.jsonl")
    local.run("ingest", "again", tmp_path / "m.jsonl")
    assert exported(local, "again") == exported(local)
    assert [molecule["id"] for molecule in exported(local)] == ["a", "sd-a"]
    atoms = local.run("export", "c", "--format", "gspan")
    assert atoms.stdout.startswith("t # a\nv 0 O\nv 1 C\nv 2 C\ne 0 1 single\n")
    assert "plain graph" in atoms.stderr


@pytest.mark.parametrize("command", ["match", "mcs"])
def test_a_bad_record_of_a_searched_file_takes_no_other(write, command):
    molecules = (["--smiles", "CC"], "x.smi", "CCO\nC1CC\nCCN\n", "x.smi:2: invalid SMILES")
    graphs = (["--pattern", "()"], "x", "t #\nv 0\nt #\ne 0 9\nt #\nv 0\n", "x:4: edge 0-9")
    for query, name, text, message in (molecules, graphs):
        done = Cli().run(command, *query, write(name, text), "--output", "jsonl", exit_code=3)
        rows = [json.loads(line) for line in done.stdout.splitlines()]
        assert [row["graph"] for row in rows[:-1]] == ["0", "2"]
        assert message in done.stderr
    Cli().run(command, "--smiles", "CC", write("y.smi", "C1CC\n"), exit_code=1)


def test_mcs_says_how_many_pairs_a_deadline_left_out(write):
    hard = ("generate", "random", "--vertices", 80, "--density", 0.3)
    one = write("one", Cli().run(*hard, "--seed", 1).stdout)
    many = write("many", Cli().run(*hard, "--count", 200).stdout)
    done = Cli().run("mcs", one, many, "--timeout", 0.001, "--output", "jsonl", exit_code=3)
    reached = len(done.stdout.splitlines()) - 1
    assert f"the deadline left out {200 - reached} of 200 pairs" in done.stderr


def test_patterns_are_cut_from_molecules(local, write):
    file = write("m.smi", "CCC(=O)N a\n")
    local.run("ingest", "c", file)
    for source in (("--collection", "c"), ("--from", file)):
        pattern = local.run("generate", "patterns", *source, "--edges", 4).stdout
        assert pattern.count("single") == 3 and pattern.count("double") == 1
        assert local.rows("search", "c", "--patterns", write("p", pattern))[0]["graph"] == "a"


def test_messages_on_parallel_edges_and_directions_are_true(local, write):
    twice = write("g.json", '{"nodes":[0,1],"links":[[0,1],[0,1]]}')
    cut = local.run("generate", "patterns", "--from", twice, "--vertices", 2)
    assert "no room for parallel edges" in cut.stderr
    said = local.run("ingest", "c", write("p", cut.stdout)).stderr
    assert "merged 1 repeated edge" in said and "--directed" not in said
    assert "--directed" in local.run("ingest", "d", write("e", "0 1\n1 0\n1 2\n")).stderr
    refusal = local.run("ingest", "c", write("e", "0 1\n"), "--directed", exit_code=1).stderr
    assert "is undirected, so --directed cannot apply" in refusal


def gzip_bomb(piece):
    packer = zlib.compressobj(wbits=31)
    return 20 * (packer.compress(piece * (50_000_000 // len(piece))) + packer.flush())


def zstd_bomb():
    run_of_newlines = (128 << 10 << 3 | 2).to_bytes(3, "little") + b"\n"
    return b"\x28\xb5\x2f\xfd\x00\x38" + 100_000 * run_of_newlines + b"\x01\x00\x00"


HOSTILE = {
    "billion.clq": (lambda: "p edge 1000000000 1\ne 1 2\n", "claims 1000000000 vertices"),
    "billion.s6": (lambda: ":~~?zekg?\n", "claims 1000000000 vertices"),
    "billion.g6": (lambda: "~~?zekg?\n", "claims 1000000000 vertices"),
    "billion.lad": (lambda: "1000000000\n0\n", "promises 1000000000 vertices"),
    "billion.gfu": (lambda: "#g\n1000000000\nA\n", "promises 1000000000 vertices"),
    "billion.grf": (lambda: "1000000000\n0 A\n", "promises 1000000000 vertices"),
    "billion.txt": (lambda: "t 1000000000 0\nv 0 A\n", "does not fit"),
    "deep.graphml": (lambda: "<graphml>" + "<a>" * 10**6, "nested more than 200 deep"),
    "deep.gml": (lambda: "graph [" + " a [" * 10**6, "nested more than 200 deep"),
    "deep.json": (lambda: '{"a":' * 10**6, "nested more than 200 deep"),
    "laughs.graphml": (lambda: '<!DOCTYPE g [<!ENTITY a "ha">]><graphml/>', "defines entities"),
    "edges.gz": (lambda: gzip_bomb(b"0 1\n"), "compression bomb"),
    "lines.smi.zst": (zstd_bomb, "compression bomb"),
}


@pytest.mark.parametrize("name", HOSTILE)
def test_a_hostile_file_is_refused_within_a_gigabyte(local, write, name):
    make, cause = HOSTILE[name]
    done = subprocess.run(
        [
            "prlimit",
            f"--as={1 << 30}",
            *local.command("ingest", "c", write(name, make()), "--threads", 2),
        ],
        capture_output=True,
        text=True,
        timeout=60,
    )
    assert done.returncode in (1, 3)
    assert name in done.stderr and cause in done.stderr
