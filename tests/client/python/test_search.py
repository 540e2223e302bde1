import gc
import warnings
from concurrent.futures import ThreadPoolExecutor

import networkx as nx
import pytest
from rdkit import Chem

import graphsieve
from graphsieve import DeadlineWarning, GraphsieveWarning, InvalidInputError, NotFoundError
from support.harness import wait_until
from support.python_client import is_busy
from support.random_networks import ENDLESS

MOLECULES = {"phenol": "c1ccccc1O", "aspirin": "CC(=O)Oc1ccccc1C(=O)O", "ala": "C[C@H](N)C(=O)O"}


@pytest.fixture
def drugs(collection):
    collection.ingest(smiles=MOLECULES)
    return collection


def ids(results):
    return [hit.graph for hit in results]


def test_every_form_of_query(drugs, write):
    assert ids(drugs.search(smarts="c[OH]")) == ["phenol"]
    assert ids(drugs.search(smiles="Oc1ccccc1")) == ["phenol", "aspirin"]
    assert ids(drugs.search("(:N)--(:C)")) == ["ala"]
    assert ids(drugs.search(Chem.MolFromSmarts("[NH2,F]"))) == ["ala"]
    assert ids(drugs.search(drugs.get("phenol"), match="exact")) == ["phenol"]
    path = write("queries.smarts", "[#7]\nc[OH]\n")
    for results in (drugs.search(pattern_file=str(path)), drugs.search(path)):
        assert [(hit.pattern, hit.graph) for hit in results] == [(0, "ala"), (1, "phenol")]
    assert drugs.search(smiles=[]).summaries == []
    with pytest.raises(TypeError, match="give one of"):
        drugs.search("()", smiles="C")
    with pytest.raises(TypeError, match="go by position"):
        drugs.search(smarts={"N": "[OH]"})
    with pytest.raises(InvalidInputError, match="goes in smiles="):
        list(drugs.search("c1ccccc1"))
    with pytest.raises(InvalidInputError, match="to_undirected"):
        drugs.search(nx.DiGraph([(0, 1)]), directed=False)
    piece_of_ring = Chem.PathToSubmol(Chem.MolFromSmiles("c1ccccc1"), [0, 1])
    assert ids(drugs.search(piece_of_ring)) == ["phenol", "aspirin"]


@pytest.mark.parametrize(
    "query",
    [
        Chem.MolFromSmarts("[H]OC=O"),
        Chem.MolFromSmarts("[2H]OC=O"),
        Chem.MolFromSmiles("[H]OC=O", sanitize=False),
        Chem.RenumberAtoms(Chem.MolFromSmarts("[H]OC=O"), [3, 1, 0, 2]),
    ],
)
def test_the_hydrogens_of_a_query_are_left_out_of_its_mapping(drugs, query):
    hit = next(drugs.search(query, report="first"))
    images = {1: 12, 2: 10, 3: 11} if query.GetAtomWithIdx(0).GetSymbol() == "H" else None
    assert hit.mapping == (images or {1: 12, 3: 10, 0: 11})


def test_the_options_reach_the_server(drugs):
    ring = {"smiles": "c1ccccc1", "report": "count"}
    assert [hit.count for hit in drugs.search(**ring)] == [12, 12]
    assert [hit.count for hit in drugs.search(**ring, unique=True)] == [1, 1]
    assert [hit.count for hit in drugs.search(**ring, limit_per_graph=5, limit=1)] == [5]
    assert ids(drugs.search(smiles="C[C@@H](N)C(=O)O")) == ["ala"]
    assert ids(drugs.search(smiles="C[C@@H](N)C(=O)O", stereo=True)) == []
    assert ids(drugs.search(smiles="Cc1ccccc1O", contained=True)) == ["phenol"]
    assert ids(drugs.search(smiles="S=S", ignore_vertex_labels=True)) == ["aspirin", "ala"]
    assert ids(drugs.search(smiles="C#N", ignore_edge_labels=True)) == ["ala"]
    assert drugs.search(smiles="N", index=False).summary.graphs == 1
    counted = drugs.search(**ring, summary_only=True, explain=True, threads=1)
    assert ids(counted) == [] and counted.summary.mappings == 24
    assert counted.summary.explanation["filters"]["hits"] == 2
    assert counted.summary.explanation["threads"] == 1
    other = drugs.search(**ring, algorithm="ullmann-plus", algorithm_options={"order": "degree"})
    assert (other.summary.algorithm, other.summary.mappings) == ("ullmann-plus", 24)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"limit": 0}, "limit is 0"),
        ({"timeout": -1}, "timeout is -1"),
        ({"match": "inside"}, "subgraph, induced, exact"),
        ({"algorithm": "magic"}, "auto, ullmann"),
        ({"algorithm": "vf2", "algorithm_options": {"seed": 1}}, "seed"),
    ],
)
def test_a_wrong_option_is_refused_at_once(drugs, options, message):
    with pytest.raises(InvalidInputError, match=message):
        drugs.search(smiles="C", **options)


def test_the_summary_keeps_the_hits_that_are_unread(drugs):
    results = drugs.search(smiles="C", limit=2)
    assert next(results).graph == "phenol"
    assert (results.summary.status, results.summary.graphs) == ("limit", 2)
    assert ids(results) == ["aspirin"]
    with pytest.raises(graphsieve.Error, match="summaries"):
        _ = drugs.search(smiles=["C", "N"]).summary


def test_an_invalid_pattern(db, drugs, write):
    results = drugs.search(smarts=["[#7]", "C((", "c[OH]"])
    assert next(results).graph == "ala"
    for _ in range(2):
        with pytest.raises(InvalidInputError, match="pattern 1: "):
            list(results)
    results = drugs.search(pattern_file=write("q.smarts", "[#7]\nC((\nc[OH]\n"), skip_invalid=True)
    with pytest.warns(GraphsieveWarning, match="q.smarts:2: "):
        assert ids(results) == ["ala", "phenol"]
    assert [one.status for one in results.summaries] == ["complete", "invalid", "complete"]
    with pytest.raises(NotFoundError, match="it has: c"):
        list(db.collection("typo").search(smiles="C"))


def test_a_hint_is_a_warning(drugs):
    with pytest.warns(GraphsieveWarning, match="Kekulé"):
        assert ids(drugs.search(smarts="C1=CC=CC=C1")) == []


def test_a_deadline_warns(collection):
    collection.ingest(nx.complete_graph(60))
    results = collection.search(**ENDLESS, timeout=0.05)
    with pytest.warns(DeadlineWarning) as caught:
        list(results)
    assert caught[0].filename == __file__ and results.summary.status == "deadline"
    with warnings.catch_warnings(action="error"), pytest.raises(DeadlineWarning):
        list(collection.search(**ENDLESS, timeout=0.05))


def test_a_count_beyond_64_bits_says_so(collection):
    collection.ingest(nx.star_graph(3000))
    results = collection.search(nx.star_graph(7), report="count")
    assert next(results).overflowed and results.summary.overflowed
    assert collection.search(nx.star_graph(7), report="count").to_pandas()["overflowed"][0]


@pytest.mark.parametrize("how", ["drop", "close"])
def test_results_cancel_their_search(tmp_path, how):
    with graphsieve.open(tmp_path / "db") as db:
        db.collection("c").ingest(nx.complete_graph(60))
        endless = {**ENDLESS, "pattern": ["()", ENDLESS["pattern"]]}
        results = db.collection("c").search(**endless)
        assert next(results).count == 60
        wait_until(lambda: is_busy(tmp_path))
        gc.disable()
        try:
            if how == "drop":
                del results
            else:
                results.close()
                with pytest.raises(graphsieve.Error, match="closed before its end"):
                    _ = results.summaries
            wait_until(lambda: not is_busy(tmp_path), 10)
        finally:
            gc.enable()


def test_closed_results_never_look_ended(drugs):
    results = drugs.search(smiles=["C", "O"])
    held = iter(results)
    next(held)
    results.close()
    with pytest.raises(graphsieve.Error, match="closed before its end"):
        list(held)
    with drugs.search(smiles="C") as results:
        assert results.summary.graphs == 3
    assert len(results.to_pandas()) == 3


def test_another_thread_may_close_results(tmp_path):
    with ThreadPoolExecutor() as pool, graphsieve.open(tmp_path / "db") as db:
        db.collection("c").ingest(nx.complete_graph(60))
        results = db.collection("c").search(**ENDLESS)
        reading = pool.submit(list, results)
        wait_until(lambda: is_busy(tmp_path))
        results.close()
        assert "closed before its end" in str(reading.exception(30))
        wait_until(lambda: not is_busy(tmp_path), 10)


def test_a_table_keeps_large_numbers_beside_gaps(collection):
    collection.ingest([nx.empty_graph(1), nx.Graph([(0, 1)], serial=2**60 + 1)])
    assert collection.search("()", properties="serial").to_pandas()["serial"][1] == 2**60 + 1


def test_tables(collection, write):
    collection.ingest(write("a.csv", "id,smiles,mass,graph\ne,CCO,46,x\nw,O,,y\n"))
    results = collection.search(smiles="O", report="first", properties=["mass", "graph"])
    table = results.to_pandas().fillna("")
    assert table.to_dict("list") == {
        "pattern": [0, 0],
        "graph": ["e", "w"],
        "smiles": ["CCO", "O"],
        "mapping": [{0: 2}, {0: 0}],
        "mass": ["46", ""],
        "properties.graph": ["x", "y"],
    }
    with pytest.raises(graphsieve.Error, match="read already"):
        results.to_pandas()
    assert "graph" in collection.search(smiles="S").to_pandas()


def test_similar(drugs):
    table = drugs.similar(smiles=MOLECULES["aspirin"], top=2).to_pandas()
    assert list(table["graph"]) == ["aspirin", "phenol"]
    assert list(table["similarity"]) == [1, 7 / 13]
    query = Chem.MolFromSmiles("Oc1ccccc1")
    assert ids(drugs.similar(query, top=None, min_similarity=0.5)) == ["phenol", "aspirin"]
    assert next(drugs.similar(query, maximize="vertices")).size == 7


def test_mcs(db, write):
    hit = db.mcs(smiles=["c1ccccc1CCN", "c1ccccc1CC(C)N"])
    assert (hit.size, hit.upper_bound, len(hit.mapping)) == (9, 9, 9)
    assert Chem.MolFromSmiles("c1ccccc1CCN").HasSubstructMatch(Chem.MolFromSmarts(hit.smarts))
    chain, ring = Chem.MolFromSmiles("CCCCCC"), Chem.MolFromSmiles("C1CCCCC1")
    assert (db.mcs(chain, ring).size, db.mcs(chain, ring, ring_matches_ring=True).size) == (5, 0)
    files = write("a.txt", "a b\nc d\n"), write("b.txt", "1 2\n2 3\n3 4\n4 5\n")
    assert (db.mcs(*files).size, db.mcs(*files, connected=True).size) == (4, 2)
    with pytest.raises(InvalidInputError, match="not 1 with 2"):
        db.mcs(chain, [ring, ring])


def test_match_gives_back_the_callers_own_objects(db):
    ann, bo, variable = object(), object(), object()
    graph = nx.Graph([(ann, bo)], name="twice")
    hits = list(db.match(nx.empty_graph([variable]), [graph, graph], report="all"))
    assert [(hit.graph, hit.mapping[variable]) for hit in hits] == [
        ("twice", ann),
        ("twice", bo),
        ("twice~1", ann),
        ("twice~1", bo),
    ]
    by_position = db.match("(a)", graph, report="first", names=False)
    assert next(by_position).mapping == {"a": 0}
