"""The kinds of client in a crowd. Each method is one round, and raises if an answer is wrong."""

import random
import signal
import subprocess
import time
from math import perm
from typing import Any

import grpc

from support.harness import Row, RunningServer
from support.wire import Wire, clique_message, connected, endless_search, search_of

COMPLETE = 1
BATCH = 50
# The collection "still": many cliques, so that every count has a closed form.
SIZES = [2 + number % 9 for number in range(900)]


def require(is_right: bool, answer: object) -> None:
    if not is_right:
        raise AssertionError(f"a wrong answer: {answer}")


def path_text(vertices: int) -> str:
    return "()" + "--()" * (vertices - 1)


def prepare(wire: Wire) -> None:
    for name in ("still", "hopeless", "changing", "molecules"):
        content = "CONTENT_MOLECULES" if name == "molecules" else "CONTENT_GRAPHS"
        wire.call("CreateCollection", {"name": name, "content": content})
    wire.ingest("still", [clique_message(str(n), size) for n, size in enumerate(SIZES)])
    wire.ingest("hopeless", [clique_message("k", 300)])
    wire.ingest("molecules", [{"molecule": {"smiles": "O" + "C" * n}} for n in range(1, 41)])


class Client:
    def __init__(self, number: int, server: RunningServer, wire: Wire, stall_seconds: int) -> None:
        self.stall_seconds = stall_seconds
        self.number = number
        self.server = server
        self.wire = wire
        self.dice = random.Random(number)
        self.quick_seconds: list[float] = []

    def summary(self, request: Row) -> Any:
        # Under ThreadSanitizer, and beside the hopeless queries, a count can take minutes.
        summary = self.wire.results("Match", request, timeout=600)[-1].summary
        require(summary.status == COMPLETE, summary)
        return summary

    def ask_quickly(self) -> None:
        vertices = self.dice.randint(2, 9)
        start = time.perf_counter()
        results = self.wire.results("Match", search_of("still", path_text(vertices)))
        self.quick_seconds.append(time.perf_counter() - start)
        ids = "".join(result.hits.graph_ids for result in results).split()
        require(ids == [str(n) for n, size in enumerate(SIZES) if size >= vertices], ids)
        time.sleep(0.1)

    def count(self) -> None:
        vertices = self.dice.randint(2, 4)
        algorithm = self.dice.choice(["automatic", "vf2", "ullmann_plus"])
        request = search_of("still", path_text(vertices), report="REPORT_COUNT")
        summary = self.summary(request | {"algorithm": {algorithm: {}}})
        require(summary.mappings == sum(perm(size, vertices) for size in SIZES), summary)
        summary = self.summary(search_of("hopeless", path_text(3), report="REPORT_COUNT"))
        require(summary.mappings == perm(300, 3), summary)
        time.sleep(0.2)

    def rank(self) -> None:
        carbons = self.dice.randint(2, 30)
        request = search_of("molecules") | {"patterns": [{"smiles": "O" + "C" * carbons}]}
        summary = self.summary(request)
        require(summary.graphs == 41 - carbons, summary)
        results = self.wire.results("CommonSubgraph", request | {"top": 2})
        ids = [hit.graph_id for result in results for hit in result.hits]
        require(ids == [str(carbons - 1), str(carbons)], ids)
        time.sleep(0.2)

    def write(self) -> None:
        """Replaces or deletes a batch of its own, in a collection that others change too."""
        label = f"w{self.number}"
        ids = [f"{label}-{n}" for n in range(BATCH)]
        size = self.dice.choice([0, 2, 3, 5, 8])
        if size == 0:
            self.wire.call("DeleteGraphs", {"collection": "changing", "ids": ids})
        else:
            tags = {"tags": [{"label": label}], "vertex_tags": [0] * size}
            graphs = [clique_message(name, size) | tags for name in ids]
            self.wire.ingest("changing", graphs, on_existing="ON_EXISTING_REPLACE")
        summary = self.summary(search_of("changing", f"(:{label})", report="REPORT_COUNT"))
        require(summary.mappings == BATCH * size, summary)
        summary = self.summary(search_of("changing", "()"))
        require(summary.graphs % BATCH == 0, summary)
        time.sleep(0.1)

    def come_and_go(self) -> None:
        name = f"own{self.number}"
        self.wire.call("CreateCollection", {"name": name})
        self.wire.ingest(name, [clique_message("", 4)] * BATCH)
        exported = self.wire.call("ExportGraphs", {"collection": name})
        require(sum(len(response.records) for response in exported) == BATCH, exported)
        self.wire.call("DropCollection", {"name": name})
        time.sleep(0.5)

    def cancel(self) -> None:
        report = self.dice.choice(["REPORT_COUNT", "REPORT_ALL"])
        algorithm = self.dice.choice(["automatic", "vf2"])
        request = endless_search("hopeless", report) | {"algorithm": {algorithm: {}}}
        call = self.wire.start("Match", [request], timeout=self.dice.choice([0.2, None]))
        time.sleep(self.dice.expovariate(2))
        call.cancel()

    def vanish(self) -> None:
        """Drops its connection in the middle of a call."""
        with connected(self.server.address, self.wire.methods) as wire:
            call = wire.start("Match", [endless_search("hopeless", "REPORT_ALL")])
            next(call)
        time.sleep(self.dice.random())

    def never_read(self) -> None:
        with connected(self.server.address, self.wire.methods) as wire:
            call = wire.start("Match", [endless_search("hopeless", "REPORT_ALL")])
            time.sleep(2 * self.stall_seconds * self.dice.random())
            call.cancel()
            require(call.code() == grpc.StatusCode.CANCELLED, call.code())

    def freeze_and_die(self) -> None:
        search = ("search", "hopeless", "--pattern", path_text(9), "--report", "all")
        command = self.server.cli.command(*search, "--output", "jsonl")
        with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
            try:
                require(bool(process.stdout and process.stdout.read(1 << 16)), "no output")
                process.send_signal(signal.SIGSTOP)
                time.sleep(2 * self.stall_seconds * self.dice.random())
            finally:
                process.kill()


CROWD = {
    Client.ask_quickly: 24,
    Client.count: 4,
    Client.rank: 4,
    Client.write: 8,
    Client.come_and_go: 2,
    Client.cancel: 8,
    Client.vanish: 6,
    Client.never_read: 6,
    Client.freeze_and_die: 2,
}
