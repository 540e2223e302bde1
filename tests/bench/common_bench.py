"""Common subgraphs of pairs beside other solvers, one thread each.

`--peer mcsplit=PATH` (and likewise rrsplit and symsplit) names the solver of Tara Relan's
mcsplit-unified-framework, which has all three.
"""

import struct
import subprocess
from pathlib import Path

from bench.setting import Setting, require, run_program, seconds_of
from support.common import PlainGraph, read_plain_graphs
from support.harness import Cli, Row, read_table

SPLIT_PEERS = ("mcsplit", "rrsplit", "symsplit")
LABEL_FLAGS = {"unlabelled": [], "vertex-labels": ["-x"], "both-labels": ["-a"]}
PEER_CAP_SECONDS = 20
MCGREGOR_CAP_SECONDS = 0.05


def solve_table(folder: Path, *flags: object) -> list[Row]:
    summaries = []
    for pair in read_table(folder / "expected.tsv"):
        hit, summary = Cli().rows("mcs", folder / pair["a"], folder / pair["b"], *flags)
        require(hit["size"] == hit["upper_bound"] == int(pair["vertices"]), pair)
        summaries.append(summary)
    return summaries


def paper_database(folder: Path) -> None:
    print("mcs/arg; the paper claims at most 6,000 nodes and 200 ms a pair")
    for algorithm in ("auto", "ilyashenko"):
        flags = ("--format", "arg-labelled", "--threads", 1, "--algorithm", algorithm)
        rows = solve_table(folder, *flags)
        nodes, ms = (max(row[key] for row in rows) for key in ("nodes", "search_ms"))
        met = sum(row["nodes"] <= 6000 and row["search_ms"] <= 200 for row in rows)
        print(f"  {algorithm}: at most {nodes} nodes and {ms:.1f} ms; met on {met} of {len(rows)}")


def write_arg(graph: PlainGraph, path: Path) -> Path:
    """The peers keep only the top bits of a 16-bit label, more of them in a larger graph."""
    size = len(graph.labels)
    shift = 16 - max(0, (size * 33 // 100 - 1).bit_length() - 1)
    words = [size, *(int(label) << shift for label in graph.labels)]
    for vertex in range(size):
        arcs = [(b, int(label) << shift) for a, b, label in graph.edges if a == vertex]
        words += [len(arcs), *(word for arc in arcs for word in arc)]
    path.write_bytes(struct.pack(f"<{len(words)}H", *words))
    return path


def time_split_peer(setting: Setting, name: str, folder: Path) -> tuple[float, int]:
    """Its total time, and how many pairs it gave up on."""
    seconds, capped = 0.0, 0
    for pair in read_table(folder / "expected.tsv"):
        files = [
            write_arg(read_plain_graphs(folder / pair[k])[0], setting.scratch / k) for k in "ab"
        ]
        flags = ["-A", name, "-q", "-t", str(PEER_CAP_SECONDS), *LABEL_FLAGS[folder.name]]
        command = [str(word) for word in (setting.peers[name], *flags, *files)]
        size, _, _, elapsed, aborted = subprocess.check_output(command, text=True).split()[:5]
        require(aborted == "1" or size == pair["vertices"], (name, pair))
        seconds += float(elapsed)
        capped += int(aborted)
    return seconds, capped


def hard_pairs(setting: Setting, folder: Path) -> None:
    ours = seconds_of(solve_table(folder, "--threads", 1))
    print(f"mcs/{folder.name}: auto {ours:.2f} s", flush=True)
    for name in (name for name in SPLIT_PEERS if name in setting.peers):
        seconds, capped = time_split_peer(setting, name, folder)
        if name == "mcsplit":
            setting.speedups[f"Common subgraph, {folder.name}: McSplit"] = seconds / ours
        print(f"  {name}: {seconds:.1f} s, {seconds / ours:.1f}x; {capped} stopped at the cap")


def mcgregor(folder: Path) -> None:
    pairs = read_table(folder / "expected.tsv")
    proven = reached = 0
    for pair in pairs:
        files = (folder / pair["a"], folder / pair["b"])
        (row,) = run_program("common_bench", "mcgregor", MCGREGOR_CAP_SECONDS, *files)
        proven += row["is_complete"]
        reached += row["size"] == int(pair["vertices"])
    ours = sum(
        row["search_ms"] <= 1000 * MCGREGOR_CAP_SECONDS
        for row in solve_table(folder, "--threads", 1)
    )
    print(
        f"  within {MCGREGOR_CAP_SECONDS} s a pair, of {len(pairs)}: auto proves {ours};"
        f" Boost's McGregor proves {proven} and reaches the size on {reached}"
    )


def molecule_pairs(setting: Setting, table: Path) -> None:
    results = run_program("common_bench", "rdkit", table)
    for complete_rings in (False, True):
        rows = [row for row in results if row["complete_rings"] == complete_rings]
        for row in rows:
            require(row["is_common"], row)
            require(row["size"] >= row["peer_size"] or not row["peer_is_common"], row)
        ours, theirs = (sum(row[key] for row in rows) for key in ("seconds", "peer_seconds"))
        setting.speedups.setdefault("Common subgraph, molecules: RDKit", theirs / ours)
        larger = sum(row["size"] > row["peer_size"] for row in rows)
        stopped = sum(row["peer_gave_up"] for row in rows)
        wrong = sum(not row["peer_is_common"] for row in rows)
        print(
            f"{len(rows)} molecule pairs{', complete rings' if complete_rings else ''}:"
            f" auto {1000 * ours:.1f} ms, FindMCS {1000 * theirs:.0f} ms, {theirs / ours:.1f}x;"
            f" more bonds on {larger}; FindMCS is stopped on {stopped}, and wrong on {wrong}"
        )


def run(setting: Setting) -> None:
    if setting.data is None:
        print("skipped: it needs the public data")
        return
    paper_database(setting.data / "mcs/arg")
    for name in LABEL_FLAGS:
        hard_pairs(setting, setting.data / "mcs" / name)
    mcgregor(setting.data / "mcs/both-labels")
    molecule_pairs(setting, setting.data / "molecules/pairs.tsv")
