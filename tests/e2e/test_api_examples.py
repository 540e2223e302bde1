"""The examples of docs/api.md, as written but for the port. test_install.py has the one in C++."""

import json
import os
import re
import shutil
import subprocess
import sys
import sysconfig

import pytest

from support.docs import code_blocks
from support.harness import ROOT, serving

TOKEN = "a-token-for-the-examples"


@pytest.fixture(params=["open", "with a token"])
def run(request, tmp_path, write):
    """Runs a shell script beside a new server."""
    has_token = request.param != "open"
    flags = ("--token-file", write("token", TOKEN)) if has_token else ()
    environment = os.environ | {"GRAPHSIEVE_TOKEN": TOKEN if has_token else ""}
    with serving(tmp_path / "db", *flags) as server:

        def run(script):
            command = ["bash", "-ec", script.replace("127.0.0.1:50051", server.address)]
            return subprocess.check_output(command, cwd=tmp_path, env=environment, text=True)

        yield run


def test_generated_stubs(run, tmp_path):
    [generate] = code_blocks("api.md", "sh")
    [program] = code_blocks("api.md", "python")
    (tmp_path / "proto").symlink_to(ROOT / "proto")
    # Without `site`, Python does not find the graphsieve package and its own stubs.
    python = f"PYTHONPATH='{sysconfig.get_path('purelib')}' '{sys.executable}' -S"
    shown = run(
        f'python() {{ {python} "$@"; }}\n{generate}'
        f"python - <<'END'\n{program}print(match_pb2.__file__)\nEND"
    )
    *answer, stubs = shown.splitlines()
    assert answer == ["stored 2", "triangle 6", "STATUS_COMPLETE"]
    assert (tmp_path / stubs).is_relative_to(tmp_path)


@pytest.mark.skipif(not shutil.which("grpcurl"), reason="grpcurl is not installed")
def test_grpcurl(run):
    [script] = code_blocks("api.md", "bash")
    messages = [json.loads(text) for text in re.findall(r"(?ms)^\{.*?^\}", run(script))]
    assert messages[1]["stored"] == "2"
    results = [result for message in messages[2:] for result in message["results"]]
    hits = json.dumps([result["hits"] for result in results if "hits" in result])
    assert re.findall("phenol|ethanol", hits) == ["phenol", "ethanol"]
