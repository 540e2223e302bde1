import subprocess

import pytest

from support.harness import Cli, serving
from support.sketches import clique, path, star

SUMMARY = [
    "pattern",
    "status",
    "graphs",
    "mappings",
    "candidates",
    "nodes",
    "algorithm",
    "search_ms",
]


@pytest.fixture
def search(cli, write):
    cli.run("ingest", "c", write("f", path("edge", 2) + clique("triangle", 3) + path("line", 4)))

    def search(patterns, *flags, exit_code=0):
        return cli.rows(
            "search", "c", "--patterns", write("p", patterns), *flags, exit_code=exit_code
        )

    return search


def test_the_lines_of_each_report(search):
    *hits, summary = search(path(0, 3))
    assert hits == [{"pattern": 0, "graph": "triangle"}, {"pattern": 0, "graph": "line"}]
    assert list(summary) == SUMMARY
    assert (summary["status"], summary["graphs"], summary["algorithm"]) == ("complete", 2, "auto")
    assert search(path(0, 3), "--report", "count")[0] == {
        "pattern": 0,
        "graph": "triangle",
        "count": 6,
    }
    assert search(path(0, 3), "--report", "count", "--unique")[-1]["mappings"] == 3 + 2
    rows = search(path(0, 4), "--report", "all")
    assert sorted(row["mapping"] for row in rows[:-1]) == [[0, 1, 2, 3], [3, 2, 1, 0]]
    assert len(search(path(0, 2), "--report", "first")) == 3 + 1


def test_meanings_and_the_reverse_question(search):
    def graphs(*flags):
        return [row["graph"] for row in search(*flags)[:-1]]

    assert graphs(path(0, 3), "--match", "induced") == ["line"]
    assert graphs(path(0, 2), "--match", "exact") == ["edge"]
    assert graphs(path(0, 5), "--contained") == ["edge", "line"]


def test_patterns_are_answered_in_order_and_a_bad_one_alone_fails(search):
    rows = search(clique(7, 3) + "t # 8\nv 0\ne 0 1\n" + clique(9, 4), exit_code=3)
    assert [(row["pattern"], row.get("graphs")) for row in rows] == [(0, None), (0, 1), (2, 0)]
    assert search("t # 0\n", exit_code=1) == []


def test_a_limit_is_no_failure(search):
    (summary,) = search(path(0, 2), "--limit", 2, "--summary")
    assert (summary["status"], summary["graphs"]) == ("limit", 2)
    (summary,) = search(path(0, 2), "--report", "all", "--limit-per-graph", 3, "--summary")
    assert (summary["status"], summary["mappings"]) == ("limit", 2 + 3 + 3)


def test_a_deadline_and_an_overflow_say_so(cli, write):
    cli.run("ingest", "c", write("f", clique("k", 60)))
    counting = ("search", "c", "--report", "count", "--patterns")
    rows = cli.rows(*counting, write("p", path(0, 10)), "--timeout", 0.1, exit_code=3)
    assert rows[-1]["status"] == "deadline"
    hit, summary = cli.rows(*counting, write("p", star(0, 30)))
    assert hit["overflow"] and summary["overflow"] and hit["count"] == 2**64 - 1
    assert ">18446744073709551615" in cli.run(*counting, write("p", star(0, 30))).stdout


def test_tables_and_csv_keep_ids_as_text(cli, write):
    cli.run("ingest", "c", write("f", path("=1+1", 2) + path("a,\x1b[31m", 2)))
    arguments = ("search", "c", "--patterns", write("p", path(0, 2)), "--report", "count")
    assert cli.run(*arguments, "--output", "csv").stdout == (
        'pattern,graph,count\n0,\'=1+1,2\n0,"a,\x1b[31m",2\n'
    )
    table = cli.run(*arguments)
    assert table.stdout.splitlines()[2].split() == ["0", "a,\\x1b[31m", "2"]
    assert table.stderr.startswith("2 graphs, 4 mappings in ")


def test_match_stores_nothing(tmp_path, write, monkeypatch):
    monkeypatch.chdir(tmp_path)
    rows = Cli().rows(
        "match", write("p", path(0, 3)), write("g", clique(5, 3)), "--report", "count"
    )
    assert rows[0] == {"pattern": 0, "graph": "5", "count": 6}
    assert sorted(file.name for file in tmp_path.iterdir()) == ["g", "p"]


@pytest.mark.parametrize(
    "arguments",
    [
        (),
        ("serach",),
        ("search", "c"),
        ("search", "c", "--patterns", "p", "--limit", "-1"),
        ("search", "c", "--patterns", "p", "--timeout", "nan"),
        ("search", "c", "--patterns", "p", "--report", "some"),
        ("search", "c", "--smiles", "C", "--with", "caf\udce9"),
        ("search", "c", "--smiles", "C", "--pattern", "(a)"),
        ("ingest", "c", "f", "--replace", "--skip-existing"),
        ("list", "--db", "d", "--server", "127.0.0.1:1"),
    ],
)
def test_wrong_usage(arguments):
    assert Cli().run(*arguments, exit_code=2).stdout == ""


def test_readers_work_beside_a_server_but_a_second_writer_does_not(tmp_path, write):
    embedded, file = Cli(("--db", tmp_path / "db")), write("f", path("a", 2))
    with serving(tmp_path / "db") as server:
        server.cli.run("ingest", "c", file)
        command = embedded.command("search", "c", "--patterns", file, "--output", "csv")
        readers = [subprocess.Popen(command, stdout=subprocess.PIPE) for _ in range(4)]
        assert [reader.communicate()[0] for reader in readers] == [b"pattern,graph\n0,a\n"] * 4
        assert "--server" in embedded.run("ingest", "d", file, exit_code=1).stderr
        taken = Cli(("--db", tmp_path / "other")).run(
            "serve", "--listen", server.address, exit_code=1
        )
        assert "cannot listen" in taken.stderr
    assert (
        f"server at {server.address} is unavailable" in server.cli.run("list", exit_code=1).stderr
    )
