"""64 clients at once, many of them ill-behaved."""

import time
from collections import Counter
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from statistics import median, quantiles

from soak.crowd import CROWD, Client, prepare
from support.harness import wait_until
from support.scrape import metrics
from support.wire import connected

MEGABYTE = 1 << 20


def test_a_crowd(serve, build, is_long):
    roles = [role for role, count in CROWD.items() for _ in range(count)]
    assert len(roles) == 64
    rounds, clients, memory = Counter(), [], []
    # ThreadSanitizer stops the server for many seconds to write its reports on the libraries.
    stall_seconds = 40 if build == "thread" else 3
    # The cache is small, so that segments come and go.
    flags = ("--stall-timeout", stall_seconds, "--cache", "1M", "--slow-query", 0)
    with serve(*flags) as server, connected(server.address) as wire:
        prepare(wire)
        threads_before = server.status_field("Threads")
        end = time.monotonic() + (300 if is_long else 6)

        def play(number, role):
            with connected(server.address, wire.methods) as own:
                clients.append(client := Client(number, server, own, stall_seconds))
                while time.monotonic() < end:
                    role(client)
                    rounds[role] += 1

        with ThreadPoolExecutor(len(roles)) as pool:
            playing = [pool.submit(play, number, role) for number, role in enumerate(roles)]
            while time.monotonic() < end and not wait(playing, 1, FIRST_EXCEPTION).done:
                memory.append(metrics(server)["process_resident_memory_bytes"] / MEGABYTE)
            end = 0
        for player in playing:
            player.result()

        busy = ("queries_running", "queries_queued", "transfers_running")
        wait_until(lambda: not any(metrics(server)[name] for name in busy))
        if is_long:
            # Idle threads end after ten seconds. RocksDB and gRPC may keep a few.
            wait_until(lambda: server.status_field("Threads") <= threads_before + 8)
        assert "status=INTERNAL" not in server.log.read_text()

    assert set(rounds) == set(CROWD)
    quick = [1000 * seconds for client in clients for seconds in client.quick_seconds]
    fifth = max(1, len(memory) // 5)
    fifths = [median(memory[start : start + fifth]) for start in range(0, len(memory), fifth)][:5]
    print(
        f"\n{build}: {sum(rounds.values())} rounds; {len(quick)} quick queries, median"
        f" {median(quick):.1f} ms, 99th percentile {quantiles(quick, n=100)[98]:.1f} ms;"
        f" memory in each fifth of the run {[round(size) for size in fifths]} MB"
    )
    # A sanitizer holds on to freed memory, and a short run is still filling its buffers.
    if is_long and build == "release":
        assert fifths[-1] < 1.15 * fifths[1]
