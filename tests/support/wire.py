"""A gRPC client that knows the API only from the server's reflection."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import combinations
from typing import Any

import grpc
from google.protobuf import descriptor_pool, json_format, message_factory
from grpc_reflection.v1alpha.proto_reflection_descriptor_database import (  # type: ignore[import-untyped]
    ProtoReflectionDescriptorDatabase,
)

from support.harness import Row

Request = Row | bytes

# Each channel has a connection of its own.
CHANNEL_OPTIONS = [("grpc.use_local_subchannel_pool", 1), ("grpc.enable_http_proxy", 0)]


# Protobuf keeps such classes only weakly, and crashes if one is collected as a thread asks for it.
_classes: dict[Any, type] = {}


def _keep_classes(message: Any) -> None:
    if message is not None and message not in _classes:
        _classes[message] = message_factory.GetMessageClass(message)
        for field in message.fields:
            _keep_classes(field.message_type)


def reflected_methods(address: str) -> dict[str, Any]:
    """The descriptor of every method, by its path. The server must need no token."""
    with grpc.insecure_channel(address, CHANNEL_OPTIONS) as channel:
        database = ProtoReflectionDescriptorDatabase(channel)
        pool = descriptor_pool.DescriptorPool(database)
        services = [pool.FindServiceByName(name) for name in database.get_services()]
        methods = {f"/{s.full_name}/{m.name}": m for s in services for m in s.methods}
    for method in methods.values():
        _keep_classes(method.input_type)
        _keep_classes(method.output_type)
    return methods


class Wire:
    """Calls a method by its path or name. A request is a dictionary, or raw bytes."""

    def __init__(self, channel: grpc.Channel, methods: dict[str, Any]) -> None:
        self.channel = channel
        self.methods = methods

    def start(
        self,
        name: str,
        requests: Iterable[Request],
        authorization: str | None = None,
        timeout: float | None = 120,
    ) -> Any:
        path = next(path for path in self.methods if path.endswith("/" + name.lstrip("/")))
        request_type = message_factory.GetMessageClass(self.methods[path].input_type)
        response_type = message_factory.GetMessageClass(self.methods[path].output_type)

        def encode(request: Request) -> bytes:
            if isinstance(request, bytes):
                return request
            return json_format.ParseDict(request, request_type()).SerializeToString()

        call: Any = self.channel.stream_stream(path, response_deserializer=response_type.FromString)
        metadata = [("authorization", authorization)] if authorization else []
        encoded = map(encode, requests)
        # A mistake in a test's own request should show as such, not as a cancelled call.
        sent = iter(list(encoded)) if isinstance(requests, tuple | list) else encoded
        return call(sent, metadata=metadata, timeout=timeout)

    def call(self, name: str, *requests: Request, **options: Any) -> list[Any]:
        return list(self.start(name, requests, **options))

    def outcome(self, name: str, *requests: Request, **options: Any) -> tuple[str, str]:
        """The name of the call's status, and its message."""
        try:
            self.call(name, *requests, **options)
        except grpc.RpcError as error:
            return error.code().name, error.details() or ""
        return "OK", ""

    def results(self, name: str, request: Row, **options: Any) -> list[Any]:
        return [r for response in self.call(name, request, **options) for r in response.results]

    def ingest(self, collection: str, graphs: Iterable[Row], **options: Any) -> Any:
        """Sends one batch, and returns its acknowledgement."""
        records = [{"graph": graph} for graph in graphs]
        request = {"options": {"collection": collection, **options}, "records": records}
        return self.call("Ingest", request)[0]


@contextmanager
def connected(address: str, methods: dict[str, Any] | None = None) -> Iterator[Wire]:
    with grpc.insecure_channel(address, CHANNEL_OPTIONS) as channel:
        yield Wire(channel, methods or reflected_methods(address))


def graph_message(name: str, vertices: int, edges: Iterable[tuple[int, int]]) -> Row:
    ends = list(edges)
    return {
        "id": name,
        "vertex_count": vertices,
        "edge_sources": [source for source, _ in ends],
        "edge_targets": [target for _, target in ends],
    }


def clique_message(name: str, vertices: int) -> Row:
    return graph_message(name, vertices, combinations(range(vertices), 2))


def search_of(collection: str, *patterns: str, **fields: Any) -> Row:
    texts = [{"text": text} for text in patterns]
    return {"target": {"collection": collection}, "patterns": texts, **fields}


def endless_search(collection: str, report: str = "REPORT_COUNT", **fields: Any) -> Row:
    """It takes years in a clique of 60."""
    path = "()" + "--()" * 12
    return search_of(collection, path, report=report, algorithm={"vf2": {}}, **fields)
