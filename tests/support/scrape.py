"""Reads a server's HTTP side."""

from http.client import HTTPConnection

from prometheus_client.parser import text_string_to_metric_families

from support.harness import RunningServer


def fetch(server: RunningServer, path: str, method: str = "GET") -> tuple[int, str]:
    connection = HTTPConnection(server.metrics_address, timeout=60)
    try:
        connection.request(method, path)
        response = connection.getresponse()
        return response.status, response.read().decode()
    finally:
        connection.close()


def metrics(server: RunningServer) -> dict[str, float]:
    """Each sample by its name and its labels' values, without the common prefix."""
    values = {}
    for family in text_string_to_metric_families(fetch(server, "/metrics")[1]):
        for sample in family.samples:
            labels = [value for _, value in sorted(sample.labels.items())]
            values[" ".join([sample.name.removeprefix("graphsieve_"), *labels])] = sample.value
    return values
