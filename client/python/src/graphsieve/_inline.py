"""Graphs that travel with a request and are not stored."""

from collections.abc import Hashable, Sequence
from typing import Any

from graphsieve._cancellation import Cancellation
from graphsieve._connection import Connection
from graphsieve._errors import InvalidInputError
from graphsieve._options import ReadOptions
from graphsieve._records import Kind
from graphsieve._search import Answer, Request, Searchable, ask_server
from graphsieve._sources import loading
from graphsieve.v1.graph_pb2 import InlineGraphs


class Inline(Searchable):
    def __init__(self, connection: Connection, parts: Sequence[Any], options: ReadOptions) -> None:
        self._connection = connection
        self._message = InlineGraphs()
        nodes_by_id: dict[str, Sequence[Hashable]] = {}
        ids: set[str] = set()
        held: Kind | None = None
        for part in parts:
            with loading(part, options, held, among_others=len(parts) > 1) as load:
                if load is None:
                    continue
                load.check_fits(held := held or load.kind)
                for record, place, nodes in load.entries:
                    if record.unreadable:
                        raise InvalidInputError(f"{place}: {record.unreadable}")
                    graph = record.graph
                    graph.id = graph.id or str(len(ids))
                    while graph.id in ids:
                        graph.id += f"~{len(ids)}"
                    ids.add(graph.id)
                    self._message.graphs.append(graph)
                    if nodes:
                        nodes_by_id[graph.id] = nodes
        if held is None:
            raise InvalidInputError("there is no graph to search")
        self._message.content, self._message.directed = held.content, held.directed
        self._own_nodes = nodes_by_id

    def __len__(self) -> int:
        return len(self._message.graphs)

    def _is_directed(self) -> bool:
        return self._message.directed

    def _answer(self, request: Request, cancellation: Cancellation) -> Answer:
        request.target.inline_graphs.CopyFrom(self._message)
        return ask_server(self._connection, request, cancellation)
