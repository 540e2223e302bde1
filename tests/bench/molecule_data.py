"""The molecules and queries that the chemistry benchmarks run on."""

import gzip
from pathlib import Path

from bench.setting import Setting
from support.harness import Cli

NCI = Path("/usr/share/RDKit/Data/NCI/first_5K.smi")
FUNCTIONAL_GROUPS = Path("/usr/share/RDKit/Data/FunctionalGroups.txt")


def molecules_and_queries(setting: Setting) -> tuple[list[str], list[Path]]:
    """The public data, or else what the rdkit-data package has: its SMILES, and query files."""
    if setting.data:
        folder = setting.data / "molecules"
        with gzip.open(folder / "mix.smi.gz", "rt") as lines:
            smiles = [line.split()[0] for line in lines]
        return smiles, [folder / "queries.smi", folder / "queries.smarts"]

    # A few records are invalid; a round trip leaves them out.
    cli = Cli(("--db", setting.scratch / "nci"))
    cli.run("ingest", "nci", NCI, exit_code=3)
    smiles = cli.run("export", "nci").stdout.split()[::2]
    small, groups = setting.scratch / "small.smi", setting.scratch / "groups.smarts"
    small.write_text(
        "\n".join([text for text in smiles if len(text) < 16 and "[" not in text][:300])
    )
    rows = [line.split("\t") for line in FUNCTIONAL_GROUPS.read_text().splitlines()]
    groups.write_text("\n".join(row[1] for row in rows if len(row) > 1 and row[0][:2] != "//"))
    return smiles, [small, groups]


def write_molecules(smiles: list[str], folder: Path) -> Path:
    path = folder / "molecules.smi"
    path.write_text("".join(f"{text} {position}\n" for position, text in enumerate(smiles)))
    return path
