"""Small graphs as t/v/e text."""

from collections.abc import Iterable
from itertools import combinations


def graph_text(name: object, vertices: int, edges: Iterable[tuple[int, int]]) -> str:
    lines = [f"t # {name}", *(f"v {v}" for v in range(vertices)), *(f"e {a} {b}" for a, b in edges)]
    return "\n".join(lines) + "\n"


def clique(name: object, vertices: int) -> str:
    return graph_text(name, vertices, combinations(range(vertices), 2))


def path(name: object, vertices: int) -> str:
    return graph_text(name, vertices, ((v, v + 1) for v in range(vertices - 1)))


def star(name: object, leaves: int) -> str:
    return graph_text(name, leaves + 1, ((0, leaf + 1) for leaf in range(leaves)))
