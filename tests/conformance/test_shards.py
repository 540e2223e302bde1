"""295,916 molecules in 8 shards answer as one server does, though workers are killed."""

from concurrent.futures import ThreadPoolExecutor

import pytest

import graphsieve
import graphsieve.dask
from support.harness import wait_until
from support.python_client import cluster, is_busy, kill_worker_of, servers_of
from support.sharded import answer

pytestmark = pytest.mark.filterwarnings("ignore::graphsieve.GraphsieveWarning")


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    with cluster(2, tmp_path_factory.mktemp("dask")) as client:
        yield client


@pytest.fixture(scope="module")
def both(data, client, tmp_path_factory):
    """The shards are built with a worker killed while it is on its second."""
    molecules, folder = data / "molecules/large.smi.gz", tmp_path_factory.mktemp("shards")
    with graphsieve.open() as db, graphsieve.dask.collection(folder, client=client) as many:
        with ThreadPoolExecutor() as pool:
            build = pool.submit(many.ingest, molecules, shards=8)
            wait_until(lambda: len(list(folder.glob("building/*/*.ids"))) >= 2, 600)
            wait_until(lambda: len(servers_of(folder)) == 2 and is_busy(folder))
            kill_worker_of(servers_of(folder)[0], client)
            assert not (folder / "manifest.json").exists()
        one = db.collection("large")
        assert build.result() == one.ingest(molecules)
        yield one, many


def queries(data, name, step):
    lines = (data / "molecules" / name).read_text().splitlines()
    return [line.split()[0] for line in lines[::step]]


def test_every_molecule_is_there_once_and_in_order(both):
    one, many = both
    assert len(many.shards()) == 8 and many.info().graphs == 295_916
    stored = sum(file.stat().st_size for shard in many.shards() for file in shard.glob("data/*"))
    assert stored < 1.5 * many.info().search_bytes
    assert answer(many.search(smarts="*")) == answer(one.search(smarts="*"))


@pytest.mark.parametrize(
    ("form", "file", "step", "options"),
    [
        ("smiles", "queries.smi", 1, {"summary_only": True}),
        ("smiles", "queries.smi", 10, {}),
        ("smarts", "queries.smarts", 20, {"report": "count", "unique": True, "limit": 45_000}),
        ("smarts", "queries.smarts", 5, {"report": "count", "limit": 100}),
    ],
)
def test_searches(data, both, form, file, step, options):
    one, many = both
    query = {form: queries(data, file, step), **options}
    expected = answer(one.search(**query))
    assert sum(graphs for _, graphs, *_ in expected[1]) > 1000
    assert answer(many.search(**query)) == expected


def test_rankings(data, both):
    one, many = both
    query = {"smiles": queries(data, "queries.smi", 100), "top": 20, "timeout": None}
    expected = answer(one.similar(**query), with_mappings=False)
    assert answer(many.similar(**query), with_mappings=False) == expected


def test_a_worker_killed_in_the_middle_of_a_query(data, both, client):
    one, many = both
    folder = many.shards()[0].parent
    query = {"smarts": queries(data, "queries.smarts", 4), "report": "count", "limit": 2000}
    client.wait_for_workers(2, timeout=300)
    many.search(smiles="C", summary_only=True).summaries  # noqa: B018
    with ThreadPoolExecutor() as pool:
        found = pool.submit(answer, many.search(**query))
        wait_until(lambda: any(client.processing().values()))
        kill_worker_of(servers_of(folder)[0], client)
        assert not found.done()
    assert found.result() == answer(one.search(**query))
