"""The private server ends with its owner, whatever happens to that, and nothing else ends it."""

import os
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import networkx as nx
import pytest

import graphsieve
from support.harness import Cli, wait_until
from support.python_client import is_busy, servers_of
from support.random_networks import ENDLESS


@contextmanager
def python(folder, script):
    """Runs the script with `db` open, in a process group of its own as a notebook's kernel has."""
    start = f"import graphsieve, os, sys\ndb = graphsieve.open({str(folder / 'db')!r})\n"
    with subprocess.Popen(
        [sys.executable, "-u", "-c", start + script],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
        start_new_session=True,
    ) as process:
        try:
            yield process
        finally:
            process.kill()


def socket_folder(server):
    (flag,) = (word for word in server.cmdline() if word.startswith("--listen=unix:"))
    return os.path.dirname(flag.partition(":")[2])


def test_closing_frees_the_folder_and_keeps_the_data(tmp_path):
    with graphsieve.open(tmp_path / "db") as db:
        db.collection("c").ingest(smiles="CCO")
        (server,) = servers_of(tmp_path)
        folder = socket_folder(server)
        assert os.stat(folder).st_mode & 0o077 == 0
        with pytest.raises(graphsieve.UnavailableError, match="another process is writing"):
            graphsieve.open(tmp_path / "db")
        with graphsieve.open(tmp_path / "db", read_only=True, cache=1 << 20) as reader:
            assert reader.collection("c").get(0).smiles == "CCO"
            with pytest.raises(graphsieve.Error, match="read"):
                reader.collection("c").drop()
    assert servers_of(tmp_path) == [] and not os.path.exists(folder)
    with pytest.raises(graphsieve.Error, match="closed"):
        db.collections()
    collection = graphsieve.open(tmp_path / "db").collection("c")
    assert collection.info().graphs == 1
    del collection
    assert servers_of(tmp_path) == []


def test_what_cannot_be_opened(tmp_path):
    with pytest.raises(graphsieve.NotFoundError, match="no database"):
        graphsieve.open(tmp_path / "db", read_only=True)
    with pytest.raises(graphsieve.InvalidInputError, match="lots"):
        graphsieve.open(tmp_path / "db", cache="lots")
    graphsieve.open(tmp_path / "db").close()
    (tmp_path / "db/FORMAT").unlink()
    with pytest.raises(graphsieve.DataLossError):
        graphsieve.open(tmp_path / "db")


def test_closing_ends_a_search_in_another_thread(tmp_path):
    with ThreadPoolExecutor() as pool, graphsieve.open(tmp_path / "db") as db:
        db.collection("c").ingest(nx.complete_graph(60))
        search = pool.submit(list, db.collection("c").search(**ENDLESS))
        wait_until(lambda: is_busy(tmp_path))
    with pytest.raises(graphsieve.Error, match="closed"):
        search.result()


def test_sigkill_leaves_nothing_even_while_a_forked_child_lives(tmp_path):
    script = "if os.fork() == 0: print(os.getpid())\nsys.stdin.read()"
    with python(tmp_path, script) as process:
        child = int(process.stdout.readline())
        folder = socket_folder(*servers_of(tmp_path))
        process.kill()
        wait_until(lambda: not servers_of(tmp_path) and not os.path.exists(folder), 20)
        os.kill(child, 0)


def test_a_forked_child_neither_uses_nor_stops_the_server(tmp_path):
    script = """
db.collections()
if os.fork() == 0:
    try:
        db.collections()
    except graphsieve.Error as error:
        print(error)
    db.close()
    sys.exit()
os.wait()
print(db.collections())
"""
    with python(tmp_path, script) as process:
        refusal, answer = process.communicate(timeout=60)[0].splitlines()
    assert "after a fork" in refusal and answer == "[]"
    assert servers_of(tmp_path) == []


def test_ctrl_c_cancels_the_search_and_spares_the_server(tmp_path):
    script = f"""
import networkx, signal
signal.signal(signal.SIGINT, signal.default_int_handler)
db.collection("c").ingest(networkx.complete_graph(60))
results = db.collection("c").search(**{ENDLESS})
try:
    print("searching")
    list(results)
except KeyboardInterrupt:
    print(db.collection("c").info().graphs)
try:
    list(results)
except graphsieve.Error as error:
    print(error)
sys.stdin.read()
"""
    with python(tmp_path, script) as process:
        assert process.stdout.readline() == "searching\n"
        wait_until(lambda: is_busy(tmp_path))
        os.killpg(process.pid, signal.SIGINT)
        assert process.stdout.readline() == "1\n"
        assert process.stdout.readline() == "the search was stopped\n"
        wait_until(lambda: not is_busy(tmp_path), 10)
        assert servers_of(tmp_path)


def test_variables_for_another_server_change_nothing(tmp_path, write, monkeypatch):
    for name, value in {
        "SERVER": f"unix:{tmp_path}/nobody",
        "DB": tmp_path / "other",
        "TOKEN_FILE": write("token", "t" * 20),
        "TLS_CERT": tmp_path / "missing",
        "READ_ONLY": "true",
        "MAX_PATTERNS": 1,
    }.items():
        monkeypatch.setenv(f"GRAPHSIEVE_{name}", str(value))
    with graphsieve.open(tmp_path / "db") as db:
        db.collection("c").ingest(write("a.smi", "CCO\n"))
        assert len(list(db.collection("c").search(smiles=["C", "O"]))) == 2
        db.collection("c").export(tmp_path / "out.smi")
    assert not (tmp_path / "other").exists()


def test_a_long_temporary_folder_is_no_obstacle(tmp_path, monkeypatch):
    (folder := tmp_path / ("long" * 30)).mkdir()
    monkeypatch.setattr("tempfile.tempdir", str(folder))
    with graphsieve.open() as db:
        assert db.collections() == []


def test_a_server_that_dies_is_an_error(tmp_path):
    with graphsieve.open(tmp_path / "db") as db:
        db.collection("c").ingest(nx.complete_graph(60))
        results = db.collection("c").search("()" + "--()" * 12, report="all")
        next(results)
        servers_of(tmp_path)[0].kill()
        with pytest.raises(graphsieve.UnavailableError):
            list(results)
        with pytest.raises(graphsieve.UnavailableError):
            db.collection("c").ingest(nx.path_graph(2))


def test_a_missing_command_says_how_to_get_it(tmp_path, monkeypatch):
    monkeypatch.setenv("GRAPHSIEVE_BINARY", str(tmp_path / "nothing"))
    with pytest.raises(graphsieve.UnavailableError, match="nothing, which cannot be run"):
        graphsieve.open(tmp_path / "db")
    monkeypatch.delenv("GRAPHSIEVE_BINARY")
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(graphsieve.UnavailableError, match=r"not on the PATH.*\./run build"):
        graphsieve.open(tmp_path / "db")


def test_backup_and_check(tmp_path, recwarn):
    with graphsieve.open(tmp_path / "db") as db:
        db.collection("c").ingest(smiles=["CCO"] * 500)
        db.backup(tmp_path / "backup")
        with pytest.raises(graphsieve.Error, match="exists"):
            db.backup(tmp_path / "backup")
        db.backup(tmp_path / "backup", overwrite=True)
        assert db.check() == [] and not recwarn
    Cli(("--db", tmp_path / "copy")).run("restore", tmp_path / "backup")
    with graphsieve.open(tmp_path / "copy", read_only=True) as db:
        assert db.collection("c").info().graphs == 500
        table = max((tmp_path / "copy/data").glob("*.sst"), key=lambda path: path.stat().st_size)
        with table.open("r+b") as file:
            file.write(b"damage")
        assert db.check()
