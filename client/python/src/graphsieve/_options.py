"""The keyword arguments that several calls share, and the requests that they make."""

import difflib
import operator
from collections.abc import Mapping, Sequence
from typing import Any, Literal, TypedDict

from google.protobuf import json_format

from graphsieve._command import FilePath
from graphsieve._errors import InvalidInputError
from graphsieve.v1.algorithm_pb2 import Algorithm
from graphsieve.v1.common_subgraph_pb2 import CommonSubgraphRequest
from graphsieve.v1.match_pb2 import MatchRequest


class ReadOptions(TypedDict, total=False):
    format: str | None
    encoding: str | None
    directed: bool | None
    vertex_label: str | None
    edge_label: str | None
    vertex_table: FilePath | None
    source_column: str | int | None
    target_column: str | int | None
    smiles_column: str | int | None
    id_column: str | int | None
    header: bool | None


class QueryOptions(ReadOptions, total=False):
    ignore_vertex_labels: bool
    ignore_edge_labels: bool
    properties: str | Sequence[str]
    names: bool
    timeout: float | None
    threads: int | None
    index: bool
    algorithm: str
    explain: bool
    summary_only: bool
    skip_invalid: bool


class MatchOptions(QueryOptions, total=False):
    match: Literal["subgraph", "induced", "exact"]
    report: Literal["graphs", "first", "count", "all"]
    unique: bool
    contained: bool
    stereo: bool
    limit: int | None
    limit_per_graph: int | None
    algorithm_options: Mapping[str, object]


class CommonOptions(QueryOptions, total=False):
    maximize: Literal["vertices", "edges"] | None
    connected: bool | None
    ring_matches_ring: bool
    complete_rings: bool


def check_names(options: Mapping[str, object], allowed: type) -> None:
    for name in options:
        if name not in allowed.__annotations__:
            near = difflib.get_close_matches(name, allowed.__annotations__, n=1)
            hint = f"; did you mean {near[0]!r}?" if near else ""
            raise TypeError(f"unexpected keyword argument {name!r}{hint}")


def chosen(name: str, value: str, choices: Sequence[str]) -> str:
    """The choice as the API's enums spell it."""
    if value not in choices:
        raise InvalidInputError(f"{name} is {value!r}, but must be one of: {', '.join(choices)}")
    return value.upper().replace("-", "_")


def count_from(name: str, value: int | None, most: int = 2**64 - 1) -> int:
    """The API says "no limit" with 0, which a caller who has computed a 0 does not mean."""
    if value is None:
        return 0
    if operator.index(value) < 1:
        raise InvalidInputError(f"{name} is {value}, but must be 1 or more, or None")
    return min(operator.index(value), most)


def property_keys(options: QueryOptions) -> list[str]:
    keys = options.get("properties", ())
    return [keys] if isinstance(keys, str) else list(keys)


def _shared_fields(options: QueryOptions) -> dict[str, Any]:
    timeout = options.get("timeout")
    if timeout is not None and not timeout > 0:
        raise InvalidInputError(f"timeout is {timeout}, but must be above 0, or None")
    return {
        "ignore_vertex_labels": options.get("ignore_vertex_labels", False),
        "ignore_edge_labels": options.get("ignore_edge_labels", False),
        "with_properties": property_keys(options),
        "with_smiles": True,
        "timeout_seconds": timeout or 0,
        "threads": count_from("threads", options.get("threads"), 2**32 - 1),
        "skip_index": not options.get("index", True),
        "explain": options.get("explain", False),
        "summary_only": options.get("summary_only", False),
        # The client knows where a pattern came from, and so can word the error better.
        "skip_invalid_patterns": True,
    }


def _algorithm(name: str, settings: Mapping[str, object]) -> Algorithm:
    fields = {field.name.replace("_", "-"): field.name for field in Algorithm.DESCRIPTOR.fields}
    fields = {"auto": fields.pop("automatic"), **fields}
    chosen("algorithm", name, list(fields))
    values = dict(settings)
    if "order" in values:
        orders = ("best-first", "degree", "breadth-first")
        values["order"] = "ORDER_" + chosen("order", str(values["order"]), orders)
    try:
        return json_format.ParseDict({fields[name]: values}, Algorithm())
    except json_format.ParseError as error:
        raise InvalidInputError(f"algorithm_options of {name}: {error}") from None


def match_request(options: MatchOptions) -> MatchRequest:
    check_names(options, MatchOptions)
    meaning = chosen("match", options.get("match", "subgraph"), ("subgraph", "induced", "exact"))
    report = chosen("report", options.get("report", "graphs"), ("graphs", "first", "count", "all"))
    return MatchRequest(
        meaning=f"MEANING_{meaning}",
        report=f"REPORT_{report}",
        unique=options.get("unique", False),
        contained=options.get("contained", False),
        stereo=options.get("stereo", False),
        limit=count_from("limit", options.get("limit")),
        limit_per_graph=count_from("limit_per_graph", options.get("limit_per_graph")),
        algorithm=_algorithm(
            options.get("algorithm", "auto"), options.get("algorithm_options", {})
        ),
        with_vertex_names=report in ("FIRST", "ALL") and options.get("names", True),
        **_shared_fields(options),
    )


def common_request(options: CommonOptions) -> CommonSubgraphRequest:
    check_names(options, CommonOptions)
    maximize, connected = options.get("maximize"), options.get("connected")
    measure = chosen("maximize", maximize, ("vertices", "edges")) if maximize else "UNSPECIFIED"
    connectivity = "UNSPECIFIED" if connected is None else "CONNECTED" if connected else "ANY"
    algorithm = chosen("algorithm", options.get("algorithm", "auto"), ("auto", "ilyashenko"))
    return CommonSubgraphRequest(
        maximize=f"MEASURE_{measure}",
        connectivity=f"CONNECTIVITY_{connectivity}",
        algorithm=f"COMMON_ALGORITHM_{algorithm}",
        ring_matches_ring=options.get("ring_matches_ring", False),
        complete_rings=options.get("complete_rings", False),
        with_vertex_names=options.get("names", True),
        **_shared_fields(options),
    )
