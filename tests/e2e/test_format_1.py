"""What the first release stored still opens, and gives the answers worked out by hand."""

import json
import shutil

import pytest

from support.harness import ROOT, Cli
from support.keeping import labelled_path
from support.sketches import clique, path, star

FIXTURE = ROOT / "tests/fixtures/format-1"
PLAIN = [
    clique("triangle", 3),
    path("path", 4),
    star("star", 3),
    clique("k4", 4),
    *(path(f"edge{number}", 2) for number in range(6)),
    path("long", 300),
    labelled_path(13, "AB"),
    clique("replaced", 3),
]
MANY = [labelled_path(number, "A" if number % 1000 else "B") for number in range(5200)]
# The mappings in each graph that has any, in storage order.
COUNTS = {
    ("plain", "--pattern", "(a)--(b)--(c)--(a)"): {"triangle": 6, "k4": 24, "replaced": 6},
    ("plain", "--pattern", "(a)--(b)--(c)--(d)"): {"path": 2, "k4": 24, "long": 594},
    ("plain", "--pattern", "(:A)--(:B)"): {"13": 1},
    ("many", "--pattern", "(:A)"): {str(number): 1 for number in range(5200) if number % 1000},
    ("people", "--pattern", "(:Person {age > 30})-[:works]->(:Firm {debt < 0})"): {"office": 1},
    ("people", "--pattern", "(a)-->(b), (a)-->(b)"): {"office": 1},
    ("people", "--pattern", "(a)-->(b)-[:owns]->(b)"): {"office": 2},
    ("people", "--pattern", "(:Firm)-->(:Person)"): {},
    ("drugs", "--smarts", "c1ccccc1"): {"phenol": 12},
    ("drugs", "--smarts", "[CX4][OH]"): {"ethanol": 1, "methanol": 1},
    ("drugs", "--smarts", "[O-]C=O"): {"acetate": 1},
    ("drugs", "--smarts", "[NH2][CH;!R]"): {"d-alanine": 1, "l-alanine": 1},
}


@pytest.mark.parametrize("source", ["db", "backup"])
def test_it_opens_checks_answers_and_takes_writes(source, tmp_path, write):
    cli = Cli(("--db", tmp_path / "db"))
    if source == "db":
        shutil.copytree(FIXTURE / "db", tmp_path / "db")
    else:
        cli.run("restore", FIXTURE / "backup")
    cli.run("check")
    totals = ["name", "directed", "graphs", "vertices", "edges"]
    assert [[row[key] for key in totals] for row in cli.rows("list")] == [
        ["drugs", False, 6, 28, 23],
        ["many", False, 5200, 5200, 0],
        ["people", True, 1, 3, 5],
        ["plain", False, 13, 332, 324],
    ]
    assert cli.run("export", "plain").stdout == "".join(PLAIN)
    assert cli.run("export", "many").stdout == "".join(MANY)
    for name in ("people", "drugs"):
        recorded = (FIXTURE / f"{name}.jsonl").read_text(encoding="utf-8").splitlines()
        assert cli.rows("export", name) == [json.loads(line) for line in recorded]
    for query, counts in COUNTS.items():
        hits = cli.rows("search", *query, "--report", "count")[:-1]
        assert [(hit["graph"], hit["count"]) for hit in hits] == list(counts.items()), query

    unnamed = write("u.txt", "t 2 1\nv 0 A 1\nv 1 B 1\ne 0 1\n")
    assert "1 skipped" in cli.run("ingest", "plain", unnamed, "--skip-existing").stderr
    cli.run("ingest", "plain", unnamed)
    cli.run("delete", "plain", "long")
    kept = [*PLAIN[:10], *PLAIN[11:], labelled_path(15, "AB")]
    assert cli.run("export", "plain").stdout == "".join(kept)
    cli.run("check")
