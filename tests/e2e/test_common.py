import json
import random
import subprocess
from fractions import Fraction

import pytest

from support.common import PlainGraph, fault_in
from support.harness import Cli, serving

ASPIRIN = "CC(=O)Oc1ccccc1C(=O)O"


def random_graph(rng, name, size, edge_count, labels="CCNO", is_plain=True):
    ends = {tuple(sorted(rng.sample(range(size), 2))) for _ in range(edge_count)}
    edges = [(*rng.sample(pair, 2), rng.choice(labels)) for pair in sorted(ends)]
    if not is_plain:
        edges += [(0, 0, "loop"), (edges[0][0], edges[0][1], "second")]
    return PlainGraph(str(name), rng.choices(labels, k=size), edges)


def saved(path, *graphs):
    path.write_text("".join(graph.text() for graph in graphs))
    return path


def hits_of(rows):
    return [row for row in rows if "graph" in row]


def molecule_hit(a, b, *flags):
    hit, summary = Cli().rows("mcs", "--smiles", a, "--smiles", b, *flags)
    assert summary["status"] == "complete"
    return hit


@pytest.fixture
def hopeless(tmp_path):
    rng = random.Random(1)
    graphs = [random_graph(rng, name, 90, 900, labels="x") for name in "ab"]
    return graphs, [saved(tmp_path / f"{graph.name}.txt", graph) for graph in graphs]


@pytest.mark.parametrize(
    ("a", "b", "flags", "size", "smarts"),
    [
        ("C", "CO", (), 0, "[#6]"),
        ("C", "CO", ("--maximize", "vertices"), 1, "[#6]"),
        ("CCC", "CCO", (), 1, "[#6]-[#6]"),
        ("N", "O", (), 0, ""),
        ("C1CC1", "CC(C)C", (), 2, None),
        ("c1ccccc1", "C1CCCCC1", (), 0, "[#6]"),
        ("ClCSC#N", "ClCOC#N", ("--disconnected",), 2, "[#17]-[#6].[#6]#[#7]"),
        ("C1CCCCC1", "CCCCCC", (), 5, None),
        ("C1CCCCC1", "CCCCCC", ("--ring-matches-ring",), 0, "[#6]"),
        ("OC1CCCCC1", "OC1CCCC1", ("--ring-matches-ring",), 5, None),
        ("OC1CCCCC1", "OC1CCCC1", ("--complete-rings",), 1, "[#8]-;!@[#6]"),
        ("c1ccc2ccccc2c1", "Cc1ccccc1", ("--complete-rings",), 6, None),
    ],
)
def test_molecules(a, b, flags, size, smarts):
    hit = molecule_hit(a, b, *flags)
    assert hit["size"] == hit["upper_bound"] == molecule_hit(b, a, *flags)["size"] == size
    assert smarts is None or hit["smarts"] == smarts


@pytest.mark.parametrize("flags", [(), ("--complete-rings",), ("--disconnected",)])
def test_the_smarts_matches_both_molecules(tmp_path, flags):
    pair = ["CN1CCC23c4c5ccc(O)c4OC2C(O)C=CC3C1C5", "COc1ccc2CC3N(C)CCC45C(Oc1c24)C(=O)CCC35O"]
    hit = molecule_hit(*pair, *flags)
    assert hit["smarts"].count("[") == len(hit["pairs"]) > 15
    file = tmp_path / "pair.smi"
    file.write_text("\n".join(pair))
    assert len(hits_of(Cli().rows("match", "--smarts", hit["smarts"], file))) == 2


@pytest.mark.parametrize("is_plain", [True, False], ids=["plain", "loops-and-parallels"])
@pytest.mark.parametrize("direction", ["--directed", "--undirected"])
def test_a_ranking_equals_sorting_every_pair(tmp_path, direction, is_plain):
    rng = random.Random(2)
    sizes = [rng.randint(3, 11) for _ in range(303)]
    graphs = [random_graph(rng, i, n, n + 2, is_plain=is_plain) for i, n in enumerate(sizes)]
    queries = [graphs.pop(), graphs.pop(), random_graph(rng, "q", 8, 12, is_plain=False)]
    cli = Cli(("--db", tmp_path / "db"))
    cli.run("ingest", "c", saved(tmp_path / "1.txt", *graphs[:200]), direction)
    cli.run("ingest", "c", saved(tmp_path / "2.txt", *graphs[200:]), direction)
    cli.run("delete", "c", "7")
    file = saved(tmp_path / "queries.txt", *queries)

    for measure in ("vertices", "edges"):
        for pieces in ("--connected", "--disconnected"):
            search = ("similar", "c", "--patterns", file, "--maximize", measure, pieces, direction)
            every = hits_of(cli.rows(*search, "--top", 0, "--no-index"))
            assert len(every) == 3 * 300
            keys = []
            for hit in every:
                pair = queries[hit["pattern"]], graphs[int(hit["graph"])]
                induced, directed = measure == "vertices", direction == "--directed"
                assert fault_in(hit, *pair, induced=induced, directed=directed) == ""
                larger = max(len(g.labels if induced else g.edges) for g in pair)
                assert hit["similarity"] == hit["size"] / larger
                keys.append((hit["pattern"], -Fraction(hit["size"], larger), int(hit["graph"])))
            assert keys == sorted(keys)

            top = [hit for i, hit in enumerate(every) if i % 300 < 10]
            for threads in (1, 2):
                assert hits_of(cli.rows(*search, "--threads", threads)) == top
            close = [hit for hit in every if hit["similarity"] >= 0.4]
            assert hits_of(cli.rows(*search, "--top", 0, "--min-similarity", 0.4)) == close


@pytest.mark.parametrize("measure", ["vertices", "edges"])
def test_the_index_rules_out_graphs_with_the_same_parts_in_another_order(tmp_path, measure):
    def chain(name, labels):
        return PlainGraph(name, list(labels), [(i, i + 1, "x") for i in range(len(labels) - 1)])

    # Their labels, degrees and labelled edges are the query's.
    graphs = [chain(str(i), "ACABAB"[::-1] if i == 50 else "ABACAB") for i in range(51)]
    query = saved(tmp_path / "query.txt", chain("q", "ACABAB"))
    flags = ("--patterns", query, "--connected", "--maximize", measure, "--threads", 1)
    cli = Cli(("--db", tmp_path / "db"))
    cli.run("ingest", "c", saved(tmp_path / "graphs.txt", *graphs))
    hit, summary = cli.rows("similar", "c", "--top", 1, *flags)
    assert (hit["graph"], hit["similarity"], summary["candidates"]) == ("50", 1, 1)


def test_threads_never_change_the_answer_on_hard_pairs(tmp_path):
    rng = random.Random(3)
    graphs = [random_graph(rng, i, 24, 75, labels="x") for i in range(5)]
    query, rest = saved(tmp_path / "q.txt", graphs[0]), saved(tmp_path / "g.txt", *graphs[1:])
    cli = Cli(("--db", tmp_path / "db"))
    cli.run("ingest", "c", rest)
    top = hits_of(cli.rows("similar", "c", "--patterns", query, "--top", 2, "--threads", 1))
    assert top == hits_of(cli.rows("mcs", query, rest, "--threads", 2))[:2]
    other = saved(tmp_path / "other.txt", graphs[1])
    one, two = (cli.rows("mcs", query, other, "--threads", threads) for threads in (1, 2))
    assert one[0] == two[0]
    assert one[1]["nodes"] > 300_000


@pytest.mark.parametrize(
    "flags", [(), ("--algorithm", "ilyashenko"), ("--maximize", "edges", "--connected")]
)
@pytest.mark.parametrize("seconds", [1e-9, 0.3])
def test_a_deadline_gives_the_best_so_far(hopeless, flags, seconds):
    graphs, files = hopeless
    hit, summary = Cli().rows("mcs", *files, "--timeout", seconds, *flags, exit_code=3)
    assert (summary["status"], summary["proven"]) == ("deadline", False)
    assert fault_in(hit, *graphs, induced="edges" not in flags) == ""
    assert hit["size"] < hit["upper_bound"]
    assert hit["size"] > 5 or seconds < 0.1


def test_improvements_stream_and_a_cancelled_call_frees_the_server(tmp_path, hopeless):
    graphs, files = hopeless
    with serving(tmp_path / "db", "--threads", 1) as server:
        command = server.cli.command("mcs", *files, "--improvements", "--output", "jsonl")
        with subprocess.Popen(command, stdout=subprocess.PIPE) as client:
            first = json.loads(client.stdout.readline())
            client.kill()
        assert first["improvement"]
        assert fault_in(first, *graphs) == ""
        assert server.cli.rows("mcs", "--smiles", "CCC", "--smiles", "CCO")[0]["size"] == 1


def test_a_hopeless_pair_does_not_hide_the_easy_ones(tmp_path, hopeless):
    graphs, files = hopeless
    cli = Cli(("--db", tmp_path / "db"))
    easy = PlainGraph("easy", ["x", "x"], [(0, 1, "x")])
    cli.run("ingest", "c", saved(tmp_path / "c.txt", graphs[1], easy))
    search = ("similar", "c", "--patterns", files[0], "--timeout", 1, "--threads", 1)
    hard, small, summary = cli.rows(*search, exit_code=3)
    assert hard["size"] < hard["upper_bound"]
    assert (small["graph"], small["size"], small["upper_bound"]) == ("easy", 2, 2)
    assert summary["status"] == "deadline"


def test_a_graph_too_large_is_refused_unless_a_bound_rules_it_out(tmp_path):
    small, huge = PlainGraph("small", ["x"] * 3), PlainGraph("huge", ["x"] * 2000)
    cli = Cli(("--db", tmp_path / "db"))
    cli.run("ingest", "c", saved(tmp_path / "c.txt", huge, small))
    search = ("similar", "c", "--patterns", saved(tmp_path / "q.txt", small))
    assert [hit["graph"] for hit in hits_of(cli.rows(*search, "--top", 1))] == ["small"]
    assert 'graph "huge" has 2000 vertices' in cli.run(*search, exit_code=1).stderr


def test_similar_molecules_in_a_table(tmp_path):
    file = tmp_path / "drugs.smi"
    file.write_text(f"CCO ethanol\nOc1ccccc1C(=O)O salicylic\n{ASPIRIN} aspirin\n")
    cli = Cli(("--db", tmp_path / "db"))
    cli.run("ingest", "drugs", file)
    done = cli.run("similar", "drugs", "--smiles", ASPIRIN, "--top", 2)
    assert [line.split() for line in done.stdout.splitlines()[1:]] == [
        ["0", "aspirin", "13", "13", "1.000", ASPIRIN],
        ["0", "salicylic", "10", "10", "0.769", "Oc1ccccc1C(=O)O"],
    ]
    assert "proven" in done.stderr
    rows = cli.rows("similar", "drugs", "--smiles", "C(", "--smiles", "CO", exit_code=3)
    assert {row["pattern"] for row in rows} == {1}
    assert "default: 30" in cli.run("similar", "--help").stdout


@pytest.mark.parametrize(
    ("flags", "exit_code", "words"),
    [
        (("--algorithm", "ilyashenko"), 1, "--maximize vertices"),
        (("--maximize", "vertices", "--complete-rings"), 1, "--maximize edges"),
        (("--connected", "--disconnected"), 2, "--connected"),
        (("--smiles", "N"), 2, "give two files"),
    ],
)
def test_what_cannot_be_had_is_refused(flags, exit_code, words):
    done = Cli().run("mcs", "--smiles", "C", "--smiles", "CO", *flags, exit_code=exit_code)
    assert words in done.stderr
