"""The server and the ingest service of the compose file, asked from outside their containers."""

import subprocess

import pytest

import graphsieve


def wait_until_healthy(project):
    project.compose("exec", "-T", "graphsieve", "graphsieve-health", "127.0.0.1", "60")


def test_data_outlives_the_container(project):
    project.provide("a.smi", "c1ccccc1O phenol\nCCO ethanol\n")
    project.provide("b.smi", "Cc1ccc(O)cc1 cresol\n")
    project.compose("up", "-d", "--no-build")
    project.compose("run", "--rm", "-T", "ingest", "drugs", ".")
    assert (
        "absent.smi"
        in project.compose("run", "--rm", "-T", "ingest", "drugs", "absent.smi", exit_code=1).stderr
    )
    assert project.published_hosts("graphsieve") == ["127.0.0.1"]
    assert project.compose("exec", "-T", "graphsieve", "id", "-u").stdout == "10001\n"

    address = f"127.0.0.1:{project.settings['GRAPHSIEVE_PORT']}"

    def phenols(token=project.token):
        with graphsieve.connect(address, token=token) as db:
            return [hit.graph for hit in db.collection("drugs").search(smarts="[OH]c")]

    for token in (None, project.token[::-1]):
        with pytest.raises(graphsieve.AccessError):
            phenols(token)
    assert phenols() == ["phenol", "cresol"]

    backup = "graphsieve backup - --server 127.0.0.1:50051 >/tmp/b"
    restore = "export GRAPHSIEVE_DB=/tmp/db; graphsieve restore /tmp/b; graphsieve get drugs cresol"
    copied = project.compose("exec", "-T", "graphsieve", "sh", "-c", f"{backup} && {restore}")
    assert "Cc1ccc(O)cc1" in copied.stdout

    project.compose("stop")
    [stopped] = project.containers("graphsieve")
    assert stopped["State"]["ExitCode"] == 0
    assert project.token not in project.compose("logs").stdout
    project.compose("down")
    project.compose("up", "-d", "--no-build")
    wait_until_healthy(project)
    assert project.containers("graphsieve")[0]["Id"] != stopped["Id"]
    assert phenols() == ["phenol", "cresol"]


def test_the_health_check_tells_a_server_from_none(project):
    project.compose("up", "-d", "--no-build")
    wait_until_healthy(project)
    [server] = project.containers("graphsieve")
    kind, *check = server["Config"]["Healthcheck"]["Test"]
    assert kind == "CMD"
    project.compose("exec", "-T", "graphsieve", *check)
    project.compose("run", "--rm", "-T", "--entrypoint", *check, "ingest", "127.0.0.1", exit_code=1)


def test_the_image_draws(project):
    """So the package's Depends are enough on a bare system."""
    script = """cd /tmp && echo c1ccccc1O >a.smi && echo 1 2 >a.txt &&
        graphsieve match a.smi --smarts O --draw 1.svg &&
        graphsieve match a.txt a.txt --draw 2.svg && grep -l '<path' 1.svg 2.svg"""
    image = project.settings["GRAPHSIEVE_IMAGE"]
    command = [
        project.engine.name,
        "run",
        "--rm",
        "--network=none",
        "--no-healthcheck",
        "--entrypoint=sh",
        image,
    ]
    shown = subprocess.check_output([*command, "-c", script], text=True)
    assert shown.split()[-2:] == ["1.svg", "2.svg"]
