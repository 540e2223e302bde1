import pytest

from support.harness import Cli, expected_graphs_and_id_sums, graphs_and_id_sums, serving


@pytest.fixture(scope="module")
def database(data, tmp_path_factory):
    folder = tmp_path_factory.mktemp("aids") / "db"
    Cli(("--db", folder)).run("ingest", "aids", data / "aids/mygraphdb.data")
    return folder


@pytest.fixture(scope="module", params=["embedded", "remote"])
def cli(request, database):
    if request.param == "embedded":
        yield Cli(("--db", database))
    else:
        with serving(database, "--threads", 2) as server:
            yield server.cli


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("index", [(), ("--no-index",)], ids=["index", "no-index"])
@pytest.mark.parametrize("name", ["Q4", "Q8", "Q12", "Q16", "Q20", "Q24"])
def test_every_pattern(data, cli, name, index, threads):
    patterns = data / f"aids/{name}.my"
    rows = cli.rows("search", "aids", "--patterns", patterns, "--threads", threads, *index)
    expected = expected_graphs_and_id_sums(data / f"aids/{name}.expected.tsv")
    assert len(expected) == 1000
    assert graphs_and_id_sums(rows) == expected
