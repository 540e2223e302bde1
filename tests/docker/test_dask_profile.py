"""The compose file's Dask scheduler and workers, with a client outside their containers."""

import subprocess
import sys
from importlib.metadata import version

from dask.distributed import Client

import graphsieve.dask
from support.harness import ROOT


def build_image(engine, tag, wheels):
    dask = version("dask")
    flags = ["--target=dask", f"--build-arg=DASK_VERSION={dask}"]
    if engine.name == "podman" and sys.version_info[:2] == (3, 11):
        # This host's wheels suit the image, and its pip knows the way to the package index.
        pip = [sys.executable, "-m", "pip", "wheel", "-q", "--wheel-dir", wheels]
        subprocess.run([*pip, f"{ROOT}/client/python[dask]", f"dask=={dask}"], check=True)
        flags.append(f"--build-context=wheels={wheels}")
    engine.build(tag, *flags)


def test_shards_outlive_the_cluster(project, tmp_path):
    build_image(project.engine, project.settings["GRAPHSIEVE_IMAGE"] + "-dask", tmp_path / "wheels")
    project.settings["COMPOSE_PROFILES"] = "dask"
    chains = [f"{'C' * (1 + n % 9)}{'ON'[n % 2]} m{n}\n" for n in range(200)]
    project.provide("chains.smi", "".join(chains))
    alcohols = sorted(f"m{n}" for n in range(0, 200, 2))

    for is_new in (True, False):
        project.compose("up", "-d", "--no-build", "dask-worker")
        assert project.published_hosts("dask-scheduler") == ["127.0.0.1"]
        assert project.published_hosts("dask-worker") == []
        address = f"127.0.0.1:{project.settings['GRAPHSIEVE_DASK_PORT']}"
        with Client(address, timeout=120) as client:
            client.wait_for_workers(2, timeout=120)
            drugs = graphsieve.dask.collection("/shared/drugs", client=client)
            if is_new:
                drugs.ingest("/input/chains.smi", shards=4)
            assert sorted(hit.graph for hit in drugs.search(smarts="[OH]")) == alcohols
        project.compose("down")
