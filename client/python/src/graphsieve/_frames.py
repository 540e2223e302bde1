"""The output of `graphsieve parse`: a line of JSON, then the "bytes" of a message, and so on."""

import json
import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import IO, Any

from graphsieve._command import FilePath, flags_for, path_argument, running
from graphsieve._errors import Error, NotFoundError
from graphsieve._options import ReadOptions

Head = dict[str, Any]
Frames = Iterator[tuple[Head, bytes]]

_VERSION = 1


def read_frames(stream: IO[bytes]) -> Frames:
    while line := stream.readline():
        if not line.endswith(b"\n"):
            raise EOFError
        head = json.loads(line)
        message = stream.read(head["bytes"])
        if len(message) != head["bytes"]:
            raise EOFError
        yield head, message


def write_frame(stream: IO[bytes], head: Head, message: bytes) -> None:
    stream.write(json.dumps({**head, "bytes": len(message)}).encode() + b"\n")
    stream.write(message)


def require_file(path: FilePath) -> None:
    if not os.path.exists(path):
        may_be_smiles = isinstance(path, str) and not os.path.splitext(path)[1]
        hint = "; SMILES go in smiles=" * may_be_smiles
        raise NotFoundError(f"{os.fspath(path)}: there is no such file{hint}")


def _file_flags(options: ReadOptions) -> list[str]:
    values: dict[str, object] = {
        name: value for name, value in options.items() if name in ReadOptions.__annotations__
    }
    values["undirected"] = options.get("directed") is False
    values["no_header"] = options.get("header") is False
    for name in ("vertex_label", "edge_label"):
        if values.get(name, "") is None:
            values[name] = "none"
    return flags_for(values)


@contextmanager
def parsing(
    path: FilePath, options: ReadOptions, flags: Mapping[str, bool]
) -> Iterator[tuple[Head, Frames]]:
    """What the file holds, and its frames. A fault in the file is raised on leaving."""
    require_file(path)
    arguments = ["parse", path_argument(path), *_file_flags(options), *flags_for(flags)]
    with running(arguments) as output:
        frames = read_frames(output)
        first = next(frames, None)
        if first is None:
            raise EOFError
        if first[0]["version"] != _VERSION:
            raise Error("the graphsieve command is newer than this package; upgrade the package")
        yield first[0], frames
