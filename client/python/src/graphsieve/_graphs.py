"""Stored graphs, and NetworkX's graphs as messages and back."""

from collections.abc import Hashable, Mapping
from typing import TYPE_CHECKING, Any

from graphsieve._errors import InvalidInputError, import_extra
from graphsieve._options import ReadOptions
from graphsieve._values import (
    LITERAL_NAMES,
    Value,
    attribute_messages,
    flattened,
    is_instance,
    is_missing,
    names_for,
    nodes_named,
    text_of,
    values_of,
)
from graphsieve.v1 import graph_pb2

if TYPE_CHECKING:
    import networkx


class Graph:
    """A stored graph or molecule, as it was given. It can be ingested, or used as a pattern."""

    def __init__(self, message: graph_pb2.Graph, directed: bool) -> None:
        self._message = message
        self._directed = directed

    def __repr__(self) -> str:
        return f"<graphsieve.Graph {self.id!r}{f' {self.smiles}' if self.smiles else ''}>"

    @property
    def id(self) -> str:
        return self._message.id

    @property
    def properties(self) -> dict[str, Value]:
        properties = values_of(self._message.properties)
        properties.pop(LITERAL_NAMES, None)
        return properties

    @property
    def smiles(self) -> str | None:
        """None unless it is a molecule."""
        return self._message.molecule.smiles if self._message.HasField("molecule") else None

    @property
    def molfile(self) -> str | None:
        """None unless it came as a molfile or an SD record."""
        return self._message.molecule.molfile or None

    def to_networkx(
        self, *, vertex_label: str = "label", edge_label: str = "label"
    ) -> "networkx.Graph[Any]":
        """With the labels under these keys. It is a multigraph only if it has parallel edges."""
        if self.smiles is not None:
            raise InvalidInputError(f"{self.id!r} is a molecule; use to_rdkit()")
        nx, message = import_extra("networkx"), self._message
        nodes = nodes_of(message)

        def data(column: Any, key: str, count: int) -> list[dict[str, Value]]:
            tags = {tag: _members(message.tags[tag], key) for tag in set(column)}
            return [tags[tag] for tag in column] or [{}] * count

        ends = list(zip(message.edge_sources, message.edge_targets, strict=True))
        is_multi = len(set(ends if self._directed else map(frozenset, ends))) < len(ends)
        graph: networkx.Graph[Any] = getattr(
            nx, f"{'Multi' * is_multi}{'Di' * self._directed}Graph"
        )()
        graph.graph.update(self.properties, id=self.id)
        vertex_data = data(message.vertex_tags, vertex_label, len(nodes))
        graph.add_nodes_from(zip(nodes, vertex_data, strict=True))
        edges = zip(ends, data(message.edge_tags, edge_label, len(ends)), strict=True)
        graph.add_edges_from((nodes[a], nodes[b], members) for (a, b), members in edges)
        return graph

    def to_rdkit(self) -> Any:
        """An RDKit molecule, whose atoms are numbered as in mappings."""
        if self.smiles is None:
            raise InvalidInputError(f"{self.id!r} is not a molecule; use to_networkx()")
        chem = import_extra("rdkit.Chem")
        molecule = (
            chem.MolFromMolBlock(self.molfile) if self.molfile else chem.MolFromSmiles(self.smiles)
        )
        if molecule is None:
            raise InvalidInputError(f"this version of RDKit cannot read {self.id!r}")
        for key, value in {**self.properties, "_Name": self.id}.items():
            setter = {str: "SetProp", bool: "SetBoolProp", float: "SetDoubleProp"}.get(type(value))
            if setter:
                getattr(molecule, setter)(key, value)
            elif abs(int(value)) < 2**31:
                molecule.SetIntProp(key, value)
            else:
                molecule.SetProp(key, str(value))
        return molecule


def _members(tag: graph_pb2.Tag, label_key: str) -> dict[str, Value]:
    members = values_of(tag.attributes)
    if not tag.HasField("label"):
        return members
    if label_key in members:
        raise InvalidInputError(
            f"the graph has an attribute {label_key!r} beside its labels; give them another key "
            "with vertex_label= or edge_label="
        )
    return members | {label_key: tag.label}


def nodes_of(message: graph_pb2.Graph) -> list[Hashable]:
    """The vertices by name, or by position unless their names tell them apart."""
    nodes = nodes_named(message.vertex_names, values_of(message.properties))
    return nodes if len(set(nodes)) == message.vertex_count else list(range(message.vertex_count))


def is_networkx(item: object) -> bool:
    return is_instance(item, "networkx", "Graph")


class GraphBuilder:
    """Makes a message of vertices and edges that have dictionaries of attributes."""

    def __init__(self, options: ReadOptions) -> None:
        self._vertex_label = options.get("vertex_label", "label")
        self._edge_label = options.get("edge_label", "label")
        self._message = graph_pb2.Graph()
        self._tags: dict[Hashable, int] = {}
        self._single_edges: set[tuple[int, int, int]] = set()
        self.positions: dict[Hashable, int] = {}

    def _tag(self, members: Mapping[Any, object], label_key: str | None) -> int:
        given = None if label_key is None else members.get(label_key)
        label = None if is_missing(given) else text_of(given)
        rest = tuple(flattened(pair for pair in members.items() if pair[0] != label_key))
        number = self._tags.setdefault((label, rest), len(self._tags))
        if number == len(self._message.tags):
            self._message.tags.add(label=label, attributes=attribute_messages(rest))
        return number

    def add_vertex(self, node: Hashable, members: Mapping[Any, object]) -> None:
        if node not in self.positions:
            self.positions[node] = len(self.positions)
            self._message.vertex_tags.append(self._tag(members, self._vertex_label))

    def add_edge(self, source: Hashable, target: Hashable, members: Mapping[Any, object]) -> None:
        tag = self._tag(members, self._edge_label)
        self._append_edge(self.positions[source], self.positions[target], tag)

    def _append_edge(self, source: int, target: int, tag: int) -> None:
        self._message.edge_sources.append(source)
        self._message.edge_targets.append(target)
        self._message.edge_tags.append(tag)

    def add_new_edge(
        self, source: Hashable, target: Hashable, members: Mapping[Any, object], directed: bool
    ) -> bool:
        """False, and nothing added, if it repeats exactly an edge that was added this way."""
        a, b = self.positions[source], self.positions[target]
        tag = self._tag(members, self._edge_label)
        edge = (a, b, tag) if directed or a <= b else (b, a, tag)
        if edge in self._single_edges:
            return False
        self._single_edges.add(edge)
        self._append_edge(a, b, tag)
        return True

    def finish(self, properties: Mapping[Any, object]) -> graph_pb2.Graph:
        names, are_literals = names_for(list(self.positions))
        self._message.vertex_count = len(self.positions)
        self._message.vertex_names.extend(names)
        members = {**properties, LITERAL_NAMES: are_literals or None}
        self._message.properties.extend(attribute_messages(flattened(members.items())))
        return self._message


def networkx_message(graph: Any, options: ReadOptions) -> graph_pb2.Graph:
    builder = GraphBuilder(options)
    for node, members in graph.nodes(data=True):
        builder.add_vertex(node, members)
    for source, target, members in graph.edges(data=True):
        builder.add_edge(source, target, members)
    properties = dict(graph.graph)
    name = properties.pop("id" if "id" in properties else "name", None)
    message = builder.finish(properties)
    message.id = "" if name is None else text_of(name)
    return message
