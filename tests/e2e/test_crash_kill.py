"""SIGKILL at random moments of every kind of change, with and without a loss of power."""

import os
import signal
import subprocess
import time
from collections import Counter
from contextlib import ExitStack
from dataclasses import dataclass
from random import Random

import pytest

from support.faulty_disk import FaultyDisk
from support.harness import Cli
from support.keeping import BATCH, IS_SOAK, acknowledged_in, contents, doomed_server, labelled_path

KILLS = 200 if IS_SOAK else 10
SEGMENT = 65536
KINDS = ["load", "delete", "add", "drop", "load", "restore", "delete", "rebuild", "load", "seal"]


@dataclass
class Change:
    arguments: list
    # Every state that it may pass through, by the graphs that it has then stored. A state is
    # {collection: {id: text}}, in storage order.
    states: list


class Crashes:
    def __init__(self, folder, loses_power, seed):
        self.folder = folder
        self.loses_power = loses_power
        self.random = Random(seed)
        self.disk = FaultyDisk(folder / "disk")
        self.database = self.disk.files / "db"
        self.cli = Cli(("--db", self.database))
        self.state = {}
        self.backup = None
        self.version = 0
        # By kind of change and way of running it: about how many seconds and steps it takes.
        self.lengths = {}
        self.kills = Counter()
        self.partial_loads = 0

    def ingest(self, name, first, count):
        self.version += 1
        ids = [f"g{number}" for number in range(first, first + count)]
        texts = [labelled_path(id, [self.version, *"ABC"[: i % 4]]) for i, id in enumerate(ids)]
        (self.folder / "graphs.txt").write_text("".join(texts))
        states = [(0, self.state)]
        for stored in [*range(0, count, BATCH), count]:
            new = dict(zip(ids[:stored], texts, strict=False))
            old = {id: text for id, text in self.state.get(name, {}).items() if id not in new}
            states.append((stored, {**self.state, name: old | new}))
        return Change(["ingest", name, self.folder / "graphs.txt", "--replace"], states)

    def back_up(self):
        self.cli.run("backup", self.folder / "backup", "--overwrite")
        self.backup = self.state

    def restore(self):
        arguments = ["restore", self.folder / "backup", "--overwrite"]
        return Change(arguments, [(0, self.state), (0, self.backup)])

    def plan(self, kind):
        """A change of this kind, or else the load that it needs first."""
        name = self.random.choice("ab")
        graphs = self.state.get(name)
        if "sealed" in self.state:
            kind, name = "drop", "sealed"
        elif kind in ("delete", "drop", "restore", "rebuild") and not graphs:
            kind = "load"
        if kind == "load":
            return kind, self.ingest(name, self.random.randrange(3000), 2 * BATCH + 100)
        if kind == "add":
            return kind, self.ingest(name, self.random.randrange(12000), 40)
        if kind == "seal":
            return kind, self.ingest("sealed", 0, SEGMENT + BATCH + 100)
        if kind == "delete":
            ids = self.random.sample(list(graphs), self.random.randint(1, len(graphs)))
            gone = set(ids)
            arguments = ["delete", name, *ids]
            after = {**self.state, name: {id: g for id, g in graphs.items() if id not in gone}}
        elif kind == "drop":
            arguments = ["drop", name]
            after = {other: graphs for other, graphs in self.state.items() if other != name}
        elif kind == "restore" and self.backup is not None:
            return kind, self.restore()
        else:
            kind, arguments, after = "rebuild", ["check", "--rebuild-index"], self.state
            self.back_up()
        return kind, Change(arguments, [(0, self.state), (0, after)])

    def run(self, change, is_remote, seconds=None, steps=None):
        """Kills the writer after so long or at that step, and at the latest when it is done."""
        with ExitStack() as stack:
            self.disk.kill_after(None)
            cli, variables, server = self.cli, self.disk.variables(), None
            if is_remote:
                log = self.folder / "log"
                server = stack.enter_context(doomed_server(self.database, log, variables))
                cli, variables = server.cli, {}
            self.disk.kill_after(steps)
            start, first_step = time.monotonic(), self.disk.steps
            command = subprocess.Popen(
                cli.command(*change.arguments),
                stderr=subprocess.PIPE,
                text=True,
                env={**os.environ, **variables},
            )
            writer = server.process if server else command
            try:
                messages = command.communicate(timeout=seconds or 600)[1]
            except subprocess.TimeoutExpired:
                writer.kill()
                messages = command.communicate(timeout=600)[1]
            if command.returncode != 0:
                assert writer.wait(timeout=10) == -signal.SIGKILL, messages
            length = (time.monotonic() - start, self.disk.steps - first_step)
        if self.loses_power:
            self.disk.lose_power(self.random)
        return command.returncode == 0, messages, length

    def verify(self, change, is_done, messages):
        allowed = [state for stored, state in change.states if stored >= acknowledged_in(messages)]
        if is_done or messages.startswith(("deleted", "dropped", "restored")):
            allowed = allowed[-1:]
        found = {}
        if (self.database / "FORMAT").exists():
            found = contents(self.cli)
            self.cli.run("check")
        for state in allowed:
            if found == {name: "".join(graphs.values()) for name, graphs in state.items()}:
                self.partial_loads += state not in (self.state, change.states[-1][1])
                self.state = state
                return
        sizes = {name: text.count("t # ") for name, text in found.items()}
        raise AssertionError(f"lost or half there: {change.arguments[:2]} left {sizes}\n{messages}")

    def complete(self, change):
        is_done, messages, _ = self.run(change, is_remote=True)
        assert is_done
        self.verify(change, is_done, messages)

    def crash(self, wanted_kind):
        kind, change = self.plan(wanted_kind)
        is_remote = self.random.random() < 0.5
        guess = (15 if is_remote else 80) + (150 if kind in ("restore", "rebuild") else 0)
        seconds, steps = self.lengths.get((kind, is_remote), (0.3, guess))
        # The clock finds the moments between steps, and a step those too brief for the clock.
        if self.random.random() < 0.4:
            moment = {"seconds": seconds * self.random.uniform(0.3, 1.1)}
        else:
            moment = {"steps": self.random.randint(1, int(steps * 1.1) + 1)}
        is_done, messages, length = self.run(change, is_remote, **moment)
        self.lengths[kind, is_remote] = length if is_done else (seconds * 1.2, steps * 1.2)
        if not is_done:
            self.kills[kind] += 1
        self.verify(change, is_done, messages)


@pytest.mark.parametrize("loses_power", [False, True], ids=["killed", "power lost"])
def test_every_acknowledged_graph_is_there_and_no_batch_is_half_there(tmp_path, loses_power):
    crashes = Crashes(tmp_path, loses_power, seed=int(loses_power))
    # Only the kills that cut a command short count, and restores and rebuilds come on top.
    for number in range(10 * KILLS):
        crashes.crash(KINDS[number % len(KINDS)])
        if crashes.kills.total() - crashes.kills["restore"] - crashes.kills["rebuild"] == KILLS:
            break
    else:
        pytest.fail(f"too few kills hit a command: {crashes.kills}")
    print(f"\n{number + 1} rounds; {dict(crashes.kills)}; {crashes.partial_loads} partial loads")
    if IS_SOAK:
        assert set(crashes.kills) == set(KINDS)
        assert crashes.partial_loads > 0


def test_a_restore_that_was_acknowledged_outlasts_the_power(tmp_path):
    crashes = Crashes(tmp_path, loses_power=True, seed=0)
    crashes.complete(crashes.ingest("a", 0, 40))
    crashes.back_up()
    crashes.complete(crashes.ingest("b", 0, 40))
    crashes.complete(crashes.restore())
    assert list(crashes.state) == ["a"]


def test_the_test_fails_if_syncs_do_nothing(tmp_path):
    crashes = Crashes(tmp_path, loses_power=True, seed=0)
    crashes.complete(crashes.ingest("a", 0, 40))
    crashes.disk.ignore_syncs()
    with pytest.raises(AssertionError, match="lost or half there"):
        crashes.complete(crashes.ingest("a", 0, 40))
