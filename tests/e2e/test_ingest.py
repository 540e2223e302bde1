import gzip
import json
import os
import pty
import subprocess
import time

from support.harness import Cli, serving
from support.sketches import clique, graph_text, path


def ids(cli, collection="c"):
    lines = cli.run("export", collection, "--format", "jsonl").stdout.splitlines()
    return [json.loads(line)["id"] for line in lines]


def test_the_life_of_a_collection(cli, write):
    text = path("a", 3) + clique("b", 3)
    assert (
        "stored 2 graphs, 6 vertices and 5 edges" in cli.run("ingest", "c", write("f", text)).stderr
    )
    (info,) = cli.rows("info", "c")
    assert (info["graphs"], info["vertices"], info["edges"]) == (2, 6, 5)
    assert cli.run("get", "c", "a").stdout == path("a", 3)
    assert cli.run("export", "c").stdout == text
    assert 'no graph "z"' in cli.run("delete", "c", "a", "z", exit_code=3).stderr
    assert 'no graph "a"' in cli.run("get", "c", "a", exit_code=1).stderr
    assert "(it has: c)" in cli.run("info", "d", exit_code=1).stderr
    assert [row["name"] for row in cli.rows("list")] == ["c"]
    cli.run("drop", "c")
    assert cli.rows("list") == []


def test_a_bad_record_is_named_and_the_rest_load(cli, write):
    file = write("f.txt", path("a", 2) + "t # b\nv 0\ne 0 9\n" + path("c", 2))
    assert f"{file}:7: edge 0-9 names vertex 9" in cli.run("ingest", "c", file, exit_code=3).stderr
    assert ids(cli) == ["a", "c"]
    cli.run("ingest", "strict", file, "--strict", exit_code=3)
    assert ids(cli, "strict") == ["a"]


def test_ids_that_exist(cli, write):
    cli.run("ingest", "c", write("one", path(0, 2) + path(1, 2)))
    other = write("two", path(0, 5) + path(2, 5))
    assert 'two:1: id "0" exists already' in cli.run("ingest", "c", other, exit_code=3).stderr
    assert "2 skipped" in cli.run("ingest", "c", other, "--skip-existing").stderr
    assert cli.run("get", "c", 0).stdout == path(0, 2)
    cli.run("ingest", "c", other, "--replace")
    assert cli.run("get", "c", 0).stdout == path(0, 5)
    cli.run("ingest", "c", other, "--id-prefix", "b-")
    assert ids(cli) == ["1", "0", "2", "b-0", "b-2"]


def test_repeated_and_missing_names(cli, write):
    assert "is repeated" in cli.run("ingest", "c", write("f", path("x", 2) * 2)).stderr
    unnamed = write("g", "t 1 0\nv 0 A 0\n")
    cli.run("ingest", "c", unnamed, unnamed)
    assert ids(cli) == ["x", "x~1", "2", "3"]


def test_compressed_files_and_standard_input(cli, write):
    cli.run("ingest", "c", "-", stdin=path("a", 2))
    members = gzip.compress(path("b", 2).encode()) + gzip.compress(path("c", 2).encode())
    cli.run("ingest", "c", write("f.gz", members))
    raw = path("d", 2).encode()
    zstd_frame = (
        b"\x28\xb5\x2f\xfd\x20" + bytes([len(raw)]) + (len(raw) << 3 | 1).to_bytes(3, "little")
    )
    cli.run("ingest", "c", write("f.zst", zstd_frame + raw))
    assert ids(cli) == ["a", "b", "c", "d"]


def test_a_file_that_breaks_off_keeps_what_was_whole(cli, write):
    packed = gzip.compress("".join(path(n, 5) for n in range(20000)).encode())
    assert "ends early" in cli.run("ingest", "c", write("f.gz", packed[:-500]), exit_code=1).stderr
    cli.run("ingest", "c", write("f.gz", packed), "--skip-existing")
    (info,) = cli.rows("info", "c")
    assert (info["graphs"], info["edges"]) == (20000, 80000)


def test_a_graph_larger_than_a_message(cli, write):
    size = 300_000
    text = graph_text("big", size, ((v, (v + step) % size) for v in range(size) for step in (1, 2)))
    cli.run("ingest", "c", write("big", text))
    assert cli.run("get", "c", "big").stdout == text
    triangle = write("p", clique(0, 3))
    rows = cli.rows("search", "c", "--patterns", triangle, "--report", "count", "--unique")
    assert rows[0]["count"] == size


def test_direction_belongs_to_the_collection(cli, write):
    both_ways = write("f", graph_text("a", 2, [(0, 1), (1, 0)]))
    cli.run("ingest", "c", both_ways, "--directed")
    cli.run("ingest", "c", both_ways, "--id-prefix", "b")
    assert cli.rows("info", "c")[0]["edges"] == 4
    assert "--directed" in cli.run("ingest", "c", both_ways, "--undirected", exit_code=1).stderr
    refusal = cli.run("search", "c", "--patterns", both_ways, "--undirected", exit_code=1)
    assert "--directed" in refusal.stderr


def test_an_unusable_file_leaves_no_database(tmp_path, write):
    cli = Cli(("--db", tmp_path / "db"))
    assert "No such file" in cli.run("ingest", "c", tmp_path / "absent", exit_code=1).stderr
    assert "empty" in cli.run("ingest", "c", write("e", ""), exit_code=1).stderr
    assert "--format" in cli.run("ingest", "c", write("x", "hello there\n"), exit_code=1).stderr
    assert not (tmp_path / "db").exists()


def test_a_killed_load_resumes(tmp_path, write):
    count = 60_000
    file = write("f", "t 2 1\nv 0 A 1\nv 1 B 1\ne 0 1\n" * count)
    with serving(tmp_path / "db") as server:
        fifo = tmp_path / "pipe" / "f"
        fifo.parent.mkdir()
        os.mkfifo(fifo)
        with subprocess.Popen(server.cli.command("ingest", "c", fifo)), fifo.open("w") as pipe:
            pipe.write(file.read_text()[: len(file.read_text()) // 2])
            pipe.flush()
            while not (seen := sum(row["graphs"] for row in server.cli.rows("list"))):
                time.sleep(0.01)
            server.process.kill()
            server.process.wait()
    cli = Cli(("--db", tmp_path / "db"))
    assert seen <= cli.rows("info", "c")[0]["graphs"] < count
    cli.run("ingest", "c", file, "--skip-existing")
    assert ids(cli) == [str(position) for position in range(count)]


def test_progress_shows_on_a_terminal_alone(tmp_path, write):
    cli, file = Cli(("--db", tmp_path / "db")), write("f", path(0, 2))
    assert "%" not in cli.run("ingest", "c", file).stderr
    screen, terminal = pty.openpty()
    subprocess.run(cli.command("ingest", "d", file), stderr=terminal, check=True)
    assert b"#] 100%" in os.read(screen, 4096)
