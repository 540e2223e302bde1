"""Python's values as attributes and as vertex names, and back."""

import ast
import math
import numbers
import sys
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from typing import Any

from graphsieve._errors import warn
from graphsieve.v1.graph_pb2 import Attribute

Value = str | int | float | bool

# A graph with this property has Python literals as its vertex names, so 7 and "7" stay apart.
LITERAL_NAMES = "_python_names"


def is_instance(item: object, module: str, name: str) -> bool:
    """Without importing the module: nobody has an instance unless it is loaded."""
    return isinstance(item, getattr(sys.modules.get(module), name, ()))


def _plain(value: Any) -> Any:
    """Of NumPy's scalars and arrays, and of enums of text, Python's own equivalent."""
    if isinstance(value, str):
        return str.__str__(value)
    is_numpy = is_instance(value, "numpy", "generic") or is_instance(value, "numpy", "ndarray")
    return value.tolist() if is_numpy else value


def text_of(value: object) -> str:
    """As the file readers spell a label or an id."""
    value = _plain(value)
    if isinstance(value, bool):
        return str(value).lower()
    return str(value).removesuffix(".0") if isinstance(value, float) else str(value)


def is_missing(value: object) -> bool:
    """None, or what pandas puts in an empty cell."""
    is_nan = isinstance(value, numbers.Real) and value != value
    return value is None or is_nan or value is getattr(sys.modules.get("pandas"), "NA", None)


def flattened(members: Iterable[tuple[object, object]]) -> Iterator[tuple[str, str, Value]]:
    """Each key, the field of Attribute that suits it, and its value. As in JSON files, nested
    members get keys like `position.x` and `size.0`, and None is no attribute."""
    for name, given in members:
        key, value = str(name), _plain(given)
        if isinstance(value, str):
            yield key, "text", value
        elif isinstance(value, bool):
            yield key, "boolean", value
        elif isinstance(value, numbers.Integral):
            fits = -(2**63) <= int(value) < 2**63
            yield (key, "integer", int(value)) if fits else (key, "text", str(value))
        elif isinstance(value, numbers.Real):
            yield key, "real", float(value)
        elif isinstance(value, Mapping | list | tuple):
            inner = value.items() if isinstance(value, Mapping) else enumerate(value)
            yield from flattened((f"{key}.{part}", member) for part, member in inner)
        elif value is not None:
            yield key, "text", str(value)


def attribute_messages(flat: Iterable[tuple[str, str, Any]]) -> list[Attribute]:
    return [Attribute(key=key, **{field: value}) for key, field, value in flat]


def values_of(attributes: Iterable[Attribute]) -> dict[str, Value]:
    return {one.key: getattr(one, one.WhichOneof("value") or "text") for one in attributes}


def _as_literal(node: object) -> object:
    """The node itself if a literal can spell it, and else its text."""
    node = _plain(node)
    if isinstance(node, tuple):
        return tuple(map(_as_literal, node))
    is_finite = type(node) is float and math.isfinite(node)
    return node if is_finite or type(node) in (str, bytes, int, bool) else str(node)


def names_for(nodes: Sequence[Hashable]) -> tuple[list[str], bool]:
    """The names to store, which are none where positions do, and whether they are literals."""
    if all(isinstance(node, str) for node in nodes):
        return list(map(_plain, nodes)), False
    literals = list(map(_as_literal, nodes))
    if all(type(node) is int and node == position for position, node in enumerate(literals)):
        return [], False
    if len(set(literals)) < len(literals):
        warn("some nodes of a graph have the same text, so its stored vertices go by position")
        return [], False
    return list(map(repr, literals)), True


@lru_cache(maxsize=1 << 16)
def _literal(name: str) -> Hashable:
    try:
        node: Hashable = int(name) if name.isdigit() else ast.literal_eval(name)
        hash(node)
    except (ValueError, SyntaxError, TypeError, MemoryError, RecursionError):
        return name
    return node


def nodes_named(names: Iterable[str], properties: Mapping[str, Value]) -> list[Hashable]:
    return list(map(_literal, names) if properties.get(LITERAL_NAMES) else names)
