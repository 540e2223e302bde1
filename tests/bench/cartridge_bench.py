"""Substructure search beside RDKit's PostgreSQL cartridge, on every tenth molecule and query."""

import os
import re
import shutil
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from bench.molecule_data import molecules_and_queries, write_molecules
from bench.setting import Setting, require
from support.harness import graphs_and_id_sums, serving

POSTGRES = Path("/usr/lib/postgresql/15/bin")
ONE_IN = 10


@contextmanager
def postgres() -> Iterator[Callable[[str], str]]:
    """A private cluster on a Unix socket, as a function from a psql script to its output."""
    user = "postgres" if os.geteuid() == 0 else None
    with tempfile.TemporaryDirectory(prefix="graphsieve-") as folder:
        if user:
            shutil.chown(folder, user)

        def call(program: str, *arguments: str, script: str = "") -> str:
            command = [str(POSTGRES / program), *arguments]
            return subprocess.check_output(command, input=script, text=True, user=user, cwd=folder)

        options = (
            f"-c listen_addresses= -k {folder} -c shared_buffers=1GB -c jit=off"
            " -c max_parallel_workers_per_gather=0"
        )
        call("initdb", "--auth=trust", "--no-sync", "data")
        call("pg_ctl", "-D", "data", "-l", "log", "-o", options, "start")
        try:
            flags = ("-XqAt", "-v", "ON_ERROR_STOP=1", "-h", folder, "postgres")
            yield lambda script: call("psql", *flags, script=script)
        finally:
            call("pg_ctl", "-D", "data", "-m", "immediate", "stop")


def statement(query: str, is_smarts: bool) -> str:
    pattern = f"qmol_from_smarts('{query}')" if is_smarts else f"mol_from_smiles('{query}')"
    return f"select count(*), coalesce(sum(id), 0) from m where mol @> {pattern};\n"


def run(setting: Setting) -> None:
    smiles, query_files = molecules_and_queries(setting)
    smiles = smiles[::ONE_IN]
    rows = "".join(f"{position},{text}\n" for position, text in enumerate(smiles))
    with postgres() as psql, serving(setting.scratch / "db", "--threads", 1) as server:
        server.cli.run("ingest", "m", write_molecules(smiles, setting.scratch))
        psql(
            "create extension rdkit; create table m (id int, mol mol);\n"
            f"copy m from stdin csv;\n{rows}\\.\n"
            "create index on m using gist(mol); vacuum analyze m;"
        )
        for file in query_files:
            # The cartridge keeps a SMARTS's hydrogens as atoms, which is another question.
            queries = [
                q for q in file.read_text().split()[::ONE_IN] if not re.search(r"\[(H|#1)\]", q)
            ]
            sample = setting.scratch / f"sample{file.suffix}"
            sample.write_text("\n".join(queries))
            found = server.cli.rows("search", "m", "--patterns", sample)
            start = time.perf_counter()
            server.cli.run("search", "m", "--patterns", sample, "--output", "jsonl")
            ours = time.perf_counter() - start
            start = time.perf_counter()
            output = psql("".join(statement(query, file.suffix == ".smarts") for query in queries))
            theirs = time.perf_counter() - start

            answers = [tuple(map(int, line.split("|"))) for line in output.split()]
            pairs = zip(graphs_and_id_sums(found), answers, strict=True)
            differing = [
                (q, a[0], b[0]) for q, (a, b) in zip(queries, pairs, strict=True) if a != b
            ]
            print(
                f"{file.name}: {len(queries)} queries on {len(smiles):,} molecules: cartridge "
                f"{theirs:.2f} s, graphsieve {ours:.3f} s, {theirs / ours:.0f}x; "
                f"{len(differing)} answers differ"
            )
            for query, own, other in differing:
                print(f"  {query}: {own} hits, the cartridge {other}")
                require(own > other, "the cartridge has a hit that graphsieve lacks")
