"""Runs clang-tidy on the given files, skipping those that passed unchanged before.

Nearly all its time goes into library headers, so files with the same flags are checked together in
one translation unit, unless their private names would clash there.
"""

import hashlib
import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path

CACHE = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache")) / "graphsieve-tidy"
INCLUDE_ROOTS = (Path(), Path("build/proto"))
MOST_FILES_TOGETHER = 16
DECLARATION = re.compile(
    r"^(?:class|struct|enum class|enum) (?:alignas\(\d+\) )?(\w+)|^\w[^=({\n]*?\b(\w+)(?: =|[({])",
    re.MULTILINE,
)


def add_with_includes(path: Path, files: dict[Path, str]) -> None:
    if path in files or not path.is_file():
        return
    files[path] = path.read_text()
    for name in re.findall(r'^#include "(.+?)"', files[path], re.MULTILINE):
        for root in INCLUDE_ROOTS:
            add_with_includes(root / name, files)


@cache
def names_in(text: str) -> frozenset[str]:
    return frozenset(a or b for a, b in DECLARATION.findall(text)) - {"TEST", "TEST_F", "TEST_P"}


def flags_by_file() -> dict[Path, list[str]]:
    """What matters for parsing, from the build's own commands."""
    flags = {}
    for entry in json.loads(Path("build/compile_commands.json").read_text()):
        words = shlex.split(entry["command"])
        flags[Path(entry["file"])] = words[1 : words.index("-o")]
    return flags


class Source:
    def __init__(self, name: str, flags: list[str], setup: str) -> None:
        self.path, self.flags = Path(name), flags
        self.files: dict[Path, str] = {}
        add_with_includes(self.path, self.files)
        texts = [setup, *self.files.values()]
        self.stamp = CACHE / hashlib.sha256("\0".join(texts).encode()).hexdigest()
        own, *headers = self.files.values()
        private = re.findall(r"^namespace \{$(.*?)^\}  // namespace$", own, re.M | re.S)
        self.private_names = names_in("".join(private)) | (names_in(own) & {"main"})
        self.names = self.private_names.union(*map(names_in, headers))

    def suits(self, other: "Source") -> bool:
        clash = self.private_names & other.names or other.private_names & self.names
        return self.flags == other.flags and not clash


def grouped(sources: list[Source]) -> list[list[Source]]:
    groups: list[list[Source]] = []
    for source in sources:
        roomy = (group for group in groups if len(group) < MOST_FILES_TOGETHER)
        if group := next((group for group in roomy if all(map(source.suits, group))), None):
            group.append(source)
        else:
            groups.append([source])
    return sorted(groups, key=len, reverse=True)


def check(group: list[Source]) -> bool:
    with tempfile.NamedTemporaryFile("w", suffix=".cc", dir="build") as unit:
        unit.writelines(f'#include "{source.path.resolve()}"\n' for source in group)
        unit.flush()
        command = ["clang-tidy", "--quiet", "--config-file=.clang-tidy", unit.name, "--"]
        result = subprocess.run(
            [*command, *group[0].flags, "-w"], capture_output=True, text=True, check=False
        )
    if len(group) > 1 and "clang-diagnostic-error" in result.stdout:
        halves = [check(group[::2]), check(group[1::2])]
        return all(halves)
    if result.returncode != 0:
        print(result.stdout or result.stderr, flush=True)
        return False
    for source in group:
        source.stamp.touch()
    return True


def main(names: list[str]) -> int:
    CACHE.mkdir(parents=True, exist_ok=True)
    version = subprocess.check_output(["clang-tidy", "--version"], text=True)
    setup = Path(".clang-tidy").read_text() + version
    flags = flags_by_file()
    # A file that only another build compiles, such as a fuzzer's entry point, needs no library.
    plain = ["-std=c++20", f"-I{Path.cwd()}"]
    sources = [Source(name, flags.get(Path(name).resolve(), plain), setup) for name in names]
    groups = grouped([source for source in sources if not source.stamp.exists()])
    jobs = int(os.environ.get("JOBS", len(os.sched_getaffinity(0))))
    with ThreadPoolExecutor(jobs) as pool:
        failures = list(pool.map(check, groups)).count(False)
    print(f"clang-tidy: {len(sources)} files, findings in {failures} of {len(groups)} new groups")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
