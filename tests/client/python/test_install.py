"""Each way of installing runs the package's own example, in a new environment somewhere else."""

import os
import re
import shutil
import subprocess
import sys

import pytest

from support.docs import code_blocks
from support.harness import BINARY, ROOT

BARE = """
import importlib.resources, sys, graphsieve, graphsieve.v1.search_service_pb2_grpc
assert graphsieve.__file__.startswith(sys.prefix)
assert (importlib.resources.files("graphsieve") / "py.typed").is_file()
assert (importlib.resources.files("graphsieve.v1") / "match_pb2.pyi").is_file()
assert not {"pandas", "networkx", "rdkit", "dask"} & set(sys.modules)
try:
    import graphsieve.dask
except ImportError as error:
    print(error)
"""


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture
def checkout(tmp_path):
    """What a clone would have of the package."""
    generated = shutil.ignore_patterns("v1", "dist", "__pycache__")
    shutil.copytree(ROOT / "client/python", tmp_path / "clone/client/python", ignore=generated)
    shutil.copytree(ROOT / "proto", tmp_path / "clone/proto")
    return tmp_path / "clone"


def wheel_of(checkout):
    # It is built from the source distribution, so that has to be whole too.
    run(sys.executable, "-m", "build", "--no-isolation", cwd=checkout / "client/python")
    (wheel,) = checkout.glob("client/python/dist/*.whl")
    return f"{wheel}[pandas]"


def git_url_of(checkout):
    git = ["git", "-c", "user.name=test", "-c", "user.email=test@localhost", "-C", checkout]
    for step in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "--message=all"]):
        run(*git, *step)
    return f"graphsieve[pandas] @ git+file://localhost{checkout}#subdirectory=client/python"


@pytest.mark.parametrize("requirement_of", [wheel_of, git_url_of])
def test_the_example(requirement_of, checkout, tmp_path):
    python = tmp_path / "venv/bin/python"
    run(sys.executable, "-m", "venv", "--without-pip", tmp_path / "venv")
    pip = [sys.executable, "-m", "pip", "--python", python]
    run(*pip, "install", "--quiet", "--no-compile", requirement_of(checkout), cwd=tmp_path)
    shutil.rmtree(checkout)
    (tmp_path / "chembl.smi").write_text("Oc1ccccc1 phenol\nCC(=O)Oc1ccccc1C(=O)O aspirin\n")
    user = {"cwd": tmp_path, "env": {"PATH": f"{BINARY.parent}:{os.defpath}"}}
    output = run(python, "-c", code_blocks("python.md", "python")[0], **user)
    assert output.startswith("phenol Oc1ccccc1\n") and re.search(r"0 +0 +aspirin", output)
    assert "graphsieve[dask]" in run(python, "-c", BARE, **user)


def test_the_package_has_the_version_of_the_command():
    import graphsieve

    assert run(BINARY, "--version").split() == ["graphsieve", graphsieve.__version__]
