"""backup, restore and check as users meet them, and folders that are not to be touched."""

import gzip
import subprocess

import pytest

from support.harness import Cli, serving, wait_until
from support.keeping import BATCH, contents, files_in, labelled_path, random_paths

UNNAMED = "t 2 1\nv 0 A 1\nv 1 B 1\ne 0 1\n"


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    """A backup, and what it holds."""
    folder = tmp_path_factory.mktemp("saved")
    cli = Cli(("--db", folder / "db"))
    for name, text in [("paths.txt", random_paths(range(50), 5)), ("drugs.smi", "CCO ethanol\n")]:
        (folder / name).write_text(text)
        cli.run("ingest", name.split(".")[0], folder / name)
    cli.run("backup", folder / "backup")
    return folder / "backup", contents(cli)


def test_a_restored_database_goes_on_as_the_old_one_would(cli, write, tmp_path):
    unnamed = write("unnamed.txt", UNNAMED * 3)
    cli.run("ingest", "c", unnamed)
    cli.run("delete", "c", 2)
    cli.run("ingest", "arrows", write("arrows.txt", labelled_path("p", "AB")), "--directed")
    assert "3 graphs in 2 collections" in cli.run("backup", tmp_path / "backup").stderr
    copy = Cli(("--db", tmp_path / "copy"))
    assert "3 graphs in 2 collections" in copy.run("restore", tmp_path / "backup").stderr
    for database in (cli, copy):
        database.run("ingest", "c", write("other.txt", UNNAMED))
        assert "2 skipped" in database.run("ingest", "c", unnamed, "--skip-existing").stderr
        assert "no problem" in database.run("check").stderr
        assert database.rows("info", "arrows")[0]["directed"]
    assert contents(copy) == contents(cli)


def test_restore_discards_data_only_when_asked(cli, write, saved):
    backup, expected = saved
    text = labelled_path("mine", "AB")
    cli.run("ingest", "paths", write("f.txt", text))
    cli.run("ingest", "other", write("f.txt", text))
    assert len(cli.rows("search", "paths", "--pattern", "(a)")) == 2
    assert "--overwrite" in cli.run("restore", backup, exit_code=1).stderr
    assert contents(cli) == {"other": text, "paths": text}
    cli.run("restore", backup, "--overwrite")
    assert contents(cli) == expected
    assert len(cli.rows("search", "paths", "--pattern", "(a)")) == 51
    assert cli.rows("search", "drugs", "--smarts", "[OH]")[0]["graph"] == "ethanol"
    cli.run("ingest", "paths", write("f.txt", text))
    cli.run("check")


def test_backup_overwrites_only_when_asked(write, tmp_path, saved):
    cli = Cli(("--db", saved[0].with_name("db")))
    file = write("precious", "mine")
    file.chmod(0o600)
    assert "--overwrite" in cli.run("backup", file, exit_code=1).stderr
    assert "is a folder" in cli.run("backup", tmp_path, "--overwrite", exit_code=1).stderr
    assert "No such file" in cli.run("backup", tmp_path / "no/file", exit_code=1).stderr
    Cli(("--db", tmp_path / "none")).run("backup", file, "--overwrite", exit_code=1)
    assert files_in(tmp_path) == {"precious": b"mine"}
    cli.run("backup", file, "--overwrite")
    assert files_in(tmp_path) == {"precious": saved[0].read_bytes()}
    assert file.stat().st_mode & 0o777 == 0o600


def test_a_backup_goes_through_a_pipe(cli, saved):
    source = Cli(("--db", saved[0].with_name("db")))
    with subprocess.Popen(source.command("backup", "-"), stdout=subprocess.PIPE) as saving:
        subprocess.run(cli.command("restore", "-"), stdin=saving.stdout, check=True)
    assert saving.returncode == 0
    assert contents(cli) == saved[1]


def test_a_bad_backup_changes_nothing(cli, write, saved, tmp_path):
    good = saved[0].read_bytes()
    cli.run("ingest", "c", write("f.txt", labelled_path("mine", "AB")))
    before = contents(cli)
    for data, cause in [
        (b"", "it is empty"),
        (UNNAMED.encode(), "not a graphsieve backup"),
        (gzip.compress(good), "unpack it with gzip"),
        (good.decode("latin-1").encode("utf-16"), "saved as text"),
        (good.replace(b"\n", b"\r\n"), "line ends"),
        (good.replace(b"backup 1", b"backup 2"), "format version 2"),
        (good[:-1], "cut short"),
        (good[:50] + b"?" + good[51:], "from byte 20 on: a checksum fails"),
        (good + good, "something follows its end"),
    ]:
        assert cause in cli.run("restore", write("bad", data), "--overwrite", exit_code=1).stderr
    assert contents(cli) == before
    assert sorted(path.name for path in (tmp_path / "db").iterdir()) == ["FORMAT", "data"]


def test_a_restore_that_fails_or_is_killed_makes_no_database(write, saved, tmp_path):
    database = tmp_path / "new"
    cli = Cli(("--db", database))
    cli.run("restore", write("cut", saved[0].read_bytes()[:-1]), exit_code=1)
    assert not database.exists()
    with subprocess.Popen(cli.command("restore", "-"), stdin=subprocess.PIPE) as restoring:
        wait_until((database / "FORMAT.new").exists)
        restoring.kill()
    assert "no database" in cli.run("list", exit_code=1).stderr
    cli.run("restore", saved[0])
    assert contents(cli) == saved[1]


@pytest.mark.parametrize("way", ["--server", "--db"])
def test_a_backup_beside_a_load_holds_whole_batches(way, write, tmp_path):
    graphs = [labelled_path(number, "AB") for number in range(4 * BATCH)]
    with serving(tmp_path / "db") as server:
        server.cli.run("ingest", "c", write("first.txt", "".join(graphs[:BATCH])))
        source = server.cli if way == "--server" else Cli(("--db", tmp_path / "db"))
        rest = write("rest.txt", "".join(graphs[BATCH:]))
        with subprocess.Popen(server.cli.command("ingest", "c", rest)) as loading:
            for number in range(2):
                source.run("backup", tmp_path / f"{number}.backup")
                source.run("check")
        assert loading.returncode == 0
    for number in range(2):
        copy = Cli(("--db", tmp_path / f"copy{number}"))
        copy.run("restore", tmp_path / f"{number}.backup")
        assert contents(copy)["c"] in ["".join(graphs[: n * BATCH]) for n in range(1, 5)]


def test_a_read_only_server_backs_up_and_checks_but_changes_nothing(saved, tmp_path):
    database = saved[0].with_name("db")
    before = files_in(database)
    with serving(database, "--read-only") as server:
        server.cli.run("backup", tmp_path / "backup")
        server.cli.run("check")
        for command in (["restore", saved[0], "--overwrite"], ["check", "--rebuild-index"]):
            assert "read-only" in server.cli.run(*command, exit_code=1).stderr
    assert files_in(database) == before


@pytest.mark.parametrize(
    "files, cause",
    [
        ({"FORMAT": "graphsieve 2\n", "restoring/x": "", "restored/x": ""}, "format version 2"),
        ({"data/notes.txt": "mine", "restoring/x": ""}, "not a graphsieve database"),
    ],
    ids=["newer", "not ours"],
)
def test_every_command_refuses_another_folder_untouched(files, cause, write, saved, tmp_path):
    database = tmp_path / "db"
    for name, text in files.items():
        (database / name).parent.mkdir(parents=True, exist_ok=True)
        (database / name).write_text(text)
    graphs = write("f.txt", labelled_path(0, "AB"))
    before = files_in(tmp_path)
    for command in [
        ["serve", "--listen", "127.0.0.1:0"],
        ["serve", "--listen", "127.0.0.1:0", "--read-only"],
        ["ingest", "c", graphs],
        ["search", "c", "--patterns", graphs],
        ["similar", "c", "--patterns", graphs],
        ["list"],
        ["info", "c"],
        ["get", "c", 0],
        ["delete", "c", 0],
        ["drop", "c"],
        ["export", "c", tmp_path / "out.txt"],
        ["check"],
        ["check", "--rebuild-index"],
        ["backup", tmp_path / "backup"],
        ["restore", saved[0]],
        ["restore", saved[0], "--overwrite"],
    ]:
        assert cause in Cli(("--db", database)).run(*command, exit_code=1).stderr, command
        assert files_in(tmp_path) == before, command
