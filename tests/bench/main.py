"""Runs the benchmarks: each module here named *_bench.py that has run(Setting)."""

import argparse
import importlib
import tempfile
from pathlib import Path

from bench.plot import plot_speedups
from bench.setting import Setting, hardware


def main() -> None:
    names = sorted(p.stem.removesuffix("_bench") for p in Path(__file__).parent.glob("*_bench.py"))
    parser = argparse.ArgumentParser(prog="./run bench", description=__doc__)
    parser.add_argument("--data", type=Path, help=argparse.SUPPRESS)
    parser.add_argument("--only", nargs="+", choices=names, default=names)
    parser.add_argument(
        "--peer",
        action="append",
        default=[],
        metavar="NAME=PATH",
        help="a solver that no package provides",
    )
    parser.add_argument("--sample", type=int, metavar="N", help="a slow peer runs one query in N")
    arguments = parser.parse_args()
    peers = {name: Path(path) for name, path in (peer.split("=", 1) for peer in arguments.peer)}
    speedups: dict[str, float] = {}
    print(hardware())
    for name in arguments.only:
        print(f"\n== {name}", flush=True)
        with tempfile.TemporaryDirectory(prefix="graphsieve-") as scratch:
            module = importlib.import_module(f"bench.{name}_bench")
            module.run(Setting(arguments.data, Path(scratch), peers, arguments.sample, speedups))
    if speedups:
        plot_speedups(speedups)


if __name__ == "__main__":
    main()
