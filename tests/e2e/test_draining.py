"""What becomes of calls when the server is told to stop."""

import signal
import subprocess
import time

import pytest

from support.harness import serving, wait_until
from support.sketches import clique
from support.slow_link import slow_link
from support.wire import connected, endless_search, reflected_methods, search_of


@pytest.mark.parametrize(
    ("pattern", "exit_code"), [(clique(0, 3), 0), (clique(0, 12), 1)], ids=["finishes", "endless"]
)
def test_sigterm_drains(tmp_path, write, pattern, exit_code):
    with serving(tmp_path / "db", "--drain-timeout", 1 if exit_code else 60) as server:
        server.cli.run("ingest", "c", write("f", clique("k", 100)))
        arguments = ("search", "c", "--patterns", write("p", pattern), "--report", "all")
        with subprocess.Popen(server.cli.command(*arguments), stdout=subprocess.PIPE) as client:
            client.stdout.readline()
            server.process.send_signal(signal.SIGTERM)
            lines = sum(1 for _ in client.stdout)
        assert client.returncode == exit_code
        assert exit_code or lines == 100 * 99 * 98
        # Waiting for gRPC to wind down would take longer.
        assert server.process.wait(timeout=6) == 0


def test_a_client_that_is_stopped_does_not_keep_the_server_up(tmp_path, write):
    with serving(tmp_path / "db", "--drain-timeout", 0.1) as server:
        server.cli.run("ingest", "c", write("f", clique("k", 100)))
        arguments = ("search", "c", "--patterns", write("p", clique(0, 12)), "--report", "all")
        with subprocess.Popen(server.cli.command(*arguments), stdout=subprocess.PIPE) as client:
            try:
                client.stdout.readline()
                client.send_signal(signal.SIGSTOP)
                time.sleep(1)
                server.process.send_signal(signal.SIGTERM)
                assert server.process.wait(timeout=15) == 0
            finally:
                client.kill()


def test_a_client_on_a_slow_network_gets_the_end_of_its_answer(tmp_path, write):
    with serving(tmp_path / "db", "--drain-timeout", 60) as server:
        server.cli.run("ingest", "c", write("f", clique("k", 170)))
        methods = reflected_methods(server.address)
        with slow_link(server.address, 8e6) as address, connected(address, methods) as wire:
            answer = wire.start("Match", [search_of("c", "(a)--()--()--(a)", report="REPORT_ALL")])
            next(answer)
            server.process.send_signal(signal.SIGTERM)
            for response in answer:
                last = response.results[-1]
        assert last.summary.mappings == 170 * 169 * 168
        assert server.process.wait() == 0


def test_a_client_that_is_connected_gets_no_new_call_in(tmp_path, write):
    with serving(tmp_path / "db", "--drain-timeout", 60) as server:
        server.cli.run("ingest", "c", write("f", clique("k", 60)))
        with connected(server.address) as wire:
            running = wire.start("Match", [endless_search("c", "REPORT_ALL")])
            next(running)
            server.process.send_signal(signal.SIGTERM)
            wait_until(lambda: wire.outcome("ListCollections", {})[0] == "UNAVAILABLE")
            assert running.is_active()
            running.cancel()
        assert server.process.wait() == 0
