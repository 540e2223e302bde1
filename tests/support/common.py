"""Graphs as plain lists, and a checker of common subgraphs that shares no code with the product."""

import struct
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path

from support.harness import Row


@dataclass
class PlainGraph:
    name: str
    labels: list[str] = field(default_factory=list)
    edges: list[tuple[int, int, str]] = field(default_factory=list)

    def text(self) -> str:
        lines = [f"t # {self.name}"]
        lines += [f"v {vertex} {label}" for vertex, label in enumerate(self.labels)]
        lines += [f"e {a} {b} {label}" for a, b, label in self.edges]
        return "\n".join(lines) + "\n"


def read_plain_graphs(path: Path) -> list[PlainGraph]:
    """Reads t/v/e text whose vertices are numbered from 0."""
    graphs: list[PlainGraph] = []
    for kind, *fields in filter(None, map(str.split, path.read_text().splitlines())):
        if kind == "t":
            graphs.append(PlainGraph(fields[-1]))
        elif kind == "v":
            graphs[-1].labels.append(fields[1])
        else:
            graphs[-1].edges.append((int(fields[0]), int(fields[1]), "".join(fields[2:])))
    return [graph for graph in graphs if graph.labels]


def read_labelled_arg(path: Path) -> PlainGraph:
    words = (word for (word,) in struct.iter_unpack("<H", path.read_bytes()))
    graph = PlainGraph(path.name, [str(next(words)) for _ in range(next(words))])
    for vertex in range(len(graph.labels)):
        graph.edges += [(vertex, next(words), str(next(words))) for _ in range(next(words))]
    return graph


def fault_in(
    hit: Row, a: PlainGraph, b: PlainGraph, *, induced: bool = True, directed: bool = False
) -> str:
    """What is wrong with a hit's mapping, or nothing."""
    images: dict[int, int] = dict(hit["pairs"])
    if len(set(images.values())) != len(hit["pairs"]):
        return "not one to one"
    if any(a.labels[vertex] != b.labels[image] for vertex, image in images.items()):
        return "unlike vertices"

    def edges_under(graph: PlainGraph, names: dict[int, int]) -> Counter[tuple[object, ...]]:
        inside = [(names[x], names[y], z) for x, y, z in graph.edges if x in names and y in names]
        return Counter((x, y, z) if directed else (min(x, y), max(x, y), z) for x, y, z in inside)

    own, others = edges_under(a, images), edges_under(b, {v: v for v in images.values()})
    if induced and own != others:
        return "not induced"
    size = len(images) if induced else (own & others).total()
    return "" if size == hit["size"] <= hit["upper_bound"] else "wrong size"
