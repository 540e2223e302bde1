"""The ways to give patterns."""

import os
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from graphsieve._command import FilePath
from graphsieve._errors import InvalidInputError
from graphsieve._frames import parsing
from graphsieve._graphs import Graph, is_networkx, networkx_message, nodes_of
from graphsieve._molecules import is_molecule, molecule_pattern
from graphsieve._options import ReadOptions
from graphsieve._records import kind_of
from graphsieve._tables import is_table
from graphsieve.v1.graph_pb2 import DIRECTION_DIRECTED, DIRECTION_UNDIRECTED, Direction, Pattern
from graphsieve.v1.match_pb2 import MatchRequest

Texts = str | Iterable[str]


@dataclass
class Query:
    message: Pattern
    nodes: Sequence[Hashable] | None = None
    """The caller's own objects for its vertices."""
    place: str = ""
    problem: str = ""
    """Why it could not be read. Then the message is empty, and the server rejects it in turn."""


def _direction(directed: bool | None) -> Direction | None:
    return None if directed is None else DIRECTION_DIRECTED if directed else DIRECTION_UNDIRECTED


def query_of(thing: Any, options: ReadOptions) -> Query:
    if isinstance(thing, str):
        return Query(Pattern(text=thing, direction=_direction(options.get("directed"))))
    if isinstance(thing, Graph):
        pattern = Pattern(graph=thing._message, direction=_direction(thing._directed))
        return Query(pattern, nodes_of(thing._message) or None)
    if is_networkx(thing):
        if options.get("directed") not in (None, thing.is_directed()):
            raise InvalidInputError(
                "directed= does not change a NetworkX pattern; use to_directed() or to_undirected()"
            )
        message = networkx_message(thing, options)
        del message.vertex_names[:]
        return Query(Pattern(graph=message, direction=_direction(thing.is_directed())), list(thing))
    if is_molecule(thing):
        return Query(*molecule_pattern(thing))
    raise TypeError(
        "a pattern is text, a NetworkX graph or an RDKit molecule, not "
        + ("None" if thing is None else f"a {type(thing).__name__}")
    )


def file_queries(path: FilePath, options: ReadOptions, directed: bool) -> list[Query]:
    with parsing(path, options, {"as_patterns": True, "for_directed": directed}) as (_, frames):
        return [
            Query(pattern, place=place, problem=problem)
            for head, message in frames
            for pattern, place, problem in zip(
                MatchRequest.FromString(message).patterns,
                head["places"],
                head["problems"],
                strict=True,
            )
        ]


def _each(texts: Texts) -> Iterable[str]:
    for text in [texts] if isinstance(texts, str) else texts:
        if not isinstance(text, str):
            raise TypeError(f"SMILES and SMARTS are text, but one is a {type(text).__name__}")
        yield text


def read_queries(
    pattern: Any,
    smiles: Texts | None,
    smarts: Texts | None,
    pattern_file: FilePath | None,
    options: ReadOptions,
    is_directed: Callable[[], bool],
) -> list[Query]:
    if sum(form is not None for form in (pattern, smiles, smarts, pattern_file)) != 1:
        raise TypeError("give one of: a pattern, smiles=, smarts= or pattern_file=")
    # A loop over these would give their keys, which may well read as patterns.
    if any(isinstance(form, Mapping) or is_table(form) for form in (pattern, smiles, smarts)):
        raise TypeError("patterns go by position: give a list, a dictionary's values or one column")
    if smiles is not None:
        return [Query(Pattern(smiles=text)) for text in _each(smiles)]
    if smarts is not None:
        return [Query(Pattern(smarts=text)) for text in _each(smarts)]
    if pattern_file is not None or isinstance(pattern, os.PathLike):
        return file_queries(
            pattern if pattern_file is None else pattern_file, options, is_directed()
        )
    is_one = isinstance(pattern, str) or kind_of(pattern) or not isinstance(pattern, Iterable)
    return [query_of(thing, options) for thing in ([pattern] if is_one else pattern)]
