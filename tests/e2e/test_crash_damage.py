"""A damaged file is reported, and never answered from."""

import shutil
import subprocess
import time
from random import Random

import pytest

from support.harness import Cli, serving
from support.keeping import IS_SOAK, contents, doomed_server, files_in, random_paths

READS = [
    ("search", "c", "--pattern", "(:A)--(:B)", "--report", "count", "--output", "csv"),
    ("export", "c"),
    ("get", "c", "7", "302"),
]


def flip(path, random):
    data = bytearray(path.read_bytes())
    # The end of a table's footer is padding, which means nothing.
    end = len(data) - (53 if path.suffix == ".sst" else 0)
    data[random.randrange(end)] ^= 1 << random.randrange(8)
    path.write_bytes(data)


def zero(path, random):
    data = path.read_bytes()
    start = random.randrange(len(data) - 8)
    path.write_bytes(data[:start] + bytes(len(data) - start))


def cut(path, random):
    path.write_bytes(path.read_bytes()[: random.randrange(path.stat().st_size - 1)])


def remove(path, random):
    path.unlink()


@pytest.fixture(scope="module")
def crashed(tmp_path_factory):
    """A database with some writes in table files and the last ones in the log, and its answers."""
    folder = tmp_path_factory.mktemp("crashed")
    file = folder / "graphs.txt"
    cli = Cli(("--db", folder / "db"))
    file.write_text(random_paths(range(300), 8))
    cli.run("ingest", "c", file)
    with doomed_server(folder / "db", folder / "log") as server:
        file.write_text(random_paths(range(300, 304), 3))
        server.cli.run("ingest", "c", file)
        server.cli.run("delete", "c", 5, 301)
    assert sum(log.stat().st_size for log in (folder / "db/data").glob("*.log")) > 0
    cli.run("backup", folder / "backup")
    return folder, [cli.run(*read).stdout for read in READS]


def outcome(cli, *arguments):
    return subprocess.run(cli.command(*arguments), capture_output=True, text=True, timeout=600)


def is_reported(cli, answers):
    """Whatever happens, each answer is right or is an error."""
    checked = outcome(cli, "check")
    assert checked.returncode in (0, 1), checked.stderr
    assert ("damaged" in checked.stdout) == (checked.returncode == 1), checked.stdout
    for read, answer in zip(READS, answers, strict=True):
        done = outcome(cli, *read)
        if done.returncode == 0:
            assert done.stdout == answer
        else:
            assert done.returncode == 1 and "damaged" in done.stderr, done.stderr
            assert checked.returncode == 1
    return checked.returncode == 1


@pytest.mark.parametrize("pattern", ["*.sst", "*.log", "MANIFEST-*", "CURRENT", "WRITES"])
def test_damage_to_each_kind_of_file(crashed, tmp_path, pattern):
    folder, answers = crashed
    random = Random(pattern)
    names = sorted(path.name for path in (folder / "db/data").glob(pattern) if path.stat().st_size)
    assert names
    database = tmp_path / "db"
    for damage in [flip, zero, cut, remove] * (20 if IS_SOAK else 1):
        shutil.rmtree(database, ignore_errors=True)
        shutil.copytree(folder / "db", database)
        name = random.choice(names)
        damage(database / "data" / name, random)
        # A lower count of writes, or a manifest without its last notes, may lose nothing.
        may_be_harmless = pattern in ("WRITES", "MANIFEST-*") and damage is not remove
        is_found = is_reported(Cli(("--db", database)), answers)
        assert is_found or may_be_harmless, (damage.__name__, name)


def test_a_writer_leaves_damage_as_it_is_and_a_restore_ends_it(crashed, tmp_path):
    folder, _ = crashed
    database = shutil.copytree(folder / "db", tmp_path / "db")
    cli = Cli(("--db", database))
    log = max((database / "data").glob("*.log"))
    log.write_bytes(log.read_bytes()[:-1])
    before = files_in(database)
    for command in (["drop", "c"], ["serve", "--listen", "127.0.0.1:0"]):
        assert "writes that were acknowledged" in cli.run(*command, exit_code=1).stderr
    assert "damaged data" in cli.run("restore", folder / "backup", exit_code=1).stderr
    assert files_in(database) == before

    # The way to give up the lost writes, here the delete, and keep the rest.
    (database / "data/WRITES").write_text("0\n")
    assert cli.rows("info", "c")[0]["graphs"] == 304
    cli.run("check")

    (database / "data/CURRENT").unlink()
    cli.run("restore", folder / "backup", "--overwrite")
    assert contents(cli) == contents(Cli(("--db", folder / "db")))


def test_a_folder_without_its_data_is_not_taken_for_an_empty_one(crashed, tmp_path):
    database = shutil.copytree(crashed[0] / "db", tmp_path / "db")
    shutil.rmtree(database / "data")
    refused = Cli(("--db", database)).run("ingest", "c", crashed[0] / "graphs.txt", exit_code=1)
    assert "is damaged" in refused.stderr
    assert list(files_in(database)) == ["FORMAT"]


def test_a_running_server_finds_a_damaged_index_and_rebuilds_it(crashed, tmp_path):
    folder, answers = crashed
    database = shutil.copytree(folder / "db", tmp_path / "db")
    with serving(database) as server:
        segments = max((database / "data").glob("*.sst"), key=lambda path: path.stat().st_size)
        with segments.open("r+b") as file:
            file.seek(segments.stat().st_size // 2)
            file.write(b"damage")
        assert segments.name in server.cli.run("check", exit_code=1).stdout
        assert "damaged" in server.cli.run(*READS[0], exit_code=1).stderr
        assert "no problem" in server.cli.run("check", "--rebuild-index").stderr
        assert [server.cli.run(*read).stdout for read in READS] == answers

        min((database / "data").glob("*.sst")).unlink()
        assert ".sst is missing" in server.cli.run("check", exit_code=1).stdout


def test_a_folder_that_has_lost_its_format_says_the_way_out(crashed, tmp_path):
    database = shutil.copytree(crashed[0] / "db", tmp_path / "db")
    cli = Cli(("--db", database))
    (database / "FORMAT").write_text("")
    refused = cli.run("restore", crashed[0] / "backup", "--overwrite", exit_code=1).stderr
    assert 'the line "graphsieve 1"' in refused and "new folder" in refused
    (database / "FORMAT").write_text("graphsieve 1\n")
    cli.run("check")


def test_damaged_graphs_stop_no_write_and_can_be_dropped(cli, write, tmp_path):
    text = random_paths(range(40), 4)
    marked = random_paths(range(600), 4).replace("v 0 A", "v 0 marked")
    embedded = Cli(("--db", tmp_path / "made"))
    embedded.run("ingest", "bad", write("bad.txt", marked))
    embedded.run("backup", tmp_path / "backup")
    cli.run("restore", tmp_path / "backup")
    # The records repeat the label, and the segment has it once.
    tables = (tmp_path / "db/data").glob("*.sst")
    records = max(tables, key=lambda path: path.read_bytes().count(b"marked"))
    with records.open("r+b") as file:
        file.seek(records.stat().st_size // 2)
        file.write(b"damage")
    good = write("good.txt", text)
    cli.run("ingest", "good", good)
    assert "damaged" in cli.run("backup", tmp_path / "other", exit_code=1).stderr
    # The drop's compaction meets the damage.
    cli.run("drop", "bad")
    for _ in range(6):
        time.sleep(0.25)
        cli.run("ingest", "good", good, "--replace")
    assert records.name in cli.run("check", exit_code=1).stdout
    cli.run("backup", tmp_path / "other")
    cli.run("check", "--rebuild-index")
    assert contents(cli) == {"good": text}
