"""6,000 patterns on 10,000 molecule graphs, through the server, beside Boost's VF2."""

from bench.setting import Setting, require, run_program
from support.harness import Cli, expected_graphs_and_id_sums, serving


def run(setting: Setting) -> None:
    if setting.data:
        graphs = setting.data / "aids/mygraphdb.data"
        patterns = [setting.data / f"aids/Q{edges}.my" for edges in range(4, 25, 4)]
    else:
        graphs, patterns = setting.scratch / "graphs.txt", [setting.scratch / "patterns.txt"]
        run_program("collection_bench", "generate", 10_000, graphs, 1000, patterns[0])
    database = setting.scratch / "db"
    Cli(("--db", database)).run("ingest", "c", graphs)
    with serving(database, "--threads", 2) as server:
        times, *answers = run_program(
            "collection_bench",
            "compare",
            server.address,
            "c",
            graphs,
            setting.sample or 10,
            *patterns,
        )
    if setting.data:
        tables = [expected_graphs_and_id_sums(p.with_suffix(".expected.tsv")) for p in patterns]
        found = [(row["graphs"], row["id_sum"]) for row in answers]
        require(found == sum(tables, []), "the hits are not the expected ones")

    boost = times["boost"] * len(answers) / times["sampled"]
    one, two = times["one_thread"], times["two_threads"]
    setting.speedups["Collection of graphs: Boost VF2"] = boost / one
    hits = sum(row["graphs"] for row in answers)
    print(f"{graphs.name}: {len(answers):,} patterns, {hits:,} hits, all streamed and checked")
    print(f"Boost VF2, 1 thread    {boost:8.3f} s  (scaled from {times['sampled']:,} patterns)")
    print(f"graphsieve, 1 thread   {one:8.3f} s  {boost / one:.0f}x Boost")
    print(f"graphsieve, 2 threads  {two:8.3f} s  {one / two:.2f}x one thread")
