"""Metrics, health, the log, and the settings of `serve`."""

import json
import re
import signal
import socket
import subprocess

import pytest

from support.harness import Cli, serving, wait_until
from support.scrape import fetch, metrics
from support.sketches import clique
from support.wire import clique_message, connected, endless_search, graph_message, search_of

WATCHED = ("--metrics-listen", "127.0.0.1:0")
TRIANGLE = "(a)--()--()--(a)"


def fill(wire):
    wire.call("CreateCollection", {"name": "private"})
    edges = [graph_message(f"e{number}", 2, [(0, 1)]) for number in range(9)]
    wire.ingest("private", [clique_message("k", 60), *edges])


def test_metrics_count_what_happened(tmp_path):
    with serving(tmp_path / "db", *WATCHED) as server, connected(server.address) as wire:
        fill(wire)
        for _ in range(3):
            wire.call("Match", search_of("private", TRIANGLE))
        wire.call("Match", endless_search("private", timeout_seconds=0.05))
        wire.outcome("Match", search_of("absent", TRIANGLE))
        seen = metrics(server)
        expected = {
            "calls_total Match OK": 4,
            "calls_total Match NOT_FOUND": 1,
            "calls_total Ingest OK": 1,
            "call_seconds_count Match": 5,
            "call_seconds_bucket +Inf Match": 5,
            "queue_seconds_count": 5,
            "queries_running": 0,
            "queries_queued": 0,
            "patterns_total": 4,
            "pattern_deadlines_total": 1,
            "index_graphs_total": 30,
            "index_candidates_total": 3,
            "index_hits_total": 3,
            "collections": 1,
            "graphs": 10,
            "segments": 1,
            "writable": 1,
        }
        assert {name: seen[name] for name in expected} == expected
        assert seen["call_seconds_sum Match"] >= 0.05
        for name in (
            "cache_bytes",
            "cache_hits_total",
            "disk_bytes",
            "process_resident_memory_bytes",
        ):
            assert seen[name] > 0
        assert "private" not in fetch(server, "/metrics")[1]


def test_healthz_follows_the_server_and_survives_bad_requests(tmp_path):
    with serving(tmp_path / "db", *WATCHED) as server, connected(server.address) as wire:
        host, port = server.metrics_address.split(":")
        with socket.create_connection((host, port)) as silent:
            silent.sendall(b"GET /met")
            for junk in (b"\x00\xff" * 50, b"GET /" + b"x" * 20000):
                with socket.create_connection((host, port)) as rude:
                    rude.sendall(junk)
            assert fetch(server, "/healthz?from=test") == (200, "ok\n")
        assert fetch(server, "/healthz", "HEAD") == (200, "")
        assert fetch(server, "/../FORMAT")[0] == 404
        assert fetch(server, "/metrics", "POST")[0] == 405

        fill(wire)
        running = wire.start("Match", [endless_search("private")])
        wait_until(lambda: metrics(server)["queries_running"] == 1)
        server.process.send_signal(signal.SIGTERM)
        wait_until(lambda: fetch(server, "/healthz")[0] == 503)
        running.cancel()
        assert server.process.wait(60) == 0


def test_a_metrics_port_in_use_is_an_error(tmp_path):
    with serving(tmp_path / "db", *WATCHED) as server:
        flags = ("--listen", "127.0.0.1:0", "--metrics-listen", server.metrics_address)
        error = Cli().run("serve", "--db", tmp_path / "other", *flags, exit_code=1).stderr
        assert "in use" in error and "--metrics-listen" in error


@pytest.mark.parametrize("form", ["text", "json"])
def test_each_call_has_one_line_and_slow_ones_are_flagged(tmp_path, form):
    forged = 'x"\n2026-01-01T00:00:00.000Z info Match \x1b[2J'
    flags = ("--log-format", form, "--slow-query", 1)
    with serving(tmp_path / "db", *flags) as server, connected(server.address) as wire:
        fill(wire)
        before = len(server.log.read_text().splitlines())
        wire.call("Match", endless_search("private", timeout_seconds=1.05))
        wire.outcome("Match", search_of(forged))
        slow, failed = server.log.read_text().splitlines()[before:]
    assert "\x1b" not in failed
    if form == "text":
        assert re.search(
            r"warning Match status=OK ms=[\d.]+ peer=\S+ slow=true .*deadlines=1", slow
        )
        assert "info Match status=NOT_FOUND" in failed and "slow" not in failed
        return
    assert all(json.loads(line)["time"] for line in server.log.read_text().splitlines())
    slow, failed = json.loads(slow), json.loads(failed)
    assert slow["level"] == "warning" and slow["slow"] is True and slow["ms"] > 1000
    assert (slow["message"], slow["collection"], slow["patterns"]) == ("Match", "private", 1)
    assert (failed["status"], failed["collection"]) == ("NOT_FOUND", forged)


def test_every_flag_of_serve_has_a_variable(tmp_path, write, monkeypatch):
    flags = re.findall(r"^  (--[a-z-]+)", Cli().run("serve", "--help").stdout, re.MULTILINE)
    assert len(flags) > 25
    usable = {"DB": tmp_path / "db", "LISTEN": "127.0.0.1:0"}
    unusable = write("unusable", "x")
    for flag in flags:
        variable = flag[2:].upper().replace("-", "_")
        with monkeypatch.context() as patch:
            for name, value in {**usable, variable: unusable}.items():
                patch.setenv(f"GRAPHSIEVE_{name}", str(value))
            done = subprocess.run(
                Cli().command("serve"), capture_output=True, text=True, timeout=60
            )
        assert done.returncode in (1, 2), flag
        assert flag in done.stderr or str(unusable) in done.stderr


def test_a_flag_beats_its_variable(tmp_path):
    variables = {"CACHE": "3M", "DB": tmp_path / "unused", "LOG_FORMAT": "json", "SERVER": "x:1"}
    variables |= {"METRICS_LISTEN": "127.0.0.1:0", "READ_ONLY": "false", "THREADS": ""}
    environment = {f"GRAPHSIEVE_{name}": str(value) for name, value in variables.items()}
    with serving(tmp_path / "db", "--cache", "5M", environment=environment) as server:
        seen = metrics(server)
        assert (seen["cache_capacity_bytes"], seen["writable"]) == (5 << 20, 1)
    assert server.log.read_text().startswith("{") and not (tmp_path / "unused").exists()


def test_a_read_only_server_changes_nothing(tmp_path, write):
    graphs = write("g", clique("k", 3))
    Cli(("--db", tmp_path / "db")).run("ingest", "c", graphs)

    def files():
        return {path: path.stat().st_mtime_ns for path in (tmp_path / "db").rglob("*")}

    before = files()
    with serving(tmp_path / "db", "--read-only") as server:
        assert server.cli.rows("search", "c", "--pattern", TRIANGLE)[0]["graph"] == "k"
        for change in (("drop", "c"), ("delete", "c", "k"), ("ingest", "d", graphs)):
            assert "read-only" in server.cli.run(*change, exit_code=1).stderr
    assert files() == before


def test_a_server_can_stop_with_its_parents_pipe(tmp_path):
    flags = ("--db", tmp_path / "db", "--listen", f"unix:{tmp_path}/s", "--stop-with-stdin")
    pipes = {"stdin": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(Cli().command("serve", *flags), **pipes) as process:
        try:
            assert b"listening on" in process.stderr.readline()
            Cli(("--server", f"unix:{tmp_path}/s")).run("list")
            process.stdin.close()
            assert process.wait(60) == 0
        finally:
            process.kill()


@pytest.mark.parametrize("listen", ["localhost:0", "unix:{}/s", "unix://{}/s", "unix-abstract:{}"])
def test_an_address_has_one_server_and_is_free_after_a_kill(tmp_path, listen):
    with serving(tmp_path / "first", "--listen", listen.format(tmp_path)) as first:
        second = ("serve", "--db", tmp_path / "second", "--listen", first.address)
        assert "in use" in Cli().run(*second, exit_code=1).stderr
        first.cli.run("list")
        first.process.kill()
        first.process.wait()
    with serving(tmp_path / "second", "--listen", first.address) as second:
        second.cli.run("list")
    assert not (tmp_path / "s").exists()
