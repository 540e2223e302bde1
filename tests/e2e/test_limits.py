"""Each limit of `serve` lets through what is at it, and names itself past it."""

import signal
import socket
import subprocess
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager

import grpc
import pytest

from support.harness import BINARY, serving, wait_until
from support.scrape import metrics
from support.wire import clique_message, connected, endless_search, graph_message, search_of

COMPLETE, DEADLINE = 1, 3
SEARCHES = ("Match", "CommonSubgraph")


@pytest.fixture
def limited(tmp_path):
    """Serves the collection "c", of one clique."""

    @contextmanager
    def limited(*flags, clique_size=60):
        flags += ("--metrics-listen", "127.0.0.1:0")
        with serving(tmp_path / "db", *flags) as server, connected(server.address) as wire:
            wire.call("CreateCollection", {"name": "c"})
            assert wire.ingest("c", [clique_message("k", clique_size)]).stored == 1
            yield server, wire

    return limited


def names(outcome, status, flag):
    return outcome[0] == status and flag in outcome[1]


def test_message_size(limited):
    with limited("--max-message", "16K") as (_, wire):

        def deletion(size):
            return {"collection": "c", "ids": ["x" * (size - 6)]}

        assert wire.outcome("DeleteGraphs", deletion(16384))[0] == "OK"
        over = wire.outcome("DeleteGraphs", deletion(16385))
        assert names(over, "RESOURCE_EXHAUSTED", "--max-message is 16384")
        far_over = wire.outcome("DeleteGraphs", deletion(1 << 20))
        assert names(far_over, "RESOURCE_EXHAUSTED", "larger than max")
        for vertices in (150, 500):
            batch = {"records": [{"graph": clique_message("large", vertices)}]}
            stream = ({"options": {"collection": "c"}}, batch)
            assert wire.outcome("Ingest", *stream)[0] == "RESOURCE_EXHAUSTED"


def test_graph_size(limited):
    flags = ("--max-graph-vertices", 10, "--max-graph-edges", 6, "--max-graph-bytes", "1K")
    too_large = {
        "--max-graph-vertices is 10": graph_message("a", 11, []),
        "--max-graph-edges is 6": graph_message("b", 2, [(0, 1)] * 7),
        "--max-graph-bytes is 1024": {"id": "c", "vertex_names": ["x" * 1024]},
    }
    with limited(*flags, clique_size=4) as (_, wire):
        done = wire.ingest("c", [*too_large.values(), graph_message("fits", 10, [])])
        assert (done.stored, done.rejected) == (1, 3)
        for (flag, graph), notice in zip(too_large.items(), done.notices, strict=True):
            assert flag in notice.message
            inline = {"target": {"inline_graphs": {"graphs": [graph]}}}
            assert all(names(wire.outcome(s, inline), "INVALID_ARGUMENT", flag) for s in SEARCHES)

        piece = {"graph": {"vertex_names": ["x" * 600]}, "continues": True}
        pieces = {"options": {"collection": "c"}, "records": [piece, piece]}
        assert names(wire.outcome("Ingest", pieces), "INVALID_ARGUMENT", "--max-graph-bytes")
        wire.call("CreateCollection", {"name": "m", "content": "CONTENT_MOLECULES"})
        done = wire.ingest("m", [{"molecule": {"smiles": "C" * 11}}])
        assert "--max-graph-vertices" in done.notices[0].message


@pytest.mark.parametrize("method", SEARCHES)
def test_pattern_size_and_count(limited, method):
    flags = ("--max-pattern-vertices", 3, "--max-pattern-bytes", "1K", "--max-patterns", 2)
    with limited(*flags, clique_size=4) as (_, wire):
        assert wire.outcome(method, search_of("c", "()--()--()", "()"))[0] == "OK"
        structure = {**search_of("c"), "patterns": [{"graph": {"vertex_count": 2**32 - 1}}]}
        for flag, request in [
            ("--max-pattern-vertices is 3", search_of("c", "()--()--()--()")),
            ("--max-pattern-vertices is 3", structure),
            ("--max-pattern-bytes is 1024", search_of("c", "()" + " " * 1024)),
            ("--max-patterns is 2", search_of("c", "()", "()", "()")),
        ]:
            assert names(wire.outcome(method, request), "INVALID_ARGUMENT", flag)


def test_no_limits_lifts_only_the_defaults(limited):
    with limited("--no-limits", "--max-patterns", 1, clique_size=4) as (_, wire):
        large = {"patterns": [{"graph": {"vertex_count": 100_001}}]}
        assert wire.outcome("Match", search_of("c") | large)[0] == "OK"
        assert wire.outcome("Match", search_of("c", "()", "()"))[0] == "INVALID_ARGUMENT"


def test_default_and_longest_deadline(limited):
    with limited("--default-timeout", 0.05, "--max-timeout", 0.2) as (_, wire):
        summary = wire.results("Match", endless_search("c"))[-1].summary
        assert summary.status == DEADLINE
        assert summary.hints == ["the server's --default-timeout is 0.05 s"]
        summary = wire.results("Match", endless_search("c", timeout_seconds=0.2))[-1].summary
        assert (summary.status, summary.hints) == (DEADLINE, [])
        for method in SEARCHES:
            too_long = wire.outcome(method, search_of("c", "()", timeout_seconds=0.21))
            assert names(too_long, "INVALID_ARGUMENT", "--max-timeout is 0.2")


def test_the_longest_deadline_binds_a_query_with_none(limited):
    with limited("--max-timeout", 0.05) as (_, wire):
        summary = wire.results("Match", endless_search("c"))[-1].summary
        assert summary.status == DEADLINE and "--max-timeout" in summary.hints[0]


def test_queries_run_then_queue_then_are_turned_away(limited):
    with limited("--max-queries", 1, "--max-queued", 1) as (server, wire):
        quick = search_of("c", "()")
        running = wire.start("Match", [endless_search("c")])
        wait_until(lambda: metrics(server)["queries_running"] == 1)
        assert wire.outcome("Match", quick, timeout=0.2)[0] == "DEADLINE_EXCEEDED"
        wait_until(lambda: metrics(server).get("calls_total Match DEADLINE_EXCEEDED"))
        assert metrics(server)["queries_queued"] == 0

        with ThreadPoolExecutor() as pool:
            queued = pool.submit(wire.results, "Match", quick)
            wait_until(lambda: metrics(server)["queries_queued"] == 1)
            for method in SEARCHES:
                assert names(wire.outcome(method, quick), "RESOURCE_EXHAUSTED", "--max-queued of 1")
            assert wire.outcome("DescribeCollection", {"name": "c"})[0] == "OK"
            running.cancel()
            assert queued.result()[-1].summary.graphs == 1
        wait_until(lambda: metrics(server)["queries_running"] == 0)


def test_transfers(limited):
    finished = threading.Event()

    def idle_stream():
        yield {"options": {"collection": "c"}}
        finished.wait(60)

    with limited("--max-transfers", 1, clique_size=4) as (server, wire):
        ingest = wire.start("Ingest", idle_stream())
        wait_until(lambda: metrics(server)["transfers_running"] == 1)
        export = ("ExportGraphs", {"collection": "c"})
        assert names(wire.outcome(*export), "RESOURCE_EXHAUSTED", "--max-transfers of 1")
        finished.set()
        assert list(ingest) == []
        assert wire.outcome(*export)[0] == "OK"


def test_hopeless_queries_do_not_starve_quick_ones(limited):
    with limited("--threads", 1) as (server, wire):
        hopeless = [wire.start("Match", [endless_search("c")]) for _ in range(32)]
        wait_until(lambda: metrics(server)["queries_running"] == 32)
        for _ in range(20):
            request = search_of("c", "()--()", report="REPORT_COUNT")
            summary = wire.results("Match", request)[-1].summary
            assert (summary.status, summary.mappings) == (COMPLETE, 60 * 59)
        assert not any(call.done() for call in hopeless)


def test_a_client_that_reads_nothing_loses_its_place(limited):
    with limited("--stall-timeout", 0.3, "--max-queries", 1) as (server, wire):
        stalled = wire.start("Match", [endless_search("c", "REPORT_ALL")])
        next(stalled)
        assert wire.results("Match", search_of("c", "()"))[-1].summary.graphs == 1
        wait_until(lambda: "--stall-timeout" in server.log.read_text())


def test_so_does_one_that_is_frozen(limited):
    with limited("--stall-timeout", 1, "--max-queries", 1) as (server, wire):
        search = ("search", "c", "--pattern", "()" + "--()" * 12, "--report", "all")
        command = server.cli.command(*search, "--output", "jsonl")
        with subprocess.Popen(command, stdout=subprocess.PIPE) as frozen:
            try:
                frozen.stdout.read(1 << 20)
                frozen.send_signal(signal.SIGSTOP)
                assert wire.results("Match", search_of("c", "()"))[-1].summary.graphs == 1
            finally:
                frozen.kill()


def test_cache_bytes(limited):
    with limited("--cache", "64K") as (server, wire):
        for number in range(8):
            wire.call("CreateCollection", {"name": f"c{number}"})
            wire.ingest(f"c{number}", [clique_message("k", 100)])
            request = search_of(f"c{number}", "()--()", report="REPORT_COUNT")
            assert wire.results("Match", request)[-1].summary.mappings == 9900
        seen = metrics(server)
        assert 0 < seen["cache_bytes"] <= seen["cache_capacity_bytes"] == 65536
        assert seen["cache_evictions_total"] > 0


def test_a_small_message_cannot_swell_in_memory(limited):
    with limited("--max-inline-graphs", 3, clique_size=4) as (server, wire):
        for count, status in ((3, "OK"), (4, "INVALID_ARGUMENT")):
            inline = {"target": {"inline_graphs": {"graphs": [{}] * count}}}
            assert wire.outcome("Match", inline)[0] == status
        assert "--max-inline-graphs is 3" in wire.outcome("Match", inline)[1]

        before = server.peak_memory_bytes()
        empty_patterns = b"\x12\x00" * 5_000_000
        assert names(wire.outcome("Match", empty_patterns), "RESOURCE_EXHAUSTED", "5000000 fields")
        check = wire.channel.unary_unary("/grpc.health.v1.Health/Check")
        with pytest.raises(grpc.RpcError, match="UNIMPLEMENTED"):
            check(bytes(200 << 20), compression=grpc.Compression.Gzip)
        assert server.peak_memory_bytes() - before < 100 << 20


def test_the_time_of_a_whole_call(limited):
    with limited("--max-query-time", 0.2) as (_, wire):
        request = endless_search("c", timeout_seconds=0.01)
        request["patterns"] *= 100_000
        assert names(wire.outcome("Match", request), "RESOURCE_EXHAUSTED", "--max-query-time")


@pytest.mark.parametrize("stall_seconds", [0, 600])
def test_the_time_of_a_call_whose_client_reads_nothing(limited, stall_seconds):
    with limited("--max-query-time", 0.5, "--stall-timeout", stall_seconds) as (server, wire):
        unread = wire.start("Match", [endless_search("c", "REPORT_ALL")])
        next(unread)
        wait_until(lambda: metrics(server)["queries_running"] == 0, 30)
        wait_until(lambda: "--max-query-time" in server.log.read_text())


def test_a_restore_whose_source_rests_is_told_the_limit(limited, tmp_path):
    with limited("--stall-timeout", 0.5) as (server, _):
        server.cli.run("backup", tmp_path / "backup")
        command = server.cli.command("restore", "-", "--overwrite")
        with subprocess.Popen(command, stdin=subprocess.PIPE, stderr=subprocess.PIPE) as restore:
            wait_until(lambda: "Restore status=CANCELLED" in server.log.read_text())
            assert b"--stall-timeout" in restore.communicate((tmp_path / "backup").read_bytes())[1]


def test_a_stream_that_never_begins_loses_its_place(limited):
    finished = threading.Event()

    def silence():
        finished.wait(60)
        yield from ()

    with limited("--stall-timeout", 2, "--max-other-calls", 2) as (_, wire):
        idle = [
            wire.start(name, silence()) for name in ("Ingest", "GetGraph", "ServerReflectionInfo")
        ]
        listing = ("ListCollections", {})
        time.sleep(0.5)
        wait_until(lambda: names(wire.outcome(*listing), "RESOURCE_EXHAUSTED", "--max-other-calls"))
        assert {call.code() for call in idle} == {grpc.StatusCode.CANCELLED}
        wait_until(lambda: wire.outcome(*listing)[0] == "OK")
        finished.set()


def test_a_flood_of_connections_passes(tmp_path):
    with (
        serving(tmp_path / "db", binary=few_descriptors(tmp_path)) as server,
        connected(server.address) as wire,
    ):
        host, port = server.address.split(":")
        wire.call("CreateCollection", {"name": "c"})
        with ExitStack() as flood:
            for _ in range(200):
                flood.enter_context(socket.create_connection((host, port)))
            wait_until(lambda: "turning connections away" in server.log.read_text())
            assert wire.ingest("c", [clique_message("k", 3)]).stored == 1
        wait_until(lambda: subprocess.run(server.cli.command("info", "c")).returncode == 0)


def few_descriptors(folder):
    script = folder / "confined"
    script.write_text(f'#!/bin/sh\nulimit -n 128\nexec "{BINARY}" "$@"\n')
    script.chmod(0o755)
    return script
