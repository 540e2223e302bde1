"""The installed completion, with Tab pressed in a real bash and a real zsh."""

import os
import pty
import re
import select
import subprocess

import pytest

from support.harness import BUILD, Cli

SHELLS = {
    "bash": (
        ["bash", "--norc", "--noprofile"],
        "source $PREFIX_DIR/share/bash-completion/completions/graphsieve",
    ),
    "zsh": (
        ["zsh", "--no-rcs"],
        "bindkey -e; fpath=($PREFIX_DIR/share/zsh/site-functions $fpath);"
        "autoload compinit; compinit -u -D; unsetopt auto_list",
    ),
}
CASES = [
    ("sea", "search"),
    ("--vers", "--version"),
    ("search drugs --smar", "search drugs --smarts"),
    ("serve --smar", "serve --smar"),
    ("--db search serve --drain", "--db search serve --drain-timeout"),
    ("--server localhost:1 ing", "--server localhost:1 ingest"),
    ("search drugs --match ind", "search drugs --match induced"),
    ("search drugs --output=js", "search drugs --output=jsonl"),
    ("search drugs --algorithm bou", "search drugs --algorithm bounded-expansion"),
    ("search drugs --order bre", "search drugs --order breadth-first"),
    ("ingest drugs --format spa", "ingest drugs --format sparse6"),
    ("generate me", "generate mesh"),
    ("ingest drugs mol", "ingest drugs molecules.smi"),
    ("ingest drugs --strict mol", "ingest drugs --strict molecules.smi"),
    ("search drugs --patterns mol", "search drugs --patterns molecules.smi"),
    ("search drugs --limit mol", "search drugs --limit mol"),
    ("drop mol", "drop mol"),
]


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    folder = tmp_path_factory.mktemp("prefix")
    subprocess.run(
        ["cmake", "--install", BUILD, "--prefix", folder], check=True, capture_output=True
    )
    return folder


def shown_before_prompt(terminal):
    shown = ""
    while not re.search(r"(?s)<END>.*ready: ", shown):
        assert select.select([terminal], [], [], 60)[0], shown
        shown += os.read(terminal, 4096).decode()
    return shown


def answer(terminal, keys):
    """Types the keys, and gives back the words that are then on the line."""
    os.write(terminal, f"{keys}\x01printf '<%s>' \x05 END\n".encode())
    return " ".join(re.findall(r"<([^%<>]+)>", shown_before_prompt(terminal))[:-1])


@pytest.mark.parametrize("shell", SHELLS)
def test_tab_completes(shell, prefix, tmp_path, write):
    write("molecules.smi", "C\n")
    command, setup = SHELLS[shell]
    path = f"{prefix}/bin:{os.environ['PATH']}"
    environment = {
        "PATH": path,
        "PREFIX_DIR": prefix,
        "HOME": tmp_path,
        "TERM": "xterm",
        "PS1": "ready: ",
    }
    ours, theirs = pty.openpty()
    streams = {"stdin": theirs, "stdout": theirs, "stderr": theirs}
    with subprocess.Popen(
        ["setsid", "--ctty", *command], cwd=tmp_path, env=environment, **streams
    ) as process:
        try:
            os.write(ours, f"{setup}; printf '<%s>' END\n".encode())
            shown_before_prompt(ours)
            for typed, completed in CASES:
                assert answer(ours, f"graphsieve {typed}\t") == f"graphsieve {completed}"
        finally:
            process.kill()
            os.close(ours)
            os.close(theirs)


def test_every_command_offers_every_flag_of_its_help(prefix):
    def offers(*words):
        script = prefix / "share/bash-completion/completions/graphsieve"
        command = ["bash", "-c", 'source "$0"; _graphsieve_offers "$@"', script]
        return subprocess.check_output([*command, *Cli().command(*words)], text=True).split()

    commands = offers("")
    assert {"serve", "similar", "export"} <= set(commands)
    for command in commands:
        names = re.findall(r"(?m)^  (-\S+)", Cli().run(command, "--help").stdout)
        assert offers(command, "--") == re.findall(r"--[\w-]+", " ".join(names))
