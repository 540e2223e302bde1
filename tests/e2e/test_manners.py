"""How the command behaves on a terminal, in a pipe and under Ctrl-C."""

import csv
import json
import os
import pty
import re
import signal
import subprocess
import termios
import unicodedata
from contextlib import contextmanager, suppress

import pytest

from support.harness import Cli, serving, wait_until
from support.sketches import clique, path

ESCAPE = "\x1b"
# Counting these in a clique of 60 takes years.
ENDLESS = ("--pattern", "()" + "--()" * 12, "--report", "count", "--algorithm", "vf2")


@contextmanager
def on_terminal(command, columns=80, **environment):
    """The running command, and the screen that it writes to."""
    screen, device = pty.openpty()
    termios.tcsetwinsize(device, (24, columns))
    environment = {**os.environ, "TERM": "xterm", "NO_COLOR": "", **environment}
    # A test run in the background hands down an ignored SIGINT. A preexec_fn would fork this
    # process's gRPC, which may then write to the screen.
    command = ["env", "--default-signal=INT", *command]
    with subprocess.Popen(command, stdout=device, stderr=device, env=environment) as process:
        os.close(device)
        try:
            yield process, screen
        finally:
            process.kill()
            os.close(screen)


def read(screen, until=None):
    shown = b""
    with suppress(OSError):
        while (until is None or until.encode() not in shown) and (more := os.read(screen, 4096)):
            shown += more
    return shown.decode().replace("\r\n", "\n")


def shown_by(*arguments, **settings):
    with on_terminal(Cli().command(*arguments), **settings) as (_, screen):
        return read(screen)


def visible(text):
    """Without colours, and without the progress that was erased."""
    return re.sub(r"\x1b\[[\d;]*m|[^\n]*\r\x1b\[K", "", text)


def width(line):
    return sum(2 if unicodedata.east_asian_width(letter) == "W" else 1 for letter in line)


def test_every_help_has_examples_and_fits():
    top = Cli().run("--help").stdout
    commands = re.findall(r"^  ([a-z]+)  ", top.split("Subcommands:")[1], re.MULTILINE)
    assert "search" in commands and "Examples:\n  graphsieve " in top
    for command in commands:
        flags, examples = shown_by(command, "--help").split("Examples:\n")
        assert f"graphsieve {command}" in examples
        assert max(map(len, flags.splitlines())) <= 80


def test_stray_words_are_explained():
    assert 'no command "serach"' in Cli().run("serach", "c", exit_code=2).stderr
    assert "goes after --pattern" in Cli().run("search", "c", "CCO", exit_code=2).stderr


def test_a_table_fits_the_terminal_and_is_whole_in_a_pipe(write):
    graphs = write("g", path("蛋白" * 30, 30) + path("short", 30))
    match = ("match", write("p", path(0, 30)), graphs, "--report", "first")
    *table, _, hint = visible(shown_by(*match, columns=50)).splitlines()
    assert len(table) == 3 and max(map(width, table)) <= 50
    assert len({width(line[: re.search(r"mapping|\d+ \d", line).start()]) for line in table}) == 1
    assert "…" in table[1] and "cut to fit" in hint
    piped = Cli().run(*match).stdout
    assert "蛋白" * 30 in piped and "…" not in piped


def test_numbers_are_never_cut(write):
    match = ("match", write("p", path(0, 3)), write("g", clique("k", 50)), "--report", "count")
    lines = visible(shown_by(*match, "--summary", columns=30)).splitlines()
    assert max(map(len, lines)) <= 30
    assert ["mappings", str(50 * 49 * 48)] in [line.split() for line in lines]


def test_colour_and_progress_are_for_terminals(write):
    slow = ("match", write("g", clique("k", 60)), *ENDLESS, "--timeout", 0.6)
    shown = shown_by(*slow)
    assert f"{ESCAPE}[1mpattern" in shown and "searching for" in shown
    assert "searching for" not in visible(shown)
    assert not re.search(r"\x1b\[[\d;]*m", shown_by(*slow[:-1], 0.01, NO_COLOR="1"))
    piped = Cli().run(*slow, exit_code=3)
    for text in (shown_by(*slow, TERM="dumb"), piped.stdout + piped.stderr):
        assert ESCAPE not in text and "searching" not in text


@pytest.mark.parametrize("output", ["table", "csv", "jsonl"])
def test_names_cannot_steer_a_terminal(write, output):
    hostile = "\x1b]0;x\x07\x9b2J\u202e\x7f"
    graphs = write("g", f"t # {hostile}\nv {hostile} {hostile}\n")
    match = ("match", graphs, "--pattern", "(a:!absent)", "--report", "first", "--output", output)
    shown = shown_by(*match, NO_COLOR="1", columns=200)
    assert "2J" in shown and not set(visible(shown)) & set("\x1b\x07\x9b\u202e\x7f")
    if output == "jsonl":
        assert json.loads(visible(shown).splitlines()[0])["names"] == {"a": hostile}


def test_csv_has_no_formulas(write):
    formulas = ["=1+1", "+1", "-1+1", "@SUM(A1)", " =1", "＝1", "-A1"]
    graphs = write("g", "".join(f't # "{name}"\nv 0\n' for name in [*formulas, "-1.5e3", "a=b"]))
    match = ("match", graphs, "--pattern", "(`=x`)", "--report", "first", "--output", "csv")
    rows = list(csv.DictReader(Cli().run(*match).stdout.splitlines()))
    assert [row["graph"][0] for row in rows[:-2]] == ["'"] * len(formulas)
    assert [row["graph"] for row in rows[-2:]] == ["-1.5e3", "a=b"]
    assert rows[0]["names"] == '"=x"=0'


@pytest.mark.parametrize(
    "query",
    [("--pattern", "()" + "--()" * 12, "--report", "all"), ("--pattern", "()", *ENDLESS)],
    ids=["while printing", "while silent"],
)
def test_head_ends_the_search_quietly(cli, write, query):
    cli.run("ingest", "c", write("g", clique("k", 60)))
    command = cli.command("search", "c", *query, "--output", "jsonl")
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        try:
            process.stdout.readline()
            process.stdout.close()
            assert process.wait(timeout=60) == 0
            assert process.stderr.read() == b""
        finally:
            process.kill()


def test_head_does_not_lose_the_picture(tmp_path, write):
    query = ("--pattern", "()" + "--()" * 9, "--report", "all", "--draw-limit", 1)
    command = Cli().command("match", write("g", clique("k", 40)), *query)
    page = tmp_path / "hits.html"
    with subprocess.Popen([*command, "--draw", page], stdout=subprocess.PIPE) as process:
        try:
            process.stdout.close()
            assert process.wait(timeout=60) == 0
        finally:
            process.kill()
    assert "<figure>" in page.read_text() and "cut short" in page.read_text()


def test_ctrl_c_cancels_the_query_on_the_server(tmp_path, write):
    with serving(tmp_path / "db") as server:
        server.cli.run("ingest", "c", write("g", clique("k", 60)))
        command = server.cli.command("search", "c", *ENDLESS, "--draw", tmp_path / "hits.svg")
        with on_terminal(command) as (process, screen):
            shown = read(screen, until="searching for 1.")
            process.send_signal(signal.SIGINT)
            assert visible(shown + read(screen)) == "graphsieve: cancelled\n"
            assert process.wait() == -signal.SIGINT
        wait_until(lambda: re.search("Match .* cancelled", server.log.read_text()))
    assert not (tmp_path / "hits.svg").exists()
