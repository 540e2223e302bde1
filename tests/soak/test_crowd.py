"""64 clients at once, many of them ill-behaved."""

import time
from collections import Counter
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from statistics import median, quantiles

from soak.crowd import CROWD, STALL_SECONDS, Client, prepare
from support.harness import wait_until
from support.scrape import metrics
from support.wire import connected

MEGABYTE = 1 << 20


def test_a_crowd(serve, build, is_long):
    roles = [role for role, count in CROWD.items() for _ in range(count)]
    assert len(roles) == 64
    rounds, clients, memory = Counter(), [], []
    # The cache is small, so that segments come and go.
    flags = ("--stall-timeout", STALL_SECONDS, "--cache", "1M", "--slow-query", 0)
    with serve(*flags) as server, connected(server.address) as wire:
        prepare(wire)
        threads_before = server.status_field("Threads")
        end = time.monotonic() + (300 if is_long else 6)

        def play(number, role):
            with connected(server.address, wire.methods) as own:
                clients.append(client := Client(number, server, own))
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
    early, late = median(memory[fifth : 2 * fifth]), median(memory[-fifth:])
    print(
        f"\n{build}: {sum(rounds.values())} rounds; {len(quick)} quick queries, median"
        f" {median(quick):.1f} ms, 99th percentile {quantiles(quick, n=100)[98]:.1f} ms;"
        f" memory {early:.0f} MB in the second fifth, {late:.0f} MB in the last"
    )
    # A sanitizer holds on to freed memory, and a short run is still filling its buffers.
    if is_long and build == "release":
        assert late < 1.15 * early
