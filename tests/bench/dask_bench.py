"""Molecules in 8 shards on one and on two workers of one thread each, beside one server."""

import statistics
import time
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any

import graphsieve
import graphsieve.dask
from bench.molecule_data import molecules_and_queries, write_molecules
from bench.setting import Setting, begin_table, require, show
from support.python_client import cluster, servers_of, use_built_binary

SHARDS = 8
# No molecule has it, so a search costs nothing but its way there and back.
NOWHERE = "[Lr][Lr]"
Figures = dict[str, float]


def timed(work: Callable[[], Any]) -> tuple[float, Any]:
    start = time.perf_counter()
    result = work()
    return time.perf_counter() - start, result


def measure(
    target: Any, folder: Path, molecules: Path, queries: dict[str, list[str]], **building: int
) -> tuple[Figures, list[Any]]:
    figures: Figures = {}
    answers: list[Any] = []

    def summaries(**query: Any) -> list[tuple[str, int]]:
        results = target.search(summary_only=True, **query)
        return [(one.status, one.graphs) for one in results.summaries]

    def step(name: str, scale: float, work: Callable[[], Any]) -> None:
        seconds, answer = timed(work)
        figures[name] = scale * seconds
        answers.append(answer)

    step("ingest, s", 1, lambda: target.ingest(molecules, **building).stored)
    step("the first query, s", 1, lambda: summaries(smiles="c1ccccc1CCN"))
    for form, texts in queries.items():
        query = {form: texts}
        summaries(**{form: texts[:20]})
        name = f"{len(texts)} {form.upper()} in one call, ms a query"
        step(name, 1000 / len(texts), lambda query=query: summaries(**query))  # type: ignore[misc]
    some = queries["smiles"][:: len(queries["smiles"]) // 10][:10]
    step(
        "the top 10, ms a query",
        1000 / len(some),
        lambda: [(hit.graph, hit.size) for hit in target.similar(smiles=some, timeout=None)],
    )
    empty = [timed(lambda: summaries(smarts=NOWHERE))[0] for _ in range(50)]
    figures["a query with no work, ms"] = 1000 * statistics.median(empty)
    step("a million hits read, s", 1e6 / answers[0], lambda: len(list(target.search(smarts="*"))))
    figures["servers' memory, MB"] = sum(one.memory_info().rss for one in servers_of(folder)) / 1e6
    figures["search_bytes, MB"] = target.info().search_bytes / 1e6
    files = [path for path in folder.rglob("*") if path.is_file()]
    figures["disk, MB"] = sum(path.stat().st_size for path in files) / 1e6
    return figures, answers


def run(setting: Setting) -> None:
    use_built_binary()
    smiles, files = molecules_and_queries(setting)
    molecules = (
        setting.data / "molecules/large.smi.gz"
        if setting.data
        else write_molecules(smiles, setting.scratch)
    )
    queries = {
        form: [line.split()[0] for line in file.read_text().splitlines()][:: setting.sample or 1]
        for form, file in zip(("smiles", "smarts"), files, strict=True)
    }
    with warnings.catch_warnings(action="ignore", category=graphsieve.GraphsieveWarning):
        folder = setting.scratch / "one"
        with graphsieve.open(folder, threads=1) as db:
            alone, expected = measure(db.collection("c"), folder, molecules, queries)
        columns = [alone]
        for workers in (1, 2):
            folder = setting.scratch / f"workers{workers}"
            with (
                cluster(workers, setting.scratch / "dask") as client,
                graphsieve.dask.collection(folder, client=client) as sharded,
            ):
                figures, answers = measure(sharded, folder, molecules, queries, shards=SHARDS)
            require(answers == expected, f"{workers} workers and one server differ")
            columns.append(figures)

    title = f"{expected[0]:,} molecules; {SHARDS} shards"
    begin_table(title, "", "one server, one thread", "1 worker", "2 workers", "1 over 2")
    for name in alone:
        values = [column[name] for column in columns]
        show(name, *(f"{value:.3g}" for value in values), f"{values[1] / values[2]:.2f}")
