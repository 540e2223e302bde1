"""The space of deleted, replaced and dropped graphs comes back by itself."""

from support.harness import Cli, wait_until
from support.keeping import random_paths, size_of

GRAPHS = 6000
# A manifest, options and the tables' indexes.
OVERHEAD = 150_000


def fresh_size(folder, file):
    Cli(("--db", folder)).run("ingest", "c", file)
    return size_of(folder)


def expect_at_most(cli, folder, size):
    """An embedded command is done when it ends. A server takes a moment."""
    if "--server" in cli.location:
        wait_until(lambda: size_of(folder) <= size + OVERHEAD)
    assert size_of(folder) <= size + OVERHEAD


def test_replaced_and_deleted_graphs(cli, write, tmp_path):
    file = write("f.txt", random_paths(range(GRAPHS), 20))
    whole = fresh_size(tmp_path / "fresh", file)
    assert whole > 10 * OVERHEAD
    for _ in range(2):
        cli.run("ingest", "c", file, "--replace")
    expect_at_most(cli, tmp_path / "db", 1.15 * whole)
    # Scattered, and a few at a time.
    for remainder in range(4):
        cli.run("delete", "c", *range(remainder, GRAPHS, 6))
    rest = fresh_size(tmp_path / "rest", write("rest.txt", cli.run("export", "c").stdout))
    assert rest < 0.6 * whole
    expect_at_most(cli, tmp_path / "db", 1.5 * rest)
    cli.run("delete", "c", *(n for n in range(GRAPHS) if n % 6 >= 4))
    expect_at_most(cli, tmp_path / "db", 0)
    cli.run("check")


def test_a_large_graph_among_small_ones_and_a_dropped_collection(cli, write, tmp_path):
    small = write("small.txt", random_paths(range(100), 3))
    cli.run("ingest", "c", write("f.txt", small.read_text() + random_paths(["large"], 50_000)))
    assert size_of(tmp_path / "db") > 5 * OVERHEAD
    cli.run("delete", "c", "large")
    expect_at_most(cli, tmp_path / "db", 0)

    cli.run("ingest", "d", write("f.txt", random_paths(range(GRAPHS), 20)))
    assert size_of(tmp_path / "db") > 10 * OVERHEAD
    cli.run("drop", "d")
    expect_at_most(cli, tmp_path / "db", 0)
    assert cli.run("export", "c").stdout == small.read_text()
