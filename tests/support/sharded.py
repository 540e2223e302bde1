"""Compares a sharded collection with one server's."""

from typing import Any


def answer(results: Any, *, with_mappings: bool = True) -> tuple[list[Any], list[Any]]:
    """All that must not depend on how the graphs are stored. Mappings come in any order within a
    graph, and which one comes first is open."""
    hits: list[Any] = []
    for hit in results:
        key = [hit.pattern, hit.graph, hit.smiles, hit.properties]
        figures = ("count", "overflowed", "size", "upper_bound", "similarity")
        key += [getattr(hit, name, None) for name in figures]
        if not hits or hits[-1][0] != key:
            hits.append((key, []))
        hits[-1][1].append(repr(hit.mapping) if with_mappings else "")
    ends = [(one.status, one.graphs, one.mappings, one.overflowed) for one in results.summaries]
    return [(key, sorted(mappings)) for key, mappings in hits], ends
