import pytest

import graphsieve
from support.python_client import cluster, use_built_binary

use_built_binary()


@pytest.fixture(scope="session")
def shared_db():
    with graphsieve.open() as database:
        yield database


@pytest.fixture
def db(shared_db):
    """An empty database."""
    yield shared_db
    for info in shared_db.collections():
        shared_db.collection(info.name).drop()


@pytest.fixture
def collection(db):
    return db.collection("c")


@pytest.fixture
def write(tmp_path):
    def write(name, text):
        path = tmp_path / name
        path.parent.mkdir(exist_ok=True)
        path.write_text(text)
        return path

    return write


@pytest.fixture(scope="session")
def shared_client(tmp_path_factory):
    with cluster(2, tmp_path_factory.mktemp("dask")) as client:
        yield client


@pytest.fixture
def client(shared_client):
    shared_client.wait_for_workers(2, timeout=300)
    return shared_client


@pytest.fixture
def sharded(client, tmp_path):
    import graphsieve.dask

    with graphsieve.dask.collection(tmp_path / "sharded", client=client) as collection:
        yield collection
