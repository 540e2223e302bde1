"""Seeded NetworkX graphs with directions, labels, loops, parallel edges and several pieces."""

import random
from typing import Any

import networkx as nx

# With its 60 ** 13 walks, a count by this algorithm never ends.
ENDLESS: dict[str, Any] = {"pattern": "()" + "--()" * 12, "report": "count", "algorithm": "vf2"}


def random_network(rng: random.Random, directed: bool, *, is_pattern: bool) -> Any:
    """The nodes are of mixed types. A part of a pattern is more often without a label."""
    graph: Any = nx.MultiDiGraph() if directed else nx.MultiGraph()
    size = rng.randint(1, 4) if is_pattern else rng.randint(1, 7)
    names = rng.choice([range(size), range(size, 0, -1), "abcdefg", [7, "7", (1, "x"), -2.5] * 2])
    nodes = list(dict.fromkeys([*names, 10, 11, 12]))[:size]

    def label(choices: str) -> dict[str, str]:
        is_bare = rng.random() < (0.6 if is_pattern else 0.15)
        return {} if is_bare else {"label": rng.choice(choices)}

    for node in nodes:
        graph.add_node(node, **label("AB"))
    for _ in range(rng.randint(0, size if is_pattern else 2 * size)):
        graph.add_edge(rng.choice(nodes), rng.choice(nodes), **label("xy"))
    return graph


def random_networks(seed: int, count: int, directed: bool, *, is_pattern: bool) -> list[Any]:
    rng = random.Random(seed)
    return [random_network(rng, directed, is_pattern=is_pattern) for _ in range(count)]
