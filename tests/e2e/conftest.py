import pytest

from support.harness import Cli, serving


@pytest.fixture(params=["embedded", "remote"])
def cli(request, tmp_path):
    """The command, on a new database."""
    if request.param == "embedded":
        yield Cli(("--db", tmp_path / "db"))
    else:
        with serving(tmp_path / "db") as server:
            yield server.cli


@pytest.fixture
def write(tmp_path):
    def write(name, content):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write
