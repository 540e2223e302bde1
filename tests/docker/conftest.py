"""Builds the images, and runs the compose file as a project that no user's data belongs to."""

import json
import os
import secrets
import shutil
import socket
import subprocess
from dataclasses import dataclass
from pathlib import Path

import pytest

from support.harness import ROOT

IMAGE = "graphsieve-test"


def succeeds(*command):
    return subprocess.run(command, capture_output=True).returncode == 0


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


class Engine:
    """Docker, or Podman behind the Docker API, which cannot build with caches through it."""

    def __init__(self):
        has_client = shutil.which("docker")
        version = has_client and subprocess.run(["docker", "version"], capture_output=True)
        if version and version.returncode != 0:
            pytest.exit(f"no container engine answers: {version.stderr.decode()}", 1)
        is_podman = shutil.which("podman") and (not version or b"Podman" in version.stdout)
        if not is_podman and not version:
            pytest.exit("neither docker nor podman is installed", 1)
        self.name = "podman" if is_podman else "docker"
        has_plugin = has_client and succeeds("docker", "compose", "version")
        self.compose = ["docker", "compose"] if has_plugin else ["docker-compose"]

    def build(self, tag, *flags):
        if self.name == "podman":
            # Its own image format has no health check.
            flags += ("--format=docker", "--network=host", "--pull=missing")
        jobs = f"--build-arg=JOBS={os.environ.get('JOBS', '')}"
        command = [self.name, "build", "-f", "docker/Dockerfile", "-t", tag, jobs, *flags, "."]
        subprocess.run(command, cwd=ROOT, check=True)


@dataclass
class Project:
    engine: Engine
    name: str
    settings: dict[str, str]
    token: str
    input: Path

    def compose(self, *arguments, exit_code=0):
        done = subprocess.run(
            [*self.engine.compose, "-p", self.name, "-f", "docker/docker-compose.yml", *arguments],
            cwd=ROOT,
            env=os.environ | self.settings,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            timeout=600,
        )
        assert done.returncode == exit_code, done.stdout + done.stderr
        return done

    def containers(self, service):
        ids = self.compose("ps", "-a", "-q", service).stdout.split()
        return json.loads(subprocess.check_output([self.engine.name, "inspect", *ids]))

    def published_hosts(self, service):
        bindings = [each["HostConfig"]["PortBindings"] or {} for each in self.containers(service)]
        return [
            host["HostIp"] for each in bindings for hosts in each.values() for host in hosts or []
        ]

    def provide(self, name, text):
        (self.input / name).write_text(text)
        (self.input / name).chmod(0o644)


@pytest.fixture(scope="session")
def engine():
    engine = Engine()
    engine.build(IMAGE)
    return engine


@pytest.fixture
def project(engine, tmp_path):
    token = secrets.token_hex(32)
    (tmp_path / "secrets").mkdir(0o700)
    (tmp_path / "secrets/token").write_text(token + "\n")
    (tmp_path / "secrets/token").chmod(0o644)
    (tmp_path / "input").mkdir()
    (tmp_path / "input").chmod(0o755)
    settings = {
        "GRAPHSIEVE_IMAGE": IMAGE,
        "GRAPHSIEVE_PORT": str(free_port()),
        "GRAPHSIEVE_INPUT": str(tmp_path / "input"),
        "GRAPHSIEVE_SECRETS": str(tmp_path / "secrets"),
        "GRAPHSIEVE_DASK_PORT": str(free_port()),
        "COMPOSE_PROFILES": "",
    }
    name = f"graphsieve-test-{secrets.token_hex(4)}"
    project = Project(engine, name, settings, token, tmp_path / "input")
    yield project
    (tmp_path / "containers.log").write_text(project.compose("logs", "--no-color").stdout)
    project.compose("down", "--volumes", "--remove-orphans")
