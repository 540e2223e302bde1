"""A folder on a disk that fills up or loses power, by way of tests/faults/faulty_disk.cc."""

import mmap
import shutil
from pathlib import Path
from random import Random

from support.harness import BUILD

STEPS, FATAL_STEP, CAPACITY, SHOWS_CAPACITY, IGNORES_SYNCS = range(5)


class FaultyDisk:
    """One process at a time may use it, by running with `variables()`."""

    def __init__(self, home: Path) -> None:
        self.home = home.resolve()
        self.files = self.home / "files"
        self.files.mkdir(parents=True)
        with (self.home / "control").open("w+b") as file:
            file.truncate(5 * 8)
            self._control = memoryview(mmap.mmap(file.fileno(), 0)).cast("q")

    def variables(self) -> dict[str, str]:
        library = BUILD / "libfaulty_disk.so"
        if not library.exists():
            raise AssertionError(f"{library} is missing; build the target `tests`")
        shutil.rmtree(self.home / "kept", ignore_errors=True)
        (self.home / "kept").mkdir()
        (self.home / "synced").unlink(missing_ok=True)
        return {"LD_PRELOAD": str(library), "FAULTY_DISK": str(self.home)}

    @property
    def steps(self) -> int:
        """The writes, syncs, renames and removals so far."""
        return self._control[STEPS]

    def kill_after(self, steps: int | None) -> None:
        self._control[FATAL_STEP] = 0 if steps is None else self.steps + steps

    def limit(self, capacity: int | None, is_shown: bool = True) -> None:
        self._control[CAPACITY] = capacity or 0
        self._control[SHOWS_CAPACITY] = is_shown

    def ignore_syncs(self) -> None:
        self._control[IGNORES_SYNCS] = True

    def lose_power(self, random: Random) -> None:
        """Once the process has ended: keeps only the names and the bytes that it synced.

        Now and then a file also keeps a part of what followed.
        """
        journal = self.home / "synced"
        lines = journal.read_text().split("\n")[:-1] if journal.exists() else []
        synced = {line.split()[0]: line.split()[1:] for line in lines}
        if "started" not in synced:
            return

        def rebuild(folder: Path, inode: str) -> None:
            folder.mkdir()
            for name, child in (entry.split("=") for entry in synced.get(inode, [])):
                if child.startswith("d"):
                    rebuild(folder / name, child)
                    continue
                size, *small = map(int, synced.get(child, ["0"]))
                whole = bytes(small) or (self.home / "kept" / child[1:]).read_bytes()
                if size < len(whole) and random.random() < 0.3:
                    size = random.randrange(size, len(whole))
                (folder / name).write_bytes(whole[:size])

        shutil.rmtree(self.files)
        rebuild(self.files, lines[0].split()[0])
