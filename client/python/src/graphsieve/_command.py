"""Runs the graphsieve command."""

import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import IO

from graphsieve._errors import Error, InvalidInputError, UnavailableError, warn

FilePath = str | os.PathLike[str]

_HOW_TO_GET = (
    "In a checkout of graphsieve, `./run build` makes build/graphsieve; put it on the PATH, or its "
    "path in GRAPHSIEVE_BINARY. graphsieve.connect() needs the command only for files."
)


def find_binary() -> str:
    if named := os.environ.get("GRAPHSIEVE_BINARY"):
        found = shutil.which(named)
        lack = f"GRAPHSIEVE_BINARY is {named}, which cannot be run"
    else:
        beside_python = os.path.dirname(sys.executable)
        found = shutil.which("graphsieve") or shutil.which("graphsieve", path=beside_python)
        lack = "the graphsieve command is not on the PATH"
    if found is None:
        raise UnavailableError(f"{lack}. {_HOW_TO_GET}")
    return os.path.abspath(found)


def own_environment() -> dict[str, str]:
    """Without the variables that stand for flags, which may be meant for another server."""
    return {key: value for key, value in os.environ.items() if not key.startswith("GRAPHSIEVE_")}


def flags_for(values: Mapping[str, object]) -> list[str]:
    """True is a bare flag; None, False and empty text are none."""
    flags = []
    for name, value in values.items():
        flag = "--" + name.replace("_", "-")
        if value is True:
            flags.append(flag)
        elif value is not None and value is not False and value != "":
            flags.append(f"{flag}={os.fspath(value) if isinstance(value, os.PathLike) else value}")
    return flags


def path_argument(path: FilePath) -> str:
    """So that no file's name passes for a flag or for standard input."""
    text = os.fspath(path)
    return f"./{text}" if text.startswith("-") else text


def messages_in(log: IO[bytes]) -> list[str]:
    log.seek(0)
    lines = log.read().decode(errors="replace").splitlines()
    return [line.removeprefix("graphsieve: ") for line in lines]


@contextmanager
def running(
    arguments: Sequence[str],
    *,
    variables: Mapping[str, str] | None = None,
    failure: type[Error] = InvalidInputError,
) -> Iterator[IO[bytes]]:
    """Gives the command's output. Its messages become warnings, or a `failure` if it fails."""
    with (
        tempfile.TemporaryFile() as log,
        subprocess.Popen(
            [find_binary(), *arguments],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=log,
            env={**own_environment(), **(variables or {})},
        ) as process,
    ):
        assert process.stdout is not None
        broke_off = False
        try:
            yield process.stdout
        except EOFError:
            broke_off = True
        except BaseException:
            process.kill()
            raise
        process.stdout.close()
        code = process.wait()
        messages = messages_in(log)
    if code > 0 and messages:
        raise failure("\n".join(messages))
    if code != 0 or broke_off:
        raise UnavailableError(f"`graphsieve {arguments[0]}` broke off with status {code}")
    for message in messages:
        warn(message)
