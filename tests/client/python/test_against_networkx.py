"""Every answer on seeded random graphs is the one that NetworkX's matcher gives."""

from collections import Counter, defaultdict

import networkx as nx
import pytest
from networkx.algorithms import isomorphism

from support.random_networks import random_networks

pytestmark = pytest.mark.filterwarnings("ignore::graphsieve.GraphsieveWarning")


def node_fits(found, wanted):
    return "label" not in wanted or wanted["label"] == found.get("label")


def bundle_fits(found, wanted):
    def labels(bundle):
        return Counter(edge["label"] for edge in bundle.values() if "label" in edge)

    return len(wanted) <= len(found) and labels(wanted) <= labels(found)


def networkx_mappings(pattern, graph, match):
    sort = isomorphism.MultiDiGraphMatcher if graph.is_directed() else isomorphism.MultiGraphMatcher
    matcher = sort(graph, pattern, node_match=node_fits, edge_match=bundle_fits)
    if match == "exact" and len(graph) != len(pattern):
        return []
    is_induced = match != "subgraph"
    found = (
        matcher.subgraph_isomorphisms_iter()
        if is_induced
        else matcher.subgraph_monomorphisms_iter()
    )
    return [frozenset((node, image) for image, node in one.items()) for one in found]


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("match", ["subgraph", "induced", "exact"])
def test_every_report(db, collection, directed, match):
    graphs = random_networks(1, 30, directed, is_pattern=False)
    patterns = random_networks(2, 30, directed, is_pattern=True)
    patterns += [nx.relabel_nodes(graph, lambda node: (node,)) for graph in graphs[:8]]
    assert any(nx.number_of_selfloops(pattern) for pattern in patterns)
    assert any(not nx.is_connected(nx.Graph(pattern)) for pattern in patterns)
    assert any(nx.Graph(pattern).size() < pattern.size() for pattern in patterns)
    expected = {
        (number, str(position)): Counter(mappings)
        for number, pattern in enumerate(patterns)
        for position, graph in enumerate(graphs)
        if (mappings := networkx_mappings(pattern, graph, match))
    }
    assert len(expected) >= 8
    collection.ingest(graphs)

    def search(report):
        return collection.search(patterns, match=match, report=report)

    for results in (search("all"), db.match(patterns, graphs, match=match, report="all")):
        found = defaultdict(Counter)
        for hit in results:
            found[hit.pattern, hit.graph][frozenset(hit.mapping.items())] += 1
            nodes = list(graphs[int(hit.graph)])
            assert [nodes[at] for at in hit.positions] == list(hit.mapping.values())
        assert found == expected
    assert [(hit.pattern, hit.graph) for hit in search("graphs")] == list(expected)
    assert [hit.count for hit in search("count")] == [one.total() for one in expected.values()]
    for hit, mappings in zip(search("first"), expected.values(), strict=True):
        assert frozenset(hit.mapping.items()) in mappings


@pytest.mark.parametrize("directed", [False, True])
def test_contained_maps_the_stored_graph_into_the_query(collection, directed):
    stored = random_networks(3, 30, directed, is_pattern=True)
    queries = random_networks(4, 15, directed, is_pattern=False)
    collection.ingest(stored)
    hits = collection.search(queries, contained=True, report="all")
    found = Counter((hit.pattern, int(hit.graph), frozenset(hit.mapping.items())) for hit in hits)
    assert found and found == Counter(
        (number, position, mapping)
        for number, query in enumerate(queries)
        for position, graph in enumerate(stored)
        for mapping in networkx_mappings(graph, query, "subgraph")
    )


@pytest.mark.parametrize("directed", [False, True])
def test_graphs_come_back_as_they_were_given(collection, directed):
    graphs = random_networks(5, 40, directed, is_pattern=False)
    collection.ingest(graphs)

    def parts(graph):
        ends = tuple if directed else frozenset
        edges = Counter((ends((a, b)), label) for a, b, label in graph.edges(data="label"))
        return graph.is_directed(), list(graph.nodes(data=True)), edges

    assert [parts(one.to_networkx()) for one in collection.graphs()] == list(map(parts, graphs))


@pytest.mark.parametrize("seed", range(8))
def test_common_subgraphs_have_the_size_that_ismags_finds(db, seed):
    first = nx.relabel_nodes(nx.gnp_random_graph(6, 0.5, seed), lambda node: f"n{node}")
    second = nx.relabel_nodes(nx.gnp_random_graph(7, 0.4, 100 + seed), lambda node: (node, node))
    hit = db.mcs(first, second)
    largest = next(isomorphism.ISMAGS(second, first).largest_common_subgraph())
    assert hit.size == hit.upper_bound == len(hit.mapping) == len(largest)
    image = nx.relabel_nodes(first.subgraph(hit.mapping), hit.mapping)
    assert nx.utils.edges_equal(image.edges, second.subgraph(hit.mapping.values()).edges)
