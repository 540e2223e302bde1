"""Whatever a message holds, it gets an error or an answer, and the server goes on."""

import math
import random

import pytest
from google.protobuf import message_factory
from google.protobuf.descriptor import FieldDescriptor

from support.wire import clique_message, connected, search_of

HUGE = 2**32 - 1
BAD_GRAPHS = [
    ({"vertex_count": 2, "edge_sources": [0], "edge_targets": [2]}, "vertex 2"),
    ({"vertex_count": 2, "edge_sources": [HUGE], "edge_targets": [0]}, f"vertex {HUGE}"),
    ({"edge_sources": [0], "edge_targets": [0]}, "vertex 0"),
    ({"vertex_count": 2, "edge_sources": [0, 1], "edge_targets": [1]}, "edge_targets has 1"),
    ({"vertex_count": HUGE}, "vertices"),
    ({"vertex_count": 2**27}, "vertices"),
    ({"vertex_count": 1, "vertex_tags": [HUGE]}, f"names tag {HUGE}"),
    ({"vertex_count": 3, "vertex_names": ["a"]}, "vertex_names has 1"),
    ({"vertex_count": 1, "tags": [{"attributes": [{"key": "k"}]}]}, "no value"),
    ({"vertex_count": 1, "id": "two\nlines"}, "id"),
    ({"molecule": {"smiles": "C"}}, "molecule"),
]
TEXTS = [
    "",
    "c",
    "m",
    "k",
    "()",
    "(a)--(b)",
    "(a)-->(a)",
    "CCO",
    "c1ccccc1",
    "[$(C=O)]",
    "C1",
    "\n",
]
TEXTS += ["(" * 3000, "C(" * 3000, "[$(" * 100, "é" * 5000, "\x00", "{}%s", "M  END"]
NUMBERS = [0, 1, 1, 2, 3, 7, 255, 65536, 2**31 - 1]
REALS = [0, 0.5, 1e-300, 1e300, -1, math.inf, math.nan]


@pytest.fixture
def wire(serve):
    flags = ("--max-timeout", 0.5, "--max-graph-vertices", 100_000)
    with serve(*flags) as server, connected(server.address) as wire:
        wire.call("CreateCollection", {"name": "c"})
        wire.ingest("c", [clique_message("k", 5)])
        wire.call("CreateCollection", {"name": "m", "content": "CONTENT_MOLECULES"})
        wire.ingest("m", [{"molecule": {"smiles": "OCc1ccccc1"}}])
        yield wire


def test_graphs_that_are_none(wire):
    for graph, complaint in BAD_GRAPHS:
        done = wire.ingest("c", [graph, {"vertex_count": 1}])
        assert (done.stored, done.rejected) == (1, 1) and complaint in done.notices[0].message
        as_pattern = {**search_of("c"), "patterns": [{"graph": graph}]}
        as_target = {**search_of("c", "()"), "target": {"inline_graphs": {"graphs": [graph]}}}
        for method in ("Match", "CommonSubgraph"):
            for request in (as_pattern, as_target):
                status, message = wire.outcome(method, request)
                assert status == "INVALID_ARGUMENT" and complaint in message, graph


def test_many_small_claims_that_add_up(wire):
    records = [{"graph": {"vertex_count": 100_000}}] * 60_000
    status, message = wire.outcome("Ingest", {"options": {"collection": "c"}, "records": records})
    assert status == "INVALID_ARGUMENT" and "6000000000 vertices" in message


def enum_fields(message, trail=()):
    """The way down to each enum that a message can hold."""
    for field in message.fields:
        if field.enum_type:
            yield (*trail, field)
        elif field.message_type:
            yield from enum_fields(field.message_type, (*trail, field))


def test_every_enum_refuses_a_value_it_lacks(wire):
    valid = {
        "CreateCollection": {"name": "new"},
        "Ingest": {"options": {"collection": "c"}},
        "Match": search_of("c", "()"),
        "CommonSubgraph": search_of("c", "()"),
    }
    tried = 0
    for path, method in wire.methods.items():
        for trail in enum_fields(method.input_type):
            for unknown in (99, -1):
                value = unknown
                for field in reversed(trail):
                    value = {field.name: [{"text": "()", **value}] if field.is_repeated else value}
                if "options" in value:
                    value["options"]["collection"] = "c"
                status, message = wire.outcome(path, valid[method.name] | value)
                assert status == "INVALID_ARGUMENT" and f" {unknown}" in message, value
                tried += 1
    assert tried >= 20


def test_bytes_that_are_no_message(wire):
    for path in wire.methods:
        if not path.startswith("/grpc.health."):
            for junk in (b"\xff" * 11, b"\x0a\xff\xff\xff\xff\x07", b"\x0b" * 500):
                assert wire.outcome(path, junk)[0] == "INVALID_ARGUMENT", path
    assert "UTF-8" in wire.outcome("DescribeCollection", b"\x0a\x01\xff")[1]
    assert wire.outcome("Match")[0] == "INVALID_ARGUMENT"


def test_a_malformed_batch_is_not_the_end_of_a_stream(wire):
    first = {"options": {"collection": "c"}, "records": [{"graph": {"vertex_count": 1}}]}
    id_that_is_not_text = b"\x12\x05\x0a\x03\x0a\x01\xff"
    status, message = wire.outcome("Ingest", first, id_that_is_not_text)
    assert status == "INVALID_ARGUMENT" and "UTF-8" in message
    assert wire.call("DescribeCollection", {"name": "c"})[0].collection.graphs == 2


def random_value(field, dice):
    if field.enum_type:
        return dice.randrange(len(field.enum_type.values))
    if field.name in ("collection", "name") and dice.random() < 0.9:
        return dice.choice("cm")
    return dice.choice(
        {
            FieldDescriptor.TYPE_STRING: TEXTS,
            FieldDescriptor.TYPE_BYTES: [dice.randbytes(40)],
            FieldDescriptor.TYPE_BOOL: [True],
            FieldDescriptor.TYPE_DOUBLE: REALS,
            FieldDescriptor.TYPE_UINT32: [*NUMBERS, HUGE],
            FieldDescriptor.TYPE_UINT64: [*NUMBERS, 2**63, 2**64 - 1],
        }.get(field.type, NUMBERS)
    )


def scramble(message, dice):
    """Sets fields at random, most often those without which nothing runs."""
    for field in message.DESCRIPTOR.fields:
        is_needed = field.name in (
            "target",
            "collection",
            "patterns",
            "options",
            "records",
            "graph",
        )
        if dice.random() > (0.9 if is_needed else 0.15):
            continue
        held = getattr(message, field.name)
        for _ in range(dice.randint(1, 3) if field.is_repeated else 1):
            if field.message_type:
                scramble(held.add() if field.is_repeated else held, dice)
            elif field.is_repeated:
                held.append(random_value(field, dice))
            else:
                setattr(message, field.name, random_value(field, dice))


def test_random_requests(wire, build, is_long):
    dice = random.Random(1)
    paths = [path for path in wire.methods if not path.endswith(("/Watch", "/DropCollection"))]
    paths += ["Match", "CommonSubgraph", "Ingest"] * 8
    answered = 0
    for _ in range(10_000 if is_long and build != "thread" else 1000):
        name = dice.choice(paths)
        method = next(m for path, m in wire.methods.items() if path.endswith(name))
        request = message_factory.GetMessageClass(method.input_type)()
        scramble(request, dice)
        if getattr(request, "patterns", None) and dice.random() < 0.7:
            request.skip_invalid_patterns = True
        status, message = wire.outcome(name, request.SerializeToString())
        expected = ("OK", "INVALID_ARGUMENT", "NOT_FOUND", "ALREADY_EXISTS")
        assert status in expected, f"{name} {request}: {message}"
        answered += status == "OK"
    assert answered > 200
