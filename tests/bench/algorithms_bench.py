"""The experiments of the papers behind --algorithm, beside their published figures.

docs/algorithms.md discusses the results. Every answer that a solver completes is checked.
"""

from collections.abc import Iterable, Sequence
from pathlib import Path
from statistics import median

from matplotlib.figure import Figure

from bench.algorithms_rapava import grid_times, named_graphs
from bench.setting import Setting, begin_table, require, run_program, seconds, show
from support.harness import (
    BUILD,
    Cli,
    Row,
    expected_graphs_and_id_sums,
    graphs_and_id_sums,
    read_table,
)

NAMES = ["ullmann", "ullmann-plus", "vf2", "vf2-plus", "subsea", "vf2-uct", "bounded-expansion"]

RAMOVS_CAP_SECONDS = 0.25
UCT_CAP_SECONDS = 0.1
SURVEY_CAP_SECONDS = 0.01

# Table 6.1: how many times faster than VF2 he found Ullmann+ and VF2+.
RAMOVS_SPEEDUPS = {
    "si2_r001": (22, 40),
    "si2_r005": (17, 18),
    "si2_r01": (2, 15),
    "si4_r001": (123, 678),
    "si4_r005": (11, 42),
    "si4_r01": (4, 38),
    "si6_r001": (65, 713),
    "si6_r005": (3, 23),
    "si6_r01": (3, 63),
    "all": (5, 32),
}


def solve_pairs(
    data: Path, folder: str, solvers: Sequence[str], cap: float, decide: bool = False
) -> dict[str, list[Row]]:
    """Counts the induced mappings of ARG pairs, or decides isomorphism. Rows by solver."""
    pairs = [p for p in read_table(data / "arg/expected.tsv") if p["pattern"].startswith(folder)]
    files = [data / "arg" / pair[side] for pair in pairs for side in ("pattern", "target")]
    task = ("first", "exact") if decide else ("count", "induced")
    results: dict[str, list[Row]] = {solver: [] for solver in solvers}
    for row in run_program("algorithms_bench", "pairs", cap, *task, ",".join(solvers), *files):
        pair = pairs[row["pair"]]
        expected = int(pair["induced_mappings"])
        row["name"], row["solved"] = Path(pair["pattern"]).name, row["status"] == "complete"
        expected = min(expected, 1) if decide else expected
        require(not row["solved"] or row["mappings"] == expected, f"{row} should have {expected}")
        row["seconds"] = min(row["seconds"], cap) if row["solved"] else cap
        results[row["solver"]].append(row)
    return results


def solved(rows: Iterable[Row]) -> int:
    return sum(row["solved"] for row in rows)


def plot_solved_by_time(results: dict[str, list[Row]], path: Path) -> None:
    figure = Figure(figsize=(7, 3.6), layout="constrained")
    axes = figure.subplots()
    for (solver, rows), style in zip(results.items(), ("-", "--", "-.", ":"), strict=True):
        times = sorted(1000 * row["seconds"] for row in rows if row["solved"])
        axes.plot(times, range(1, len(times) + 1), style, label=solver)
    axes.set(xscale="log", xlim=(0.01, 1000 * RAMOVS_CAP_SECONDS), ylim=(0, len(results["vf2"])))
    axes.set(xlabel="milliseconds allowed for each pair", ylabel="pairs solved")
    axes.set_title("Counting induced mappings in the random ARG pairs")
    axes.grid(alpha=0.3)
    axes.legend(loc="lower right")
    figure.savefig(path)
    print(f"plot: {path}")


def ramovs(data: Path) -> None:
    solvers = ["ullmann-plus", "vf2-plus", "vf2", "boost"]
    results = solve_pairs(data, "random/", solvers, RAMOVS_CAP_SECONDS)
    begin_table(
        f"Ramovš's table 6.1, cap {RAMOVS_CAP_SECONDS} s: pairs solved, seconds, times faster",
        "Set",
        *solvers,
        "ullmann-plus over vf2 (his)",
        "vf2-plus over vf2 (his)",
    )
    for name, published in RAMOVS_SPEEDUPS.items():
        parts = [
            [row for row in results[solver] if name == "all" or row["name"].startswith(name + "_")]
            for solver in solvers
        ]
        cells = [f"{solved(part)}, {seconds(part):.2f}" for part in parts]
        gains = [f"{seconds(parts[2]) / seconds(parts[i]):.1f} ({published[i]})" for i in (0, 1)]
        show(name, *cells, *gains)
    for ours, peer in (("ullmann-plus", "vf2"), ("vf2-plus", "vf2"), ("vf2", "boost")):
        both = [p for p in zip(results[ours], results[peer], strict=True) if solved(p) == 2]
        ratios = [theirs["seconds"] / own["seconds"] for own, theirs in both]
        total = seconds(p[1] for p in both) / seconds(p[0] for p in both)
        print(
            f"{ours} over {peer}, on the {len(both)} pairs that both solve: {total:.1f} times in"
            f" total, median {median(ratios):.1f}, slower on {sum(r < 1 for r in ratios)}"
        )
    plot_solved_by_time(results, BUILD / "algorithms.png")


def bartoszek(data: Path) -> None:
    constants = ["0", "0.01", "0.1", "0.5", "1.41", "0.01:smooth", "0.1:smooth", "0.5:smooth"]
    solvers = ["vf2", *(f"vf2-uct:{constant}" for constant in constants)]
    results = solve_pairs(data, "iso/", solvers, UCT_CAP_SECONDS, decide=True)
    begin_table(
        f"UCT against VF2: deciding {len(results['vf2'])} isomorphisms, cap {UCT_CAP_SECONDS} s",
        *("Search", "Solved", "Seconds", "Nodes", "Fewer nodes than vf2", "More"),
    )
    for solver, rows in results.items():
        gaps = [a["nodes"] - b["nodes"] for a, b in zip(rows, results["vf2"], strict=True)]
        nodes = f"{sum(row['nodes'] for row in rows):,}"
        fewer, more = sum(gap < 0 for gap in gaps), sum(gap > 0 for gap in gaps)
        show(solver, solved(rows), f"{seconds(rows):.3f}", nodes, fewer, more)


def survey(data: Path) -> None:
    settings = ["ullmann-plus:degree", "ullmann-plus:breadth-first", "ullmann-plus:refine-once"]
    solvers = ["auto", *sorted([*NAMES, *settings, "subsea:look-ahead"])]
    folders = ["random", "structured", "iso"]
    parts = [solve_pairs(data, folder, solvers, SURVEY_CAP_SECONDS) for folder in folders]
    columns = [f"{name} ({len(part['auto'])})" for name, part in zip(folders, parts, strict=True)]
    begin_table(f"ARG pairs counted within {SURVEY_CAP_SECONDS} s", "", *columns, "Refused")
    for solver in solvers:
        refused = sum(row["status"] == "refused" for part in parts for row in part[solver])
        show(solver, *(solved(part[solver]) for part in parts), refused)


def jiang(data: Path, scratch: Path) -> None:
    graphs, patterns = data / "aids/mygraphdb.data", scratch / "patterns.txt"
    patterns.write_text("t #".join((data / "aids/Q4.my").read_text().split("t #")[:11]))
    expected = expected_graphs_and_id_sums(data / "aids/Q4.expected.tsv")[:10]
    cli = Cli(("--db", scratch / "db"))
    cli.run("ingest", "aids", graphs)

    scan = run_program("algorithms_bench", "scan", patterns, graphs, 10)
    require(
        [row["graphs"] for row in scan] == [hits for hits, _ in expected], f"Boost found {scan}"
    )
    boost_ms = 1000 * seconds(scan)

    def search_ms(name: str, *flags: str) -> float:
        query = ("--patterns", patterns, "--algorithm", name, "--threads", 1, *flags)
        rows = cli.rows("search", "aids", *query)
        require(graphs_and_id_sums(rows) == expected, name)
        return float(sum(row.get("search_ms", 0) for row in rows))

    begin_table(
        f"Jiang's 10 patterns on 10,000 graphs: he took 11,875 ms, Boost's scan {boost_ms:.0f} ms",
        *("Algorithm", "Index, ms", "Times faster than Boost", "No index, ms"),
    )
    for name in ["auto", *NAMES]:
        indexed = search_ms(name)
        unindexed = search_ms(name, "--no-index")
        show(name, f"{indexed:.1f}", f"{boost_ms / indexed:.1f}", f"{unindexed:.1f}")


def rapava(scratch: Path) -> None:
    columns = ["Graph", "Vertices", "Hers", "Triangle", "4-cycle"]
    begin_table("Rapavá's graphs: rounds, colours", *columns)
    for cells in named_graphs(scratch):
        show(*cells)
    columns = ["Pattern", "Vertices", "Rounds", "Colours", "ms", "µs a vertex", "auto, ms"]
    begin_table("bounded-expansion: counting in square grids", *columns)
    for cells in grid_times(scratch):
        show(*cells)


def run(setting: Setting) -> None:
    rapava(setting.scratch)
    if setting.data is None:
        print("\nskipped: the experiments of Jiang, Ramovš and Bartoszek need the public data")
        return
    jiang(setting.data, setting.scratch)
    ramovs(setting.data)
    bartoszek(setting.data)
    survey(setting.data)
