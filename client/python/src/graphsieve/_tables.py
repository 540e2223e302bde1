"""A pandas DataFrame as records: a row for each molecule or graph, or for each edge of one."""

import re
from collections.abc import Hashable, Iterator, Sequence
from typing import Any

from graphsieve._errors import InvalidInputError, import_extra, warn
from graphsieve._graphs import GraphBuilder
from graphsieve._options import ReadOptions
from graphsieve._records import Entry, Item, Kind, Load, Smiles, kind_of, load_of_items
from graphsieve._values import is_instance
from graphsieve.v1.graph_service_pb2 import Record

UNUSED_NUMBERS = (
    "the index is of numbers and has no name, so the rows are numbered anew; "
    'to keep them as ids, use .rename_axis("id")'
)

_NAME = "the DataFrame"
_ROWS_AT_A_TIME = 1 << 16
_PRINTED_OBJECT = re.compile(r"<rdkit\.|\w*Graph (named .* )?with \d+ nodes")
_LABEL_COLUMNS = ("label", "type", "relation", "interaction")


class NoStructureError(InvalidInputError):
    """No column has a molecule or a graph."""


def is_table(source: object) -> bool:
    return is_instance(source, "pandas", "DataFrame")


def is_dask_table(source: object) -> bool:
    return hasattr(source, "to_delayed")


def has_ids_in_index(index: Any) -> bool:
    """Whole numbers without a name only count the rows."""
    return index.name is not None or index.dtype.kind not in "iu"


def warn_of_unused_numbers(index: Any) -> None:
    """After a filter or a sort, the ids that rows get look like these numbers and are not."""
    if not has_ids_in_index(index) and not index.equals(
        import_extra("pandas").RangeIndex(len(index))
    ):
        warn(UNUSED_NUMBERS)


def _column(table: Any, option: str, options: ReadOptions, usual: Sequence[str]) -> Hashable:
    """The column that the option names, or else the first of the usual names, or None."""
    given = options.get(option)
    if given is None:
        by_name = {str(column).lower(): column for column in table.columns}
        return next((by_name[name] for name in usual if name in by_name), None)
    if given not in table.columns:
        raise InvalidInputError(f"{option} is {given!r}, but {_NAME} has: {_listed(table)}")
    return given


def _listed(table: Any) -> str:
    return ", ".join(map(str, table.columns))


def _rows(table: Any) -> Iterator[tuple[object, dict[Hashable, Any]]]:
    """Each row's index and cells, with None for whatever is missing."""
    for start in range(0, len(table), _ROWS_AT_A_TIME):
        part = table.iloc[start : start + _ROWS_AT_A_TIME]
        cells = part.astype(object).to_numpy(copy=True)
        cells[part.isna().to_numpy()] = None
        columns = list(part.columns)
        for index, row in zip(part.index, cells.tolist(), strict=True):
            yield index, dict(zip(columns, row, strict=True))


def _is_printed_object(cell: object) -> bool:
    """Dask turns a column of objects into their text, unless it is told not to."""
    return isinstance(cell, str) and bool(_PRINTED_OBJECT.match(cell))


def _structure_column(table: Any, options: ReadOptions) -> Hashable:
    column = _column(table, "smiles_column", options, ("smiles", "canonical_smiles"))
    if column is not None or options.get("source_column") is not None:
        return column
    for name in table.select_dtypes(exclude=["number", "bool"]).columns:
        first = next(iter(table[name].dropna()), None)
        if _is_printed_object(first):
            raise InvalidInputError(
                f"the column {name!r} has text such as {first!r} in place of objects; make a Dask "
                'DataFrame under dask.config.set({"dataframe.convert-string": False})'
            )
        if kind_of(first):
            found: Hashable = name
            return found
    return None


def _id_column(table: Any, options: ReadOptions) -> Hashable:
    """None for the index, or for no ids."""
    if table.index.name is None:
        endings = [name for name in map(str.lower, map(str, table.columns)) if name[-3:] == "_id"]
        return _column(table, "id_column", options, ("id", "name", *endings))
    if options.get("id_column") == table.index.name and table.index.name not in table.columns:
        return None
    return _column(table, "id_column", options, ("id",))


def _items(table: Any, structure: Hashable, options: ReadOptions) -> Iterator[Item]:
    ids = _id_column(table, options)
    is_indexed = ids is None and has_ids_in_index(table.index)
    if ids is None:
        warn_of_unused_numbers(table.index)
    for index, cells in _rows(table):
        thing = cells.pop(structure)
        name = index if is_indexed else cells.pop(ids, None)
        properties = {key: cell for key, cell in cells.items() if kind_of(cell) is None}
        if not is_indexed and table.index.name not in (None, ids):
            properties.setdefault(table.index.name, index)
        thing = Smiles(thing) if isinstance(thing, str) else thing
        yield Item(thing, f"row {index}", name, properties)


def _without_directions(
    table: Any, source: Hashable, target: Hashable, held: Kind | None, options: ReadOptions
) -> tuple[Any, bool]:
    """Gephi's column Type is no label: it says whether each edge is directed."""
    directed = options.get("directed")
    name = next((name for name in table.columns if str(name).lower() == "type"), None)
    is_label = name is None or name == options.get("edge_label")
    words = None if is_label else table[name].astype(str).str.lower()
    if words is None or not words.isin(["directed", "undirected"]).all():
        return table, bool(held and held.directed) if directed is None else directed
    if directed is None and words.nunique() > 1:
        raise InvalidInputError(f"{_NAME} mixes directed and undirected edges; say directed=")
    table = table.drop(columns=name)
    if not directed:
        return table, directed is None and words.iloc[0] == "directed"
    two_way = table[(words == "undirected") & (table[source] != table[target])]
    backwards = two_way.rename(columns={source: target, target: source})
    return import_extra("pandas").concat([table, backwards]), True


def _edge_list(
    table: Any, source: Hashable, target: Hashable, directed: bool, options: ReadOptions
) -> Record:
    """By the rules for a file of edges, so that a table and its CSV are the same graph."""
    label: Any = None
    if options.get("edge_label", "") is not None:
        label = _column(table, "edge_label", options, _LABEL_COLUMNS)
    builder, repeats = GraphBuilder({"edge_label": label}), 0
    for index, cells in _rows(table):
        ends = cells.pop(source), cells.pop(target, None)
        if None in ends:
            raise InvalidInputError(f"row {index} of {_NAME} lacks one end of its edge")
        for node in ends:
            builder.add_vertex(node, {})
        repeats += not builder.add_new_edge(*ends, cells, directed)
    if repeats:
        warn(f"{_NAME}: {repeats:,} rows repeat an earlier edge exactly, and are merged with it")
    return Record(graph=builder.finish({}))


def load_of_table(
    table: Any, options: ReadOptions, held: Kind | None, *, may_be_edges: bool = True
) -> Load | None:
    """None if there is no row."""
    if not table.columns.is_unique:
        raise InvalidInputError(f"{_NAME} has two columns of one name: {_listed(table)}")
    if options.get("vertex_table") is not None:
        raise InvalidInputError("vertex_table= goes with a file of edges, not with a DataFrame")
    if len(table) == 0:
        return None
    if (structure := _structure_column(table, options)) is not None:
        return load_of_items(_NAME, _items(table, structure, options), len(table), options)
    source = _column(table, "source_column", options, ("source", "from"))
    target = _column(table, "target_column", options, ("target", "to"))
    if source is None or target is None or not may_be_edges:
        edges = ", or source_column= and target_column= for edges" * may_be_edges
        raise NoStructureError(
            f"{_NAME} has no column of SMILES, molecules or graphs (it has: {_listed(table)}); "
            f"say smiles_column={edges}"
        )
    table, directed = _without_directions(table, source, target, held, options)
    record = _edge_list(table, source, target, directed, options)
    return Load(_NAME, Kind(False, directed), iter([Entry(record, _NAME)]))
