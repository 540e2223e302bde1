"""`./run test` runs these briefly. `./run soak` runs them at length, also under the sanitizers."""

import os
from contextlib import contextmanager
from pathlib import Path

import pytest

from support.harness import BUILD, serving

IS_LONG = os.environ.get("GRAPHSIEVE_SOAK") == "1"
SUPPRESSIONS = Path(__file__).with_name("thread_suppressions.txt")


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
            "TSAN_OPTIONS": f"suppressions={SUPPRESSIONS} second_deadlock_stack=1",
            "UBSAN_OPTIONS": "print_stacktrace=1",
        }
        flags += ("--metrics-listen", "127.0.0.1:0")
        with serving(tmp_path / "db", *flags, binary=binary, environment=environment) as server:
            try:
                yield server
            finally:
                assert server.process.poll() is None, server.log.read_text()[-8000:]
        log = server.log.read_text()
        assert "Sanitizer" not in log and "runtime error" not in log, log[-8000:]
        assert log.endswith("stopped\n"), "a call outlived the drain"

    return serve
