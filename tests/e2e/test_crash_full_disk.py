"""A full disk: a clear error, searches go on, and writes resume without a restart."""

import errno
import os
import re
import subprocess
from contextlib import closing, contextmanager
from http.client import HTTPConnection
from random import Random

import pytest

from support.faulty_disk import FaultyDisk
from support.harness import Cli, wait_until
from support.keeping import (
    IS_SOAK,
    acknowledged_in,
    contents,
    doomed_server,
    random_paths,
    size_of,
)

CAPACITY = 12 << 20
FULL = "the disk is full"


class Tmpfs:
    def __init__(self, folder):
        self.files = folder

    def variables(self):
        return {}

    def leave(self, room):
        with (self.files / "filler").open("ab", buffering=0) as filler:
            with pytest.raises(OSError) as full:
                for _ in range(CAPACITY):
                    filler.write(bytes(1 << 16))
            assert full.value.errno == errno.ENOSPC
            filler.truncate(max(filler.tell() - room, 0))

    def clear(self):
        (self.files / "filler").unlink()


class Simulated(FaultyDisk):
    """Needs no root. As a quota, it fails writes though the disk seems to have room."""

    def __init__(self, home, is_quota):
        super().__init__(home)
        self.is_quota = is_quota
        self.clear()

    def leave(self, room):
        self.limit(size_of(self.files) + room, is_shown=not self.is_quota)

    def clear(self):
        self.limit(CAPACITY, is_shown=not self.is_quota)


@contextmanager
def disk_of(kind, folder):
    if kind != "tmpfs":
        yield Simulated(folder, is_quota=kind == "quota")
        return
    folder.mkdir()
    mount = ["mount", "-t", "tmpfs", "-o", f"size={CAPACITY}", "tmpfs", folder]
    if subprocess.run(mount, capture_output=True).returncode != 0:
        pytest.skip("this user may not mount a tmpfs")
    try:
        yield Tmpfs(folder)
    finally:
        subprocess.run(["umount", folder], check=True)


@pytest.fixture(params=["simulated", "quota", "tmpfs"])
def disk(request, tmp_path):
    with disk_of(request.param, tmp_path / "disk") as made:
        yield made


def hits(cli):
    return cli.rows("search", "c", "--pattern", "(:A)--(:B)--(:C)")[:-1]


def says_it_is_writable(server):
    (address,) = re.findall(r"metrics on (\S+)\n", server.log.read_text())
    with closing(HTTPConnection(address, timeout=60)) as connection:
        connection.request("GET", "/metrics")
        text = connection.getresponse().read().decode()
    return re.findall(r"^graphsieve_writable (\d)", text, re.MULTILINE) == ["1"]


def test_writes_resume_once_there_is_room(disk, tmp_path, write):
    text = random_paths(range(300), 8)
    more = write("more.txt", random_paths(range(1500), 12, seed=1))
    random = Random(0)
    database = disk.files / "db"
    with doomed_server(database, tmp_path / "log", disk.variables()) as server:
        cli = server.cli
        cli.run("ingest", "c", write("base.txt", text))
        expected = hits(cli)
        assert expected
        for room in [100_000, 0, *random.sample(range(300_000), 10)] if IS_SOAK else [100_000]:
            disk.leave(room)
            for _ in range(2):
                assert FULL in cli.run("ingest", "d", more, exit_code=1).stderr
            assert hits(cli) == expected
            assert contents(cli) in ({"c": text}, {"c": text, "d": ""})
            cli.run("backup", tmp_path / "backup", "--overwrite")
            disk.clear()
            cli.run("ingest", "d", more)
            assert contents(cli) == {"c": text, "d": more.read_text()}
            cli.run("drop", "d")
            wait_until(lambda: size_of(database) < 500_000)
        cli.run("ingest", "d", more)
    after = Cli(("--db", database))
    after.run("check")
    assert contents(after) == {"c": text, "d": more.read_text()}


def test_a_server_starts_on_a_full_disk(disk, tmp_path, write):
    database = disk.files / "db"
    text = random_paths(range(300), 8)
    file = write("base.txt", text)
    with doomed_server(database, tmp_path / "log") as server:
        server.cli.run("ingest", "c", file)
        expected = hits(server.cli)
    disk.leave(0)
    embedded = Cli(("--db", database))
    refused = subprocess.run(
        embedded.command("ingest", "d", file),
        capture_output=True,
        text=True,
        env={**os.environ, **disk.variables()},
    )
    assert refused.returncode == 1 and FULL in refused.stderr
    watched = ("--metrics-listen", "127.0.0.1:0")
    with doomed_server(database, tmp_path / "log", disk.variables(), *watched) as server:
        assert hits(server.cli) == expected
        assert FULL in server.cli.run("ingest", "d", file, exit_code=1).stderr
        assert not says_it_is_writable(server)
        disk.clear()
        wait_until(lambda: says_it_is_writable(server))
        server.cli.run("ingest", "d", file)
        server.cli.run("check")
    assert contents(embedded) == {"c": text, "d": text}


# Whether one of RocksDB's compactions is under way as the disk fills is a matter of chance.
@pytest.mark.parametrize("attempt", range(10 if IS_SOAK else 1))
@pytest.mark.parametrize(
    "kind, removal", [("simulated", "delete"), ("simulated", "drop"), ("tmpfs", "drop")]
)
def test_removing_makes_room_on_a_disk_that_the_database_filled(
    kind, removal, attempt, tmp_path, write
):
    file = write("many.txt", random_paths(range(40_000), 12, seed=attempt))
    with (
        disk_of(kind, tmp_path / "disk") as disk,
        doomed_server(disk.files / "db", tmp_path / "log", disk.variables()) as server,
    ):
        refused = server.cli.run("ingest", "c", file, exit_code=1).stderr
        assert FULL in refused
        assert 0 < acknowledged_in(refused) == server.cli.rows("info", "c")[0]["graphs"]
        full = size_of(disk.files)
        ids = [number for number in range(acknowledged_in(refused)) if number % 10]
        server.cli.run(removal, "c", *(ids if removal == "delete" else []))
        wait_until(lambda: size_of(disk.files) < full * (0.3 if removal == "delete" else 0.05))
        server.cli.run("ingest", "d", write("few.txt", random_paths(range(1500), 12)))
        server.cli.run("check")


def test_a_backup_or_restore_without_room_leaves_nothing(disk, tmp_path, write):
    source = Cli(("--db", tmp_path / "db"))
    source.run("ingest", "c", write("f.txt", random_paths(range(1500), 12)))
    source.run("backup", tmp_path / "backup")
    target = Cli(("--db", disk.files / "db"))
    disk.leave(8192)
    before = sorted(disk.files.iterdir())
    for command in (
        source.command("backup", disk.files / "backup"),
        target.command("restore", tmp_path / "backup"),
    ):
        environment = {**os.environ, **disk.variables()}
        failed = subprocess.run(command, capture_output=True, text=True, env=environment)
        assert failed.returncode == 1 and "no space left" in failed.stderr.lower()
        assert sorted(disk.files.iterdir()) == before
