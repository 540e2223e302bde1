from collections import Counter

import pytest

from support.harness import Cli


def generate(*arguments, cli=None):
    """Each graph as its vertex lines and its edges."""
    graphs = []
    for line in (cli or Cli()).run("generate", *arguments).stdout.splitlines():
        keyword, *fields = line.split()
        if keyword == "t":
            graphs.append(([], []))
        else:
            graphs[-1][keyword == "e"].append(tuple(fields))
    return graphs


def degrees(edges):
    return Counter(end for edge in edges for end in edge[:2])


def is_simple(edges):
    return len({frozenset(edge[:2]) for edge in edges if edge[0] != edge[1]}) == len(edges)


def is_connected(vertices, edges):
    reached = {vertices[0][0]}
    for _ in vertices:
        reached |= {end for edge in edges if reached & set(edge[:2]) for end in edge[:2]}
    return len(reached) == len(vertices)


def test_a_seed_fixes_the_graphs():
    flags = ("random", "--vertices", 30, "--density", 0.2, "--count", 2)
    first, second = generate(*flags, "--seed", 5)
    assert first != second
    assert generate(*flags, "--seed", 5) == [first, second]
    assert generate(*flags, "--seed", 6)[0] != first


@pytest.mark.parametrize(
    ("flags", "expected"),
    [((0.3,), 234), ((0.3, "--directed"), 468), ((0,), 39), ((1,), 780)],
)
def test_random_graphs_are_connected_at_their_density(flags, expected):
    [(vertices, edges)] = generate("random", "--vertices", 40, "--density", *flags)
    assert (len(vertices), len(set(edges))) == (40, expected)
    assert is_connected(vertices, edges)


def test_an_irregular_mesh_adds_to_the_regular_one():
    [(vertices, regular)] = generate("mesh", "--sides", "3x4x5")
    assert (len(vertices), len(regular)) == (60, 2 * 20 + 3 * 15 + 4 * 12)
    assert Counter(degrees(regular).values())[6] == 1 * 2 * 3
    [(_, irregular)] = generate("mesh", "--sides", "3x4x5", "--irregular", 0.2)
    assert len(set(irregular) - set(regular)) == len(irregular) - len(regular) == 12
    assert is_simple(irregular)


@pytest.mark.parametrize(("size", "degree"), [(50, 4), (20, 3), (8, 7)])
def test_regular_graphs(size, degree):
    [(_, edges)] = generate("regular", "--vertices", size, "--degree", degree)
    assert list(degrees(edges).values()) == [degree] * size
    assert is_simple(edges)


def test_bounded_valence():
    flags = ("bounded-valence", "--vertices", 100, "--degree", 6)
    [(_, edges)] = generate(*flags)
    assert max(degrees(edges).values()) == 6
    assert len(edges) > 290
    [(_, moved)] = generate(*flags, "--irregular", 0.1)
    assert len(moved) == len(edges)
    assert max(degrees(moved).values()) > 6
    assert is_simple(edges)
    assert is_simple(moved)


def test_labels():
    [(vertices, edges)] = generate(
        "mesh", "--sides", "9x9", "--vertex-labels", 3, "--edge-labels", 2
    )
    assert {label for _, label in vertices} == {"0", "1", "2"}
    assert {label for _, _, label in edges} == {"0", "1"}


@pytest.mark.parametrize(("unit", "meaning"), [("--vertices", "induced"), ("--edges", "subgraph")])
@pytest.mark.parametrize("source", ["--from", "--collection"])
def test_cut_patterns_occur_in_their_source(tmp_path, source, unit, meaning):
    cli = Cli(("--db", tmp_path / "db"))
    graphs, patterns = tmp_path / "graphs.txt", tmp_path / "patterns.txt"
    flags = ("--vertices", 20, "--density", 0.1, "--vertex-labels", 9, "--count", 3, "--directed")
    graphs.write_text(cli.run("generate", "random", *flags).stdout + "t # tiny\nv 0\n")
    cli.run("ingest", "graphs", graphs, "--directed")

    origin = (graphs, "--directed") if source == "--from" else ("graphs",)
    arguments = ("patterns", source, *origin, unit, 7, "--count", 12)
    for vertices, edges in generate(*arguments, cli=cli):
        assert len(vertices if unit == "--vertices" else edges) == 7
        assert is_connected(vertices, edges)
    patterns.write_text(cli.run("generate", *arguments).stdout)
    rows = cli.rows("search", "graphs", "--patterns", patterns, "--match", meaning)
    assert len({row["pattern"] for row in rows if "graph" in row}) == 12
    assert {row["graph"] for row in rows if "graph" in row} == {"0", "1", "2"}


@pytest.mark.parametrize(
    ("arguments", "exit_code", "message"),
    [
        ("random --vertices 5", 2, "random needs --density"),
        ("mesh --sides 3x3 --degree 2", 2, "mesh does not take --degree"),
        ("mesh --sides 3x", 2, "not a size like"),
        ("mesh --sides 3 --format lad", 2, "the output is t/v/e"),
        ("patterns --from - --vertices 2 --edges 2", 2, "either --vertices or --edges"),
        ("patterns --from - --vertices 3", 1, "no graph has a connected piece of 3 vertices"),
        ("random --vertices 5 --density 2", 1, "from 0 to 1"),
        ("random --vertices 1000000 --density 0.5", 1, "at most 20000000"),
        ("mesh --sides 99999999999x99999999999", 1, "at most 20000000"),
        ("mesh --sides 2x2 --irregular 9", 1, "no room"),
        ("regular --vertices 5 --degree 3", 1, "must be even"),
        ("bounded-valence --vertices 5 --degree 5", 1, "can have 5 neighbours"),
    ],
)
def test_refusals(arguments, exit_code, message):
    done = Cli().run("generate", *arguments.split(), exit_code=exit_code, stdin="0-[1]\n1-[]\n2-[]")
    assert message in done.stderr
    assert not done.stdout
