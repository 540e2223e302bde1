import enum
import gzip
import sqlite3

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from rdkit import Chem
from rdkit.Chem import rdDepictor

import graphsieve
from graphsieve import GraphsieveWarning, InvalidInputError, NotFoundError
from support.harness import Cli


def contents(collection):
    return [(graph.id, graph.smiles, graph.properties) for graph in collection.graphs()]


@pytest.mark.filterwarnings("ignore::graphsieve.GraphsieveWarning")
@pytest.mark.parametrize(
    ("files", "options"),
    [
        ({"a.smi": "CCO x\nC1CC bad\nCCN x\n", "b.smi": "CC\nCCC\n"}, {}),
        ({"a.csv": "key,text,mass\nk1,CCO,46\n"}, {"smiles_column": 2, "id_column": "key"}),
        ({"a.csv": "x,y,kind\n1,2,k\n2,1,k\n"}, {"directed": True, "edge_label": "kind"}),
        ({"a.txt": "a -> b\n", "b.dat": "t # g\nv 0 A\nv 1 B\ne 1 0\n"}, {}),
        ({"a": "t # g\nv 0 A\nv 1 B\ne 1 0\n"}, {"format": "gspan", "id_prefix": "-"}),
    ],
)
def test_files_load_as_the_command_loads_them(collection, write, tmp_path, files, options):
    paths = [write(name, text) for name, text in files.items()]
    report = collection.ingest(paths, **options)
    collection.export(tmp_path / "out.jsonl")
    cli = Cli(("--db", tmp_path / "db"))
    flags = [f"--{key.replace('_', '-')}={value}" for key, value in options.items()]
    cli.run("ingest", "c", *paths, *flags, exit_code=3 if report.rejected else 0)
    assert report.stored > 0
    assert (tmp_path / "out.jsonl").read_text() == cli.run("export", "c", "--format=jsonl").stdout


def test_each_rejected_record_is_named_with_its_place(collection, write, tmp_path):
    write("set/a.smi", "C\n" * 5000 + "C1CC\n")
    write("set/b.smi", "CC one\nC(C two\n")
    with pytest.warns(GraphsieveWarning, match="2 of 5,003 records were rejected") as caught:
        report = collection.ingest(tmp_path / "set")
    assert caught[0].filename == __file__
    assert [(one.kind, one.place, one.id) for one in report.notices] == [
        ("invalid", f"{tmp_path}/set/a.smi:5001", ""),
        ("invalid", f"{tmp_path}/set/b.smi:2", "two"),
    ]
    assert report.stored == collection.info().graphs == 5001


def test_strict_stops_at_the_first_rejection(collection):
    with pytest.raises(InvalidInputError, match="item 1: "):
        collection.ingest(smiles=["C", "C1", *["CC"] * 30_000], strict=True)
    assert collection.info().graphs == 1


def test_ids_that_exist(collection):
    collection.ingest(smiles={"a": "C", "b": "N"})
    with pytest.warns(GraphsieveWarning, match="exists already"):
        assert collection.ingest(smiles={"a": "O"}).rejected == 1
    assert collection.ingest(smiles={"a": "O"}, on_existing="skip").skipped == 1
    assert collection.ingest(smiles={"a": "S"}, on_existing="replace").replaced == 1
    assert contents(collection) == [("b", "N", {}), ("a", "S", {})]


def test_a_file_that_breaks_off_is_an_error_and_what_came_before_stays(collection, tmp_path):
    packed = gzip.compress("".join(f"C m{number}\n" for number in range(40_000)).encode())
    (tmp_path / "cut.smi.gz").write_bytes(packed[: len(packed) // 3])
    with pytest.raises(InvalidInputError, match="cut.smi.gz") as caught:
        collection.ingest(tmp_path / "cut.smi.gz")
    assert f"{collection.info().graphs:,} graphs were stored" in caught.value.__notes__[0]


def test_what_cannot_be_read_creates_nothing(db, collection, write):
    with pytest.raises(NotFoundError, match="typo.smi"):
        collection.ingest([write("a.smi", "C\n"), "typo.smi"])
    with pytest.raises(NotFoundError, match="smiles="):
        collection.ingest(["CCO", "CCN"])
    with pytest.raises(InvalidInputError, match="empty.smi"):
        collection.ingest(write("empty.smi", ""))
    with pytest.raises(InvalidInputError, match="--format"):
        collection.ingest(write("a.smi", "C\n"), format="nonsense")
    with pytest.raises(TypeError, match="did you mean 'directed'"):
        collection.ingest(nx.Graph(), direct=True)
    with pytest.raises(TypeError, match="item 0 is of type int"):
        collection.ingest([1, 2])
    assert collection.ingest([]).stored == 0
    assert db.collections() == []


def test_a_file_may_be_named_like_a_flag(collection, write, tmp_path, monkeypatch):
    write("--help.smi", "CCO x\n")
    monkeypatch.chdir(tmp_path)
    assert collection.ingest("--help.smi").stored == 1


def test_what_does_not_fit_the_collection_is_refused(collection):
    collection.ingest(nx.path_graph(2))
    with pytest.raises(InvalidInputError, match="has directed graphs, but .* undirected graphs"):
        collection.ingest(nx.DiGraph([(0, 1)]))
    with pytest.raises(InvalidInputError, match="has molecules"):
        collection.ingest(smiles="C")
    with pytest.warns(GraphsieveWarning, match="item 1: expected undirected graphs"):
        assert collection.ingest([nx.path_graph(3), nx.DiGraph([(0, 1)])]).stored == 1


def test_a_generator_runs_in_the_callers_thread_and_its_error_is_raised(collection):
    table = sqlite3.connect(":memory:")

    def molecules():
        yield from (row[0] for row in table.execute("VALUES ('C'), ('CC')"))
        raise KeyError("mine")

    with pytest.raises(KeyError, match="mine"):
        collection.ingest(smiles=molecules())
    assert collection.info().graphs == 2


def test_attributes_labels_and_properties_of_a_networkx_graph(collection):
    graph = nx.Graph(name="g", year=np.int64(2020))
    graph.add_node(np.int64(5), kind=1, pos=(0.5, 2), big=2**70, gone=None, ok=np.True_)
    graph.add_node(frozenset(), kind=1.0, ok=1)
    graph.add_edge(5, frozenset(), weight=1.5, label=True)
    collection.ingest(graph, vertex_label="kind")
    back = collection.get("g").to_networkx()
    assert dict(back.nodes(data=True)) == {
        5: {"label": "1", "pos.0": 0.5, "pos.1": 2, "big": str(2**70), "ok": True},
        "frozenset()": {"label": "1", "ok": 1},
    }
    assert [type(ok) for _, ok in back.nodes(data="ok")] == [bool, int]
    assert list(back.edges(data=True)) == [(5, "frozenset()", {"weight": 1.5, "label": "true"})]
    assert back.graph == {"id": "g", "year": 2020}


def test_a_large_graph_travels_in_pieces(db, collection, tmp_path):
    graph = nx.path_graph([f"vertex number {number:90}" for number in range(20_000)])
    collection.ingest([graph, nx.path_graph(2)])
    collection.export(tmp_path / "large.jsonl")
    copy = db.collection("copy")
    assert copy.ingest(tmp_path / "large.jsonl").edges == 20_000
    assert list(copy.get(0).to_networkx().edges) == list(graph.edges)
    assert [len(one.to_networkx()) for one in copy.graphs()] == [20_000, 2]


def test_rdkit_molecules_keep_their_names_properties_and_atom_numbers(collection):
    named = Chem.MolFromSmiles("C[C@H](N)O")
    named.SetProp("_Name", "first")
    named.SetProp("code", "007")
    named.SetIntProp("rank", 3)
    shuffled = Chem.RenumberAtoms(named, [3, 0, 2, 1])
    with pytest.warns(GraphsieveWarning, match="item 0: expected molecules, but found nothing"):
        collection.ingest([None, named, shuffled])
    assert collection.get("first").properties == {"code": "007", "rank": 3}
    assert collection.get("first").to_rdkit().GetIntProp("rank") == 3
    query = Chem.RenumberAtoms(named, [2, 3, 0, 1])
    hits = list(collection.search(query, report="first", stereo=True))
    for hit, molecule in zip(hits, [named, shuffled], strict=True):
        assert hit.mapping == dict(enumerate(molecule.GetSubstructMatch(query)))
        back = collection.get(hit.graph).to_rdkit()
        assert back.GetSubstructMatch(query) == molecule.GetSubstructMatch(query)


def test_an_rdkit_supplier_is_read_once(collection):
    supplier = Chem.SmilesMolSupplierFromText("C a\nCC b\nCCC c\n", titleLine=False)
    collection.ingest(supplier)
    assert [graph.id for graph in collection.graphs()] == ["a", "b", "c"]


def test_a_dataframe_of_molecules(collection):
    table = pd.DataFrame(
        {"SMILES": ["CCO", None, "N"], "ID": [7, 8, None], "mass": [46.1, 0, None], "n": [1, 2, 3]}
    )
    with pytest.warns(GraphsieveWarning, match="row 1: "):
        collection.ingest(table)
    objects = pd.DataFrame({"mol": [Chem.MolFromSmiles("O")], "n": [4]}, index=["water"])
    collection.ingest(objects)
    collection.ingest(smiles=pd.Series(["S"]))
    assert contents(collection) == [
        ("7", "CCO", {"mass": 46.1, "n": 1}),
        ("2", "N", {"n": 3}),
        ("water", "O", {"n": 4}),
        ("4", "S", {}),
    ]


def test_a_dataframe_of_edges(collection):
    edges = pd.DataFrame({"source": [5, 6], "target": [6, 7], "label": ["x", None], "w": [0.5, 2]})
    collection.ingest(edges, directed=True)
    (hit,) = collection.search("(a)-[:x {w < 1}]->(b)-->(c)", report="all")
    assert hit.mapping == {"a": 5, "b": 6, "c": 7}
    with pytest.raises(InvalidInputError, match=r"it has: a, b\)"):
        collection.ingest(pd.DataFrame({"a": [1], "b": [2]}))


def test_progress(collection, write, capsys):
    collection.ingest(write("a.smi", "C\n" * 10))
    assert capsys.readouterr().err == ""
    collection.ingest(write("b.smi", "C\n" * 10), progress=True)
    shown = capsys.readouterr().err
    assert "100%" in shown and "b.smi: 10 records" in shown and shown.endswith("\n")


def test_list_get_delete_copy_export_and_drop(db, collection, tmp_path):
    collection.ingest(smiles={1: "CCO", 2: "CN", 3: "O"})
    assert collection.delete([1, "nobody"]) == 1
    with pytest.raises(NotFoundError):
        collection.get(1)
    db.collection("copy").ingest(collection.graphs())
    assert [(one.name, one.content, one.graphs, one.edges) for one in db.collections()] == [
        ("c", "molecules", 2, 1),
        ("copy", "molecules", 2, 1),
    ]
    db.collection("copy").export(tmp_path / "out", format="smiles")
    assert (tmp_path / "out").read_text().split() == ["CN", "2", "O", "3"]
    with pytest.raises(graphsieve.Error, match="cannot create"):
        collection.export(tmp_path / "no/such/folder.smi")
    collection.drop()
    with pytest.raises(NotFoundError, match="it has: copy"):
        collection.info()


@pytest.mark.parametrize("smiles", ["CC=CC(N)=NO", "C/C=C/C=CC", r"C/C=C\C", "CC(N)C(C)O"])
@pytest.mark.parametrize("is_drawn", [False, True])
def test_a_molecule_gains_and_loses_no_stereo(collection, smiles, is_drawn):
    molecule = Chem.MolFromSmiles(smiles)
    molecule = Chem.RenumberAtoms(molecule, [2, 0, 1, *range(3, molecule.GetNumAtoms())])
    if is_drawn:
        rdDepictor.Compute2DCoords(molecule)
    collection.ingest(molecule)
    assert Chem.MolToSmiles(collection.get(0).to_rdkit()) == Chem.CanonSmiles(smiles)
    assert Chem.CanonSmiles(collection.get(0).smiles) == Chem.CanonSmiles(smiles)


def test_a_drawn_imine_keeps_its_stereo_and_its_atoms_numbers(collection):
    molecule = Chem.MolFromSmiles("[H]/N=C(/C)CO")
    rdDepictor.Compute2DCoords(molecule)
    collection.ingest(molecule)
    [hit] = collection.search(smiles="O", report="first")
    assert hit.mapping == {0: 5}
    assert Chem.CanonSmiles(hit.smiles) == Chem.MolToSmiles(molecule)


def test_stereo_that_rdkit_has_yet_to_perceive_is_kept(collection):
    block = Chem.MolToMolBlock(Chem.MolFromSmiles(r"C/C=C\CO"))
    molecule = Chem.MolFromMolBlock(block, sanitize=False)
    Chem.SanitizeMol(molecule)
    collection.ingest(molecule)
    assert collection.search(smiles=r"C/C=C\CO", stereo=True).summary.graphs == 1
    assert collection.search(smiles="C/C=C/CO", stereo=True).summary.graphs == 0


def test_stereo_groups_are_kept_and_a_query_is_no_molecule(collection):
    racemic = Chem.MolFromSmiles("C[C@H](N)O |&1:1|")
    with pytest.warns(GraphsieveWarning, match="item 1: it is a query"):
        assert collection.ingest([racemic, Chem.MolFromSmarts("[C,N]O")]).stored == 1
    assert len(collection.get(0).to_rdkit().GetStereoGroups()) == 1
    assert collection.ingest(Chem.MolFromSmiles("*CC* |Sg:n:1,2::ht|")).stored == 1


def test_row_numbers_that_will_not_be_the_ids_are_pointed_out(collection):
    table = pd.DataFrame({"smiles": ["C", "N", "O"]})[1:]
    for arguments in ({"source": table}, {"smiles": table.smiles}):
        with pytest.warns(GraphsieveWarning, match="rename_axis"):
            collection.ingest(**arguments)
    collection.ingest(table.rename_axis("id"), id_prefix="row")
    assert [id for id, _, _ in contents(collection)] == ["0", "1", "2", "3", "row1", "row2"]


def test_an_index_with_a_name_is_never_lost(db):
    table = pd.DataFrame({"key": ["k"], "name": ["water"], "smiles": ["O"]}).set_index("key")
    for number, (arguments, expected) in enumerate(
        [
            ({"source": table}, ("k", "O", {"name": "water"})),
            ({"source": table, "id_column": "key"}, ("k", "O", {"name": "water"})),
            ({"source": table, "id_column": "name"}, ("water", "O", {"key": "k"})),
            ({"smiles": table.smiles}, ("k", "O", {})),
        ]
    ):
        db.collection(f"c{number}").ingest(**arguments)
        assert contents(db.collection(f"c{number}")) == [expected]


@pytest.mark.parametrize("directed", [False, True])
def test_a_dataframe_of_edges_is_the_graph_that_its_file_is(db, tmp_path, directed):
    rows = [("a", "b", "x"), ("a", "b", "x"), ("b", "a", "x"), ("a", "b", "y"), ("c", "c", "x")]
    table = pd.DataFrame(rows, columns=["source", "target", "type"])
    table.to_csv(tmp_path / "edges.csv", index=False)
    found = []
    for name, source in (("table", table), ("file", tmp_path / "edges.csv")):
        with pytest.warns(GraphsieveWarning, match="merged"):
            db.collection(name).ingest(source, directed=directed)
        found.append(list(next(db.collection(name).graphs()).to_networkx().edges(data=True)))
    assert found[0] == found[1] and len(found[0]) == 3 + directed
    for option, value in (("edge_label", "typo"), ("vertex_table", "people.csv")):
        with pytest.raises(InvalidInputError, match=option):
            db.collection("table").ingest(table, **{option: value})


def test_gephis_column_of_directions(collection):
    table = pd.DataFrame({"Source": ["a", "b"], "Target": ["b", "a"], "Type": "Directed"})
    collection.ingest(table)
    assert list(collection.get(0).to_networkx().edges(data=True)) == [
        ("a", "b", {}),
        ("b", "a", {}),
    ]
    with pytest.raises(InvalidInputError, match="mixes directed and undirected"):
        collection.ingest(mixed := table.assign(Target=["b", "c"], Type=["Directed", "Undirected"]))
    collection.ingest(mixed, directed=True)
    assert list(collection.get(1).to_networkx().edges) == [("a", "b"), ("b", "c"), ("c", "b")]


def test_awkward_labels_and_nodes(collection):
    Colour = enum.Enum("Colour", {"RED": "red"}, type=str)
    graph = nx.Graph()
    graph.add_node(Colour.RED, kind=Colour.RED, label="shown")
    graph.add_node("b", kind=float("nan"))
    collection.ingest(graph, vertex_label="kind")
    with pytest.raises(InvalidInputError, match="vertex_label="):
        collection.get(0).to_networkx()
    back = collection.get(0).to_networkx(vertex_label="kind")
    assert dict(back.nodes(data=True)) == {"red": {"kind": "red", "label": "shown"}, "b": {}}

    with pytest.warns(GraphsieveWarning, match="go by position"):
        collection.ingest(nx.Graph([(frozenset(), "frozenset()")]))
    assert next(collection.search("(a)--(b)", report="first")).mapping == {"a": 0, "b": 1}
