"""`./run test` runs these briefly. `./run soak` runs them at length, also under the sanitizers."""

import os
from contextlib import contextmanager
from pathlib import Path

import pytest

from soak.reports import findings
from support.harness import BUILD, serving

IS_LONG = os.environ.get("GRAPHSIEVE_SOAK") == "1"
UNCHECKED = Path(__file__).with_name("unchecked_libraries.txt")


@pytest.fixture
def is_long():
    return IS_LONG


@pytest.fixture(params=["release", "address", "thread"] if IS_LONG else ["release"])
def build(request):
    return request.param


@pytest.fixture
def serve(build, tmp_path):
    @contextmanager
    def serve(*flags):
        binary = (BUILD if build == "release" else BUILD / build) / "graphsieve"
        environment = {
            "TSAN_OPTIONS": f"exitcode=0 history_size=4 suppressions={UNCHECKED}",
            "UBSAN_OPTIONS": "print_stacktrace=1",
        }
        flags += ("--metrics-listen", "127.0.0.1:0")
        with serving(tmp_path / "db", *flags, binary=binary, environment=environment) as server:
            try:
                yield server
            finally:
                assert server.process.poll() is None, server.log.read_text()[-8000:]
        log = server.log.read_text()
        assert not findings(log), "\n".join(findings(log))
        assert "stopped\n" in log, "a call outlived the drain"

    return serve
