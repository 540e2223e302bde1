import pytest

from support.harness import Cli, serving
from support.sketches import clique

NAMES = ["ullmann", "ullmann-plus", "vf2", "vf2-plus", "subsea", "vf2-uct", "bounded-expansion"]


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    folder = tmp_path_factory.mktemp("algorithms")
    recipes = {
        "graphs": "random --vertices 14 --density 0.2 --vertex-labels 2 --count 30",
        "patterns": f"patterns --from {folder / 'graphs'} --edges 4 --count 5",
        "large-pattern": "mesh --sides 3x4",
        "dense": "random --vertices 60 --density 0.5",
        "square": "mesh --sides 2x2",
        "path": "mesh --sides 8",
        "grid": "mesh --sides 9x9",
        "rough-grid": "mesh --sides 9x9 --irregular 0.4",
    }
    for name, recipe in recipes.items():
        (folder / name).write_text(Cli().run("generate", *recipe.split()).stdout)
    (folder / "ring").write_text("0-[1,2,3]\n1-[7]\n2-[]\n3-[4]\n4-[5,6]\n5-[7]\n6-[]\n7-[]")
    return folder


@pytest.fixture(scope="module")
def remote(files):
    with serving(files / "db") as server:
        server.cli.run("ingest", "graphs", files / "graphs")
        yield server.cli


def summary(files, pattern, graph, *flags, exit_code=0):
    arguments = ("match", files / pattern, files / graph, "--report", "count", *flags)
    return Cli().rows(*arguments, exit_code=exit_code)[-1]


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize(
    "flags",
    ["--report graphs", "--report all --match induced", "--report count --unique", "--limit 3"],
)
def test_a_server_answers_as_auto_does(remote, files, name, flags):
    def search(algorithm):
        query = ("--patterns", files / "patterns", "--algorithm", algorithm, *flags.split())
        rows = remote.rows("search", "graphs", *query)
        hits = sorted(str(row) for row in rows if "graph" in row)
        return hits, [row for row in rows if "status" in row]

    hits, summaries = search(name)
    assert hits == search("auto")[0]
    assert hits
    assert {row["algorithm"] for row in summaries} == {name}
    assert all(row["nodes"] > 0 for row in summaries if row["graphs"] > 0)


@pytest.mark.parametrize("name", NAMES)
def test_a_deadline_ends_the_search(files, name):
    row = summary(files, "path", "dense", "--algorithm", name, "--timeout", 0.05, exit_code=3)
    assert row["status"] == "deadline"


@pytest.mark.parametrize(
    ("name", "setting"),
    [
        ("ullmann-plus", "--order degree"),
        ("ullmann-plus", "--order breadth-first"),
        ("ullmann-plus", "--refine-once"),
        ("subsea", "--look-ahead"),
        ("subsea", "--seed 1"),
        ("vf2-uct", "--seed 1"),
        ("vf2-uct", "--exploration 0"),
        ("vf2-uct", "--smoothing"),
        ("vf2-uct", "--tree-nodes 20"),
    ],
)
def test_a_setting_changes_the_search_but_not_the_answer(files, name, setting):
    flags = ("--algorithm", name, "--match", "induced")
    plain = summary(files, "ring", "rough-grid", *flags)
    changed = summary(files, "ring", "rough-grid", *flags, *setting.split())
    assert changed["mappings"] == plain["mappings"]
    assert changed["nodes"] != plain["nodes"]


def test_bounded_expansion_reports_rounds_and_colours(files):
    row = summary(files, "square", "grid", "--algorithm", "bounded-expansion", "--unique")
    assert row["mappings"] == 64
    assert 1 <= row["rounds"] < row["colours"] < 81


@pytest.mark.parametrize(
    ("pattern", "flags", "exit_code", "message"),
    [
        ("large-pattern", "--algorithm bounded-expansion", 1, "8 vertices, and this has 12"),
        ("square", "--algorithm bounded-expansion --max-colours 5", 1, "use --algorithm auto"),
        ("square", "--algorithm bounded-expansion --max-colours 5000", 1, "at most 4096"),
        ("square", "--algorithm vf2-uct --tree-nodes 99999999999", 1, "at most 4194304"),
        ("square", "--algorithm vf2-uct --exploration -1", 2, "a number from 0 up"),
        ("square", "--algorithm vf2 --seed 1", 2, "--seed needs --algorithm subsea or vf2-uct"),
        ("square", "--algorithm vf3", 2, "vf2-plus"),
    ],
)
def test_refusals(files, pattern, flags, exit_code, message):
    done = Cli().run("match", files / pattern, files / "dense", *flags.split(), exit_code=exit_code)
    assert message in done.stderr


@pytest.mark.parametrize("threads", [1, 2])
def test_a_graph_beyond_the_limit_is_not_refused(tmp_path, threads):
    graphs = tmp_path / "graphs.txt"
    graphs.write_text("".join(clique(i, size) for i, size in enumerate([3, 1, 3, 12, *[1] * 28])))
    search = ("match", "--pattern", "(a)--(b)--(c)--(a)", graphs, "--threads", threads)
    search += ("--algorithm", "bounded-expansion", "--max-colours", 8)
    assert Cli().rows(*search, "--limit", 2)[-1]["status"] == "limit"
    assert 'in graph "3"' in Cli().run(*search, exit_code=1).stderr
