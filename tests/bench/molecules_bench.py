"""Substructure search beside RDKit's SubstructLibrary, one thread each, every hit."""

import statistics
import time
from pathlib import Path

from bench.molecule_data import molecules_and_queries, write_molecules
from bench.setting import Setting, require, run_program
from support.harness import Cli, Row, expected_graphs_and_id_sums, serving


def describe(name: str, seconds: list[float]) -> str:
    worst = seconds[0]
    if len(seconds) > 1:
        worst = statistics.quantiles(seconds, n=100, method="inclusive")[98]
    return (
        f"  {name:10} {sum(seconds):8.2f} s in all, median {1000 * statistics.median(seconds):7.2f}"
        f" ms, 99th percentile {1000 * worst:8.1f} ms"
    )


def report(setting: Setting, queries: Path, rows: list[Row]) -> None:
    ours, theirs = [row["seconds"] for row in rows], [row["rdkit_seconds"] for row in rows]
    hits = sum(row["graphs"] for row in rows)
    together = rows[-1]["together"]
    language = "SMILES" if queries.suffix == ".smi" else "SMARTS"
    setting.speedups[f"{language} queries: RDKit"] = sum(theirs) / sum(ours)
    print(f"{queries.name}: {len(rows)} queries, {hits:,} hits")
    print(describe("RDKit", theirs))
    print(f"{describe('graphsieve', ours)}, {sum(theirs) / sum(ours):.1f}x, a call for each")
    print(
        f"  graphsieve {together:8.2f} s in all, {sum(theirs) / together:.1f}x, 100 queries a call"
    )

    # RDKit's screen drops some true hits, so its answers without the screen settle a difference.
    table = queries.with_name(f"{language.lower()}.expected.tsv")
    unscreened = expected_graphs_and_id_sums(table) if table.exists() else None
    for row in rows:
        answer = (row["graphs"], row["id_sum"])
        if answer == (row["rdkit_graphs"], row["rdkit_id_sum"]):
            continue
        require(
            row["graphs"] > row["rdkit_graphs"], f"RDKit has a hit that graphsieve lacks: {row}"
        )
        is_settled = unscreened is not None and answer == unscreened[row["query"]]
        cause = "its screen drops the rest" if is_settled else "see docs/molecules.md"
        print(
            f"  query {row['query']}: {row['graphs']} hits, RDKit {row['rdkit_graphs']} ({cause})"
        )


def run(setting: Setting) -> None:
    smiles, query_files = molecules_and_queries(setting)
    molecules = write_molecules(smiles, setting.scratch)
    database = setting.scratch / "db"
    start = time.perf_counter()
    Cli(("--db", database)).run("ingest", "m", molecules, "--threads", 1)
    ingest = time.perf_counter() - start
    with serving(database, "--threads", 1) as server:
        built, *rows = run_program(
            "molecules_bench", server.address, "m", molecules, setting.sample or 1, *query_files
        )
    print(
        f"{len(smiles):,} molecules: RDKit builds in {built['build']:.1f} s, "
        f"graphsieve ingests in {ingest:.1f} s, {built['build'] / ingest:.1f}x"
    )
    for number, queries in enumerate(query_files):
        report(setting, queries, [row for row in rows if row["file"] == number])
