"""The shared folder of a sharded collection. docs/scaling.md describes this stored format."""

import fcntl
import json
import os
import re
import shutil
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from graphsieve._errors import DataLossError, Error, InvalidInputError
from graphsieve._records import Kind

FORMAT = "graphsieve shards"
VERSION = 1
# The one collection in each shard's database.
COLLECTION = "shard"

_MANIFEST = "manifest.json"
_DRAFT = "manifest.new"
_FIRST_DRAFT = "manifest.first"
_OWN_FILES = {"building", "shards", "manifest.lock", "lost+found", _DRAFT, _FIRST_DRAFT, _MANIFEST}


@dataclass(frozen=True)
class Shard:
    name: str
    graphs: int
    vertices: int
    edges: int
    search_bytes: int


@dataclass(frozen=True)
class Manifest:
    kind: Kind
    next_position: int
    """The number that the next graph without a name gets."""
    shards: tuple[Shard, ...]
    """In storage order; at least one."""


def shard_path(folder: Path, shard: Shard) -> Path:
    return folder / "shards" / shard.name


def ids_path(shard: Path) -> Path:
    return shard.with_name(shard.name + ".ids")


def _member(members: Any, key: str, sort: type) -> Any:
    if type(members[key]) is not sort:
        raise ValueError(f'"{key}" is not of type {sort.__name__}')
    return members[key]


def _shard_from(members: Any) -> Shard:
    if not re.fullmatch(r"\w[\w.-]*", _member(members, "name", str)):
        raise ValueError(f'"{members["name"]}" is no name of a shard')
    counts = (_member(members, key, int) for key in ("graphs", "vertices", "edges", "search_bytes"))
    return Shard(members["name"], *counts)


def _check_not_lost(folder: Path) -> None:
    """The first draft is there before any shard, and only goes by becoming the manifest. Looking
    in that order, this cannot be fooled by a build that is publishing."""
    has_shards = any(folder.glob("shards/*.ids"))
    if has_shards and not (folder / _FIRST_DRAFT).exists() and not (folder / _MANIFEST).exists():
        raise DataLossError(f"{folder} has shards, but its {_MANIFEST} is missing; restore it")


def read_manifest(folder: Path) -> Manifest | None:
    """None if nothing has been published."""
    path = folder / _MANIFEST
    try:
        members = json.loads(path.read_bytes())
        if members["format"] != FORMAT:
            raise ValueError(f'its format is not "{FORMAT}"')
        if _member(members, "version", int) > VERSION:
            raise Error(
                f"{path} has version {members['version']}, but this graphsieve knows only up to "
                f"{VERSION}; use a newer one"
            )
        if members["content"] not in ("graphs", "molecules"):
            raise ValueError('"content" is neither "graphs" nor "molecules"')
        shards = tuple(map(_shard_from, _member(members, "shards", list)))
        if not shards or len({shard.name for shard in shards}) != len(shards):
            raise ValueError("it lists no shard, or one twice")
        kind = Kind(members["content"] == "molecules", _member(members, "directed", bool))
        return Manifest(kind, _member(members, "next_position", int), shards)
    except (FileNotFoundError, NotADirectoryError):
        _check_not_lost(folder)
        return None
    except KeyError as error:
        raise DataLossError(f"{path} is damaged, or not a manifest: it lacks {error}") from None
    except (ValueError, TypeError) as error:
        raise DataLossError(f"{path} is damaged, or not a manifest: {error}") from None


def write_synced(path: Path, text: str) -> None:
    with path.open("wb") as file:
        file.write(text.encode())
        file.flush()
        os.fsync(file.fileno())


def _sync_folder(path: Path) -> None:
    descriptor = os.open(path, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)


def _write_draft(path: Path, manifest: Manifest) -> None:
    members = {
        "format": FORMAT,
        "version": VERSION,
        "content": "molecules" if manifest.kind.molecules else "graphs",
        "directed": manifest.kind.directed,
        "next_position": manifest.next_position,
        "shards": list(map(asdict, manifest.shards)),
    }
    write_synced(path, json.dumps(members, indent=2) + "\n")
    _sync_folder(path.parent)


@contextmanager
def _locked(folder: Path) -> Iterator[None]:
    with (folder / "manifest.lock").open("a") as file:
        fcntl.flock(file, fcntl.LOCK_EX)
        try:
            yield
        finally:
            fcntl.flock(file, fcntl.LOCK_UN)


@dataclass(frozen=True)
class Workshop:
    """Where one build keeps its files until it is published. Each attempt at a task writes under
    a new name, so attempts never meet. Every method may be run again, or twice at once."""

    folder: Path
    name: str

    @property
    def path(self) -> Path:
        return self.folder / "building" / self.name

    def begin(self) -> Manifest | None:
        manifest = read_manifest(self.folder)
        is_foreign = self.folder.exists() and (
            not self.folder.is_dir() or set(os.listdir(self.folder)) - _OWN_FILES
        )
        if manifest is None and is_foreign:
            raise InvalidInputError(
                f"{self.folder} is not a sharded collection and is not empty; name another folder"
            )
        self.path.mkdir(parents=True, exist_ok=True)
        return manifest

    def publish(self, base: Manifest | None, added: Manifest) -> bool:
        """Appends the shards of `added`. False if another build has come first since `base`."""
        with _locked(self.folder):
            current = read_manifest(self.folder)
            if current and set(added.shards) & set(current.shards):
                return True
            if current != base:
                return False
            every = (*(base.shards if base else ()), *added.shards)
            shards = tuple(shard for shard in every if shard.graphs) or every[:1]
            draft = self.folder / (_DRAFT if base else _FIRST_DRAFT)
            _write_draft(draft, Manifest(added.kind, added.next_position, shards))
            self._move([shard for shard in added.shards if shard in shards])
            os.replace(draft, self.folder / _MANIFEST)
            _sync_folder(self.folder)
            return True

    def _move(self, shards: Sequence[Shard]) -> None:
        (self.folder / "shards").mkdir(exist_ok=True)
        for shard in shards:
            source, target = self.path / shard.name, shard_path(self.folder, shard)
            for old, new in ((source, target), (ids_path(source), ids_path(target))):
                if not new.exists():
                    old.rename(new)
        _sync_folder(self.folder / "shards")

    def clear(self) -> None:
        # Moved away at one stroke, so that a late publish() finds whole shards or none.
        rubbish = self.path.with_suffix(".old")
        if self.path.exists():
            with _locked(self.folder), suppress(OSError):
                self.path.rename(rubbish)
        shutil.rmtree(rubbish, ignore_errors=True)
