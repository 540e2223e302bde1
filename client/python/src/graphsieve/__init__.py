"""Exact subgraph search across collections of graphs and molecules.

>>> with graphsieve.open("my.db") as db:
...     drugs = db.collection("drugs")
...     drugs.ingest("chembl.smi")
...     phenols = [hit.graph for hit in drugs.search(smarts="c1ccccc1[OH]")]
"""

from importlib.metadata import version as _version

from graphsieve._collection import Collection, CollectionInfo
from graphsieve._database import Database, connect, open
from graphsieve._errors import (
    AccessError,
    DataLossError,
    DeadlineWarning,
    Error,
    GraphsieveWarning,
    InvalidInputError,
    LimitError,
    NotFoundError,
    UnavailableError,
)
from graphsieve._graphs import Graph
from graphsieve._hits import CommonHit, Hit, Summary
from graphsieve._ingest import IngestReport, Notice
from graphsieve._results import Results

__version__ = _version("graphsieve")

__all__ = [
    "AccessError",
    "Collection",
    "CollectionInfo",
    "CommonHit",
    "DataLossError",
    "Database",
    "DeadlineWarning",
    "Error",
    "Graph",
    "GraphsieveWarning",
    "Hit",
    "IngestReport",
    "InvalidInputError",
    "LimitError",
    "NotFoundError",
    "Notice",
    "Results",
    "Summary",
    "UnavailableError",
    "connect",
    "open",
]
