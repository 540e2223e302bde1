"""For tests of the Python package: the built command, its processes, and a cluster on loopback."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import psutil

from support.harness import BINARY


def use_built_binary() -> None:
    os.environ.pop("GRAPHSIEVE_BINARY", None)
    os.environ["PATH"] = f"{BINARY.parent}:{os.environ['PATH']}"


def servers_of(folder: Path) -> list[psutil.Process]:
    """The running servers whose database is the folder or lies below it."""
    found = []
    for process in psutil.process_iter(["cmdline"]):
        words = process.info["cmdline"] or []
        if words[:2] == [str(BINARY), "serve"] and any(str(folder) in word for word in words):
            found.append(process)
    return found


def is_busy(folder: Path) -> bool:
    """Whether one of those servers is computing."""
    with suppress(psutil.NoSuchProcess):
        return any(server.cpu_percent(0.1) > 9 for server in servers_of(folder))
    return False


@contextmanager
def cluster(workers: int, scratch: Path) -> Iterator[Any]:
    """A client of worker processes with one thread each. A killed worker is replaced."""
    import dask.config
    from distributed import Client, LocalCluster

    use_built_binary()
    http = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    with (
        # Or the cluster would give up on a worker that a busy machine is slow to start again.
        dask.config.set({"distributed.deploy.lost-worker-timeout": "1h"}),
        LocalCluster(
            n_workers=0,
            threads_per_worker=1,
            processes=True,
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs=http,
            local_directory=str(scratch),
            memory_limit=0,
        ) as local,
        Client(local) as client,
    ):
        local.new_spec["options"].update(http)
        local.scale(workers)
        client.wait_for_workers(workers, timeout=300)
        yield client


def kill_worker_of(server: psutil.Process, client: Any) -> None:
    """Sends SIGKILL to the worker that started the server, which must be one of the client's."""
    workers = set(client.run(os.getpid).values())
    (worker,) = (parent for parent in server.parents() if parent.pid in workers)
    worker.kill()
