"""Runs clang-tidy on the given files, side by side, skipping those that passed unchanged before."""

import hashlib
import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

CACHE = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache")) / "graphsieve-tidy"
INCLUDE_ROOTS = (Path(), Path("build/proto"))
COMMAND = ("clang-tidy", "-p", "build", "--quiet", "--extra-arg=-w")


def add_with_includes(path: Path, files: dict[Path, bytes]) -> None:
    if path in files or not path.is_file():
        return
    files[path] = path.read_bytes()
    for name in re.findall(rb'^#include "(.+?)"', files[path], re.MULTILINE):
        for root in INCLUDE_ROOTS:
            add_with_includes(root / name.decode(), files)


def check(source: str, setup: bytes) -> bool:
    files: dict[Path, bytes] = {}
    add_with_includes(Path(source), files)
    stamp = CACHE / hashlib.sha256(b"\0".join([setup, *files.values()])).hexdigest()
    if stamp.exists():
        return True
    result = subprocess.run([*COMMAND, source], capture_output=True, text=True, check=False)
    if result.returncode != 0:
        print(result.stdout or result.stderr, flush=True)
        return False
    stamp.touch()
    return True


def main(sources: list[str]) -> int:
    CACHE.mkdir(parents=True, exist_ok=True)
    setup = Path(".clang-tidy").read_bytes() + subprocess.check_output(["clang-tidy", "--version"])
    jobs = int(os.environ.get("JOBS", len(os.sched_getaffinity(0))))
    with ThreadPoolExecutor(jobs) as pool:
        failures = list(pool.map(lambda source: check(source, setup), sources)).count(False)
    print(f"clang-tidy: {failures} of {len(sources)} files have findings")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
