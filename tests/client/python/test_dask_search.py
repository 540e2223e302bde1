"""Shards answer as one server does."""

import gc
import itertools
import os
import shutil
from concurrent.futures import ThreadPoolExecutor

import networkx as nx
import pandas as pd
import psutil
import pytest

import graphsieve
import graphsieve.dask
from support.harness import wait_until
from support.python_client import is_busy, kill_worker_of, servers_of
from support.random_networks import ENDLESS, random_networks
from support.sharded import answer

pytestmark = pytest.mark.filterwarnings("ignore::graphsieve.GraphsieveWarning")


def table_of(graphs):
    return pd.DataFrame({"graph": pd.Series(graphs, dtype=object), "row": range(len(graphs))})


@pytest.fixture(scope="module", params=[False, True], ids=["undirected", "directed"])
def both(request, shared_client, tmp_path_factory):
    table = table_of(random_networks(6, 80, request.param, is_pattern=False))
    folder = tmp_path_factory.mktemp("both")
    with graphsieve.open() as db, graphsieve.dask.collection(folder, client=shared_client) as many:
        db.collection("c").ingest(table)
        many.ingest(table, shards=4)
        yield db.collection("c"), many, random_networks(7, 16, request.param, is_pattern=True)


@pytest.mark.parametrize("report", ["graphs", "first", "count", "all"])
def test_matches(both, report):
    one, many, patterns = both
    for limit, per_graph, summary_only in itertools.product([None, 1, 20, 33], [None, 2], [0, 1]):
        options = {"report": report, "limit": limit, "limit_per_graph": per_graph}
        options |= {"summary_only": bool(summary_only), "properties": "row"}
        is_whole = report == "all" and not per_graph
        expected = answer(one.search(patterns, **options), with_mappings=is_whole)
        assert answer(many.search(patterns, **options), with_mappings=is_whole) == expected, options


def test_more_patterns_than_a_task_takes_and_an_invalid_one(both):
    one, many, patterns = both
    patterns = [*patterns * 5, "(", *patterns * 4]
    for options in ({"match": "induced", "unique": True, "report": "count"}, {"limit": 3}):
        expected = answer(one.search(patterns, skip_invalid=True, **options))
        assert answer(many.search(patterns, skip_invalid=True, **options)) == expected
    with pytest.raises(graphsieve.InvalidInputError, match="pattern 80: "):
        list(many.search(patterns))
    with pytest.raises(graphsieve.InvalidInputError, match="stereo"):
        list(many.search("()", stereo=True))


@pytest.mark.parametrize(
    "options",
    [
        {"top": 1},
        {"top": 7, "maximize": "edges", "connected": True},
        {"top": 30, "summary_only": True},
        {"top": None, "min_similarity": 0.4},
    ],
)
def test_rankings_and_their_ties(both, options):
    one, many, queries = both
    expected = answer(one.similar(queries, **options), with_mappings=False)
    assert answer(many.similar(queries, **options), with_mappings=False) == expected


def test_get_and_info(both):
    one, many, _ = both
    assert nx.utils.graphs_equal(many.get(79).to_networkx(), one.get(79).to_networkx())
    assert (many.info().graphs, many.info().edges) == (80, one.info().edges)
    with pytest.raises(graphsieve.NotFoundError):
        many.get(80)


def test_mappings_that_span_batches_and_counts_beyond_64_bits(collection, sharded):
    table = table_of([nx.star_graph(leaves) for leaves in (3, 150, 3, 150, 610, 610)])
    collection.ingest(table)
    sharded.ingest(table, shards=2)
    for pattern, options in [
        (nx.star_graph(2), {"report": "all", "limit": 4}),
        (nx.star_graph(7), {"report": "count"}),
        (nx.star_graph(8), {"report": "count", "limit": 3}),
    ]:
        expected = answer(collection.search(pattern, **options))
        assert answer(sharded.search(pattern, **options)) == expected
    assert expected[1] == [("limit", 3, 2**64 - 1, True)]


def test_a_graph_too_large_for_its_own_shard_to_rule_out(collection, sharded):
    table = table_of([nx.path_graph(3), nx.path_graph(1100)])
    collection.ingest(table)
    sharded.ingest(table, shards=2)
    for target in (collection, sharded):
        assert [hit.graph for hit in target.similar(nx.path_graph(3), top=1)] == ["0"]
        with pytest.raises(graphsieve.InvalidInputError, match="1024|1,024"):
            list(target.similar(nx.path_graph(3), top=2))


def test_a_label_that_some_shard_has_gets_no_hint(sharded, write):
    sharded.ingest(write("a.txt", "t # a\nv 0 Ann\nt # b\nv 0 Bob\n"), shards=2)
    known, unknown = sharded.search(["(:Bob)", "(:Nobody)"]).summaries
    assert known.hints == () and 'no vertex has the label "Nobody"' in unknown.hints[0]


def test_hits_come_as_shards_finish_and_what_is_not_needed_stops(sharded, tmp_path):
    sharded.ingest(table_of([nx.path_graph(13), nx.complete_graph(60)]), shards=2)
    assert sharded.search("()").summary.graphs == 2
    warm = {server.pid for server in servers_of(tmp_path)}
    results = sharded.search(**ENDLESS)
    assert next(results).count == 2
    wait_until(lambda: is_busy(tmp_path))
    gc.disable()
    try:
        del results
        wait_until(lambda: not is_busy(tmp_path), 10)
    finally:
        gc.enable()

    results = sharded.search(**ENDLESS)
    with ThreadPoolExecutor() as pool:
        reading = pool.submit(list, results)
        wait_until(lambda: is_busy(tmp_path))
        results.close()
        assert "closed before its end" in str(reading.exception(30))

    limited = sharded.search(**ENDLESS, limit=1)
    assert limited.summary.status == "limit"
    # Each worker has one thread, so this waits for the tasks above.
    with pytest.warns(graphsieve.DeadlineWarning):
        assert sharded.search(**ENDLESS, timeout=0.3).summary.status == "deadline"
    assert warm <= {server.pid for server in servers_of(tmp_path)}
    sharded.close()
    wait_until(lambda: not servers_of(tmp_path), 10)


@pytest.mark.parametrize("harm", ["removed", "emptied", "changed", "swapped"])
def test_a_shard_that_cannot_be_read_is_an_error(sharded, write, harm):
    sharded.ingest(write("a.smi", "C\nCC\nCCC\nCCCC\n"), shards=2)
    shard = sharded.shards()[1]
    if harm == "changed":
        with graphsieve.open(shard) as db:
            assert db.collection("shard").delete("3") == 1
    elif harm == "swapped":
        shutil.rmtree(shard)
        shutil.copytree(sharded.shards()[0], shard)
    else:
        shutil.rmtree(shard if harm == "removed" else shard / "data")
    for results in (sharded.search(smiles="C"), sharded.similar(smiles="CC")):
        with pytest.raises(graphsieve.DataLossError, match=f"cannot read the shard {shard}"):
            list(results)


def test_a_lost_server_or_worker_changes_no_answer(sharded, client, tmp_path):
    sharded.ingest(table_of([nx.path_graph(13), nx.complete_graph(60)]), shards=2)
    assert sharded.search("()").summary.graphs == 2
    for server in servers_of(tmp_path):
        shell = server.parent()
        server.kill()
        wait_until(lambda shell=shell: shell.status() == psutil.STATUS_ZOMBIE)
    assert sharded.search("()").summary.graphs == 2

    results = sharded.search(**ENDLESS, timeout=2)
    assert next(results).count == 2
    wait_until(lambda: is_busy(sharded.shards()[1]))
    (server,) = servers_of(sharded.shards()[1])
    kill_worker_of(server, client)
    assert (results.summary.status, results.summary.graphs) == ("deadline", 2)
    wait_until(lambda: not server.is_running(), 10)


def test_the_cluster_listens_on_loopback_alone(client):
    processes = map(psutil.Process, [os.getpid(), *client.run(os.getpid).values()])
    sockets = [one for process in processes for one in process.net_connections()]
    assert {one.laddr.ip for one in sockets if one.status == "LISTEN"} == {"127.0.0.1"}
