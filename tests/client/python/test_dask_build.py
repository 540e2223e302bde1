"""Building shards gives one server's ids, and publishes all of them once or none."""

import gzip
import json
import random
import shutil
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import dask
import dask.dataframe as dd
import networkx as nx
import pandas as pd
import pytest
from rdkit import Chem

import graphsieve
import graphsieve.dask
from graphsieve.dask import _build, _manifest
from support.harness import Cli, wait_until
from support.python_client import kill_worker_of, servers_of

pytestmark = pytest.mark.filterwarnings("ignore::graphsieve.GraphsieveWarning")

FIXTURE = Path(__file__).parent / "fixtures/manifest-1.json"


def contents(target):
    return [(hit.graph, hit.smiles) for hit in target.search(smarts="*")]


def outcome(report):
    notices = [(one.kind, one.place, one.position, one.id) for one in report.notices]
    return report.stored, report.rejected, report.vertices, report.edges, notices


def unlisted(sharded):
    """What the folder holds beyond its manifest and the shards in that."""
    folder = sharded.shards()[0].parents[1]
    listed = {path for shard in sharded.shards() for path in (shard, shard.with_suffix(".ids"))}
    return {*folder.glob("shards/*"), *folder.glob("building/*")} - listed


def awkward_records(rng):
    """Names that repeat, are missing, or look like given ones, and records that are invalid."""
    names = ["", "", "", "a", "b", "a~3", "p1", *map(str, rng.sample(range(50), 5))]
    smiles = ["C" * rng.randint(1, 9) if rng.random() < 0.75 else "C1C" for _ in range(14)]
    return "".join(
        json.dumps({"smiles": text, "id": rng.choice(names)}) + "\n" for text in ["O", *smiles]
    )


@pytest.mark.parametrize("seed", range(2))
def test_ids_across_files_shards_and_appends(collection, sharded, write, seed):
    rng = random.Random(seed)
    for append, prefix in enumerate(["", "p", ""]):
        files = [write(f"{append}-{n}.jsonl", awkward_records(rng)) for n in range(2)]
        expected = outcome(collection.ingest(files, id_prefix=prefix))
        assert outcome(sharded.ingest(files, id_prefix=prefix, shards=2)) == expected
    assert contents(sharded) == contents(collection)
    assert not unlisted(sharded)


def test_an_invalid_record_does_not_make_a_later_name_a_repeat(collection, sharded, write):
    for path in (write("a.smi", "C x\n"), write("b.smi", "N y\nC1C x\nCC x\n")):
        assert outcome(sharded.ingest(path, shards=2)) == outcome(collection.ingest(path))
    assert contents(sharded) == [("x", "C"), ("y", "N")]


def test_a_dask_dataframe_is_one_load(collection, sharded):
    table = pd.DataFrame({"smiles": ["C", "CC", None, "N", "O"] * 4, "n": range(20)})
    parts = dd.from_pandas(table, npartitions=5)
    expected = outcome(collection.ingest(table[table.n > 4]))
    assert outcome(sharded.ingest(parts[parts.n > 4], shards=3)) == expected
    assert contents(sharded) == contents(collection) and len(sharded.shards()) == 3
    assert sharded.get(14).properties == {"n": 19}


@pytest.mark.parametrize("thing", [Chem.MolFromSmiles("CO"), nx.DiGraph([(0, 1)])])
def test_a_dask_dataframe_of_objects(collection, sharded, thing):
    table = pd.DataFrame({"mol": pd.Series([None, None, thing, thing], dtype=object)})
    with pytest.raises(graphsieve.InvalidInputError, match="say smiles_column="):
        sharded.ingest(pd.DataFrame({"structure": ["CC"], "note": [None]}))
    with dask.config.set({"dataframe.convert-string": False}):
        parts = dd.from_pandas(table, npartitions=2)
    assert outcome(sharded.ingest(parts)) == outcome(collection.ingest(table))
    with pytest.raises(graphsieve.InvalidInputError, match="convert-string"):
        sharded.ingest(dd.from_pandas(table.dropna(), npartitions=1).astype(str))
    with pytest.raises(TypeError, match="graphsieve.dask"):
        collection.ingest(parts)


def test_later_files_are_read_as_the_first_is_directed(collection, sharded, write):
    files = [write("a.txt", "a -> b\n"), write("b.txt", "x y\ny x\n")]
    assert outcome(sharded.ingest(files)) == outcome(collection.ingest(files))
    assert sharded.info().directed and sharded.info().edges == 3
    with pytest.raises(graphsieve.InvalidInputError, match="has molecules"):
        sharded.ingest(write("a.smi", "C\n"))


def test_a_build_that_fails_publishes_nothing(sharded, write, tmp_path):
    packed = gzip.compress("".join(f"C m{number}\n" for number in range(40_000)).encode())
    (tmp_path / "cut.smi.gz").write_bytes(packed[: len(packed) // 2])
    with pytest.raises(graphsieve.InvalidInputError, match="cut.smi.gz"):
        sharded.ingest([write("good.smi", "C\n"), tmp_path / "cut.smi.gz"])
    with pytest.raises(graphsieve.NotFoundError, match="no sharded collection"):
        sharded.info()
    sharded.ingest(tmp_path / "good.smi")
    assert contents(sharded) == [("0", "C")]
    wait_until(lambda: not unlisted(sharded), 10)


def test_a_folder_that_is_not_ours_is_left_alone(client, write, tmp_path):
    with pytest.raises(graphsieve.InvalidInputError, match="is not empty"):
        graphsieve.dask.collection(tmp_path, client=client).ingest(write("a.smi", "C\n"))
    assert [path.name for path in tmp_path.iterdir()] == ["a.smi"]


def test_an_append_that_another_overtakes(collection, sharded, write, monkeypatch):
    slow, quick = write("slow.smi", "C\nCC both\nCCC\n"), write("quick.smi", "N both\nNN\n")
    run_task, rivals = _build.run_task, [quick]

    def overtaken(client, function, *arguments):
        if function.__name__ == "publish" and rivals:
            sharded.ingest(rivals.pop())
        return run_task(client, function, *arguments)

    monkeypatch.setattr(_build, "run_task", overtaken)
    collection.ingest(quick)
    assert outcome(sharded.ingest(slow, shards=2)) == outcome(collection.ingest(slow))
    assert contents(sharded) == contents(collection) and not unlisted(sharded)


def test_appends_at_once_all_land(sharded, write):
    files = [write(f"{n}.smi", f"{'C' * (n + 1)}\n" * 2) for n in range(3)]
    with ThreadPoolExecutor() as pool:
        list(pool.map(sharded.ingest, files))
    ids, smiles = zip(*contents(sharded), strict=True)
    assert ids == tuple("012345") and sorted(smiles) == ["C", "C", "CC", "CC", "CCC", "CCC"]


def test_every_task_may_run_twice_at_once(collection, sharded, client, write, monkeypatch):
    submit, twins = client.submit, []

    def twice(function, *arguments, **options):
        twins.append(submit(function, *arguments, **options))
        first = submit(function, *arguments, **options)
        client.gather([first, twins[-1]])
        return first

    path = write("a.smi", "C\nCC\nC1\nCCC\n")
    with monkeypatch.context() as patch:
        patch.setattr(client, "submit", twice)
        for _ in range(2):
            assert outcome(sharded.ingest(path, shards=2)) == outcome(collection.ingest(path))
    assert contents(sharded) == contents(collection) and not unlisted(sharded)


def test_a_worker_killed_in_the_middle_of_a_shard(sharded, client, write, tmp_path):
    with ThreadPoolExecutor() as pool:
        build = pool.submit(sharded.ingest, write("a.smi", "CCOCCN\n" * 30_000), shards=2)
        wait_until(lambda: servers_of(tmp_path))
        kill_worker_of(servers_of(tmp_path)[0], client)
        assert not (tmp_path / "sharded/manifest.json").exists()
    assert build.result().stored == 30_000
    assert [id for id, _ in contents(sharded)] == list(map(str, range(30_000)))


@pytest.fixture
def stored(tmp_path, write):
    """A folder as version 1 has it. Its databases have a format, and a fixture, of their own."""
    folder = tmp_path / "sharded"
    records = [{"0": "CCO", "amine": "CN"}, {"2": "O"}]
    for shard, held in zip(json.loads(FIXTURE.read_text())["shards"], records, strict=True):
        path = write("held.smi", "".join(f"{smiles} {id}\n" for id, smiles in held.items()))
        Cli(("--db", folder / "shards" / shard["name"])).run("ingest", "shard", path)
        (folder / f"shards/{shard['name']}.ids").write_text("".join(f"{id}\n" for id in held))
    return Path(shutil.copy(FIXTURE, folder / "manifest.json"))


def test_a_lost_manifest_is_not_taken_for_a_new_collection(stored, sharded, write):
    draft = stored.rename(stored.with_name("manifest.first"))
    with pytest.raises(graphsieve.NotFoundError):
        sharded.info()
    draft.rename(stored.with_name("manifest.new"))
    for use in (contents, lambda target: target.ingest(write("more.smi", "S\n"))):
        with pytest.raises(graphsieve.DataLossError, match="manifest.json is missing"):
            use(sharded)


def test_version_1_is_read_and_appended_to(stored, sharded, write):
    assert sharded.ingest(write("more.smi", "S\nN amine\n")).rejected == 1
    assert contents(sharded) == [("0", "CCO"), ("amine", "CN"), ("2", "O"), ("3", "S")]
    written = json.loads(stored.read_text())
    assert written.pop("shards")[:2] == json.loads(FIXTURE.read_text())["shards"]
    assert written.keys() | {"shards"} == json.loads(FIXTURE.read_text()).keys()


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"version": 1', f'"version": {_manifest.VERSION + 1}', "use a newer one"),
        ('"graphs": 2', '"graphs": "2"', "damaged"),
        ('"name": "9', '"name": "../9', "no name of a shard"),
        ("]\n}", "", "damaged"),
    ],
)
def test_a_newer_or_damaged_manifest_is_refused_untouched(
    stored, sharded, write, old, new, message
):
    stored.write_text(text := FIXTURE.read_text().replace(old, new))
    for use in (contents, lambda target: target.ingest(write("more.smi", "S\n"))):
        with pytest.raises(graphsieve.Error, match=message):
            use(sharded)
    assert stored.read_text() == text and not (stored.parent / "building").exists()
