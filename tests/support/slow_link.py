"""A slow network between a client and a server, both on loopback."""

import socket
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress


def _carry(source: socket.socket, sink: socket.socket, bytes_per_second: float) -> None:
    with suppress(OSError):
        while data := source.recv(1 << 16):
            sink.sendall(data)
            time.sleep(len(data) / bytes_per_second)
    with suppress(OSError):
        sink.shutdown(socket.SHUT_WR)


@contextmanager
def slow_link(address: str, bytes_per_second: float) -> Iterator[str]:
    """Another address of the server, good for one connection."""
    host, port = address.split(":")
    with socket.create_server(("127.0.0.1", 0)) as door, socket.socket() as server:
        # Small, so that the backlog stays at the server, as on a real network.
        server.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1 << 16)
        server.connect((host, int(port)))

        def relay() -> None:
            with door.accept()[0] as client:
                requests = threading.Thread(
                    target=_carry, args=(client, server, bytes_per_second), daemon=True
                )
                requests.start()
                _carry(server, client, bytes_per_second)
                requests.join()

        threading.Thread(target=relay, daemon=True).start()
        yield f"127.0.0.1:{door.getsockname()[1]}"
