"""The ten most similar graphs of a collection, beside solving every pair. One thread each."""

from pathlib import Path

from bench.setting import Setting, require, seconds_of
from support.common import read_plain_graphs
from support.harness import Cli, read_table, serving

QUERIES = 20


def ranking(cli: Cli, name: str, queries: Path, *flags: object) -> None:
    search = ("similar", name, "--patterns", queries, "--threads", 1, "--timeout", 0, *flags)
    cli.rows(*search)  # loads the segments
    ranked, every = cli.rows(*search), cli.rows(*search, "--no-index")
    require([r for r in ranked if "graph" in r] == [r for r in every if "graph" in r], name)
    ours, theirs = seconds_of(ranked), seconds_of(every)
    count = sum("status" in row for row in ranked)
    print(
        f"top 10 of {name} {' '.join(map(str, flags))}: {1000 * ours / count:.1f} ms a query,"
        f" every pair {1000 * theirs / count:.0f} ms, {theirs / ours:.1f}x",
        flush=True,
    )


def rankings(cli: Cli, data: Path, scratch: Path) -> None:
    cli.run("ingest", "aids", data / "aids/mygraphdb.data")
    queries = scratch / "queries.txt"
    patterns = read_plain_graphs(data / "aids/Q24.my")
    queries.write_text("".join(graph.text() for graph in patterns[:: len(patterns) // QUERIES]))
    ranking(cli, "aids", queries, "--connected", "--maximize", "edges")
    ranking(cli, "aids", queries, "--connected", "--maximize", "vertices")

    cli.run("ingest", "mix", data / "molecules/mix.smi.gz")
    pairs = read_table(data / "molecules/pairs.tsv")
    queries = scratch / "queries.smi"
    queries.write_text("".join(pair["a"] + "\n" for pair in pairs[:: len(pairs) // 10][:10]))
    ranking(cli, "mix", queries)


def run(setting: Setting) -> None:
    if setting.data is None:
        print("skipped: it needs the public data")
        return
    with serving(setting.scratch / "db") as server:
        rankings(server.cli, setting.data, setting.scratch)
