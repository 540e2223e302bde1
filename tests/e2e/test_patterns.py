"""Typed patterns, names, hints and --explain on the command line."""

import csv
import re

import pytest

from support.harness import Cli
from support.sketches import clique, path

STAFF = """t # staff
v Ann Person
v "Bo Lee" Person
v Cy Person
v Unit Robot
e Ann "Bo Lee" likes
e "Bo Lee" Cy knows
e "Bo Lee" Unit owns
"""
CHAIN = "(a:Person)-[:knows|likes]->(b:Person), (b)-->(c:!Robot)"


@pytest.fixture
def staff(write):
    return write("staff.txt", STAFF)


def test_results_name_variables_and_vertices(cli, staff):
    cli.run("ingest", "c", staff, "--directed")
    search = ("search", "c", "--pattern", CHAIN, "--report", "all")
    hit, _ = cli.rows(*search)
    assert (hit["mapping"], hit["names"]) == ([0, 1, 2], {"a": "Ann", "b": "Bo Lee", "c": "Cy"})
    assert cli.run(*search).stdout.splitlines()[1].endswith('  a=Ann b="Bo Lee" c=Cy')
    (row,) = csv.DictReader(cli.run(*search, "--output", "csv").stdout.splitlines())
    assert (row["mapping"], row["names"]) == ("0 1 2", 'a=Ann b="Bo Lee" c=Cy')


def test_attributes_from_a_file_are_compared(write):
    people = write("people.csv", "id,label,age\nAnn,Person,41\nBo,Person,9\nCy,Person,100\n")
    links = write("links.csv", "source,target,label,since\nAnn,Bo,knows,2019\nCy,Bo,likes,2024\n")

    def found(text):
        flags = ("--vertex-table", people, "--directed", "--report", "all")
        rows = Cli().rows("match", "--pattern", text, links, *flags)
        return sorted(row["names"]["a"] for row in rows[:-1])

    assert found("(a:Person {age > 30})-[:knows|likes]->(b:Person)") == ["Ann", "Cy"]
    assert found("(a {age > 30})-[{since < 2020}]->()") == ["Ann"]


def test_each_pattern_has_its_own_variables(staff):
    texts = ("(x:Robot)", "(:Robot)", "(y:Robot)")
    flags = [word for text in texts for word in ("--pattern", text)]
    rows = Cli().rows("match", *flags, staff, "--report", "first")
    assert [row["names"] for row in rows[::2]] == [{"x": "Unit"}, {"0": "Unit"}, {"y": "Unit"}]


def test_text_is_a_graph_where_one_is_needed(staff):
    query = ("--pattern", "(r:Robot)-[:owns]-(p:Person)-[:hates]-(q:Cat)")
    hit, _ = Cli().rows("mcs", *query, staff)
    assert hit["names"] == {"r": "Unit", "p": "Bo Lee"}
    hit, _ = Cli().rows("mcs", *query, staff, "--ignore-vertex-labels", "--ignore-edge-labels")
    assert hit["size"] == 3
    host = "(u:Robot)--(hub:Person)--(:Person), (hub)--(:Person)"
    reverse = ("match", "--pattern", host, staff, "--contained", "--ignore-edge-labels")
    hit, _ = Cli().rows(*reverse, "--report", "first")
    assert (hit["names"]["Unit"], hit["names"]["Bo Lee"]) == ("u", "hub")
    assert "column 3" in Cli().run("mcs", "--pattern", "(:A|B)", staff, exit_code=1).stderr


def test_an_error_points_at_the_column(staff):
    done = Cli().run("match", "--pattern", "(蛋)--(b:)", staff, exit_code=1)
    assert done.stdout == ""
    assert done.stderr.splitlines() == [
        '--pattern: column 9: expected a label, but found ")"',
        "  (蛋)--(b:)",
        "           ^",
    ]


def test_text_and_file_are_easily_swapped(staff):
    assert "say --patterns" in Cli().run("match", "--pattern", staff, staff, exit_code=1).stderr
    assert "after --pattern;" in Cli().run("match", "(a)--(b)", staff, exit_code=2).stderr


def test_an_arrow_on_undirected_graphs_names_the_flag(cli, staff):
    cli.run("ingest", "c", staff)
    search = ("search", "c", "--pattern", "(:Robot)-->()")
    assert "--undirected" in cli.run(*search, exit_code=1).stderr
    assert cli.rows(*search, "--undirected")[-1]["graphs"] == 1
    assert "--undirected" in cli.run(*search, "--directed", exit_code=1).stderr


def test_an_unseen_label_gets_a_hint(staff, write):
    done = Cli().run("match", "--pattern", "(:Persno)", staff)
    assert 'hint: no vertex has the label "Persno"; did you mean "Person"?' in done.stderr
    files = ("match", staff, write("g", clique("k", 4)))
    assert "try --ignore-vertex-labels" in Cli().run(*files).stderr
    assert Cli().rows(*files, "--ignore-vertex-labels")[-1]["graphs"] == 0
    assert Cli().rows(*files, "--ignore-vertex-labels", "--ignore-edge-labels")[-1]["graphs"] == 1


def test_molecules_take_typed_patterns_and_ignored_labels(cli, write):
    cli.run("ingest", "m", write("m.smi", "c1ccccc1O phenol\nC1CCNCC1 piperidine\nCC=O ethanal\n"))

    def hits(*query):
        return [row["graph"] for row in cli.rows("search", "m", *query)[:-1]]

    assert hits("--pattern", "(:O|N {hydrogens > 0})-[:single]-({aromatic: true})") == ["phenol"]
    assert hits("--smiles", "C1CCCCC1", "--ignore-vertex-labels") == ["piperidine"]
    assert hits("--smiles", "C1CCCCC1", "--ignore-edge-labels") == ["phenol"]
    assert hits("--smarts", "[$(C=N)]=*", "--ignore-vertex-labels") == ["ethanal"]
    assert hits("--smarts", "[$([#7]#[#6])]", "--ignore-edge-labels") == ["piperidine"]
    hit, _ = cli.rows("similar", "m", "--smiles", "S=S", "--ignore-vertex-labels", "--top", 1)
    assert (hit["graph"], hit["smarts"]) == ("ethanal", "*=*")


def test_explain(cli, write):
    cli.run("ingest", "c", write("f", path("edge", 2) + clique("k", 4) + path("line", 4)))
    search = ("search", "c", "--pattern", "(a)--(b)--(c)--(a)", "--report", "count")
    assert "explain" not in cli.rows(*search)[-1]
    explained = cli.rows(*search, "--explain")[-1]["explain"]
    left = {step["name"]: step["graphs"] for step in explained["filters"]}
    assert (left["all"], left["features"], left["hits"]) == (3, 1, 1)
    assert sorted(explained["strategies"][0]["order"]) == [0, 1, 2]
    assert sum(phase["ms"] for phase in explained["phases"]) > 0

    done = cli.run(*search, "--explain")
    assert done.stdout == cli.run(*search).stdout
    assert re.search(r"features +1 graph +33.3%", done.stderr)
    assert re.search(r"in the order [abc] [abc] [abc]\n", done.stderr)
    assert re.search(r"match +\d+\.\d+ ms", done.stderr)
    assert re.search(r"plan +vf2 ", cli.run(*search, "--explain", "--algorithm", "vf2").stderr)
    assert "bounds" in cli.run("similar", "c", "--pattern", "()--()", "--explain").stderr
