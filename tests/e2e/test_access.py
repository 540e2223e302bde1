"""Tokens, TLS, and where a server will listen."""

import os
import subprocess

import pytest

from support.harness import Cli, serving
from support.sketches import clique
from support.wire import connected, reflected_methods

WRITER, SECOND_WRITER, READER = "w" * 20 + "-rite", "second/writer+token==", "r" * 20 + "-ead"
# Every other method must refuse a read-only token, also one that is added later.
READING = {
    *("ListCollections", "DescribeCollection", "GetGraph", "ExportGraphs"),
    *("Match", "CommonSubgraph", "Backup", "Check", "ServerReflectionInfo"),
}
DENIED = ("UNAUTHENTICATED", "PERMISSION_DENIED")


@pytest.fixture(scope="module")
def methods(tmp_path_factory):
    with serving(tmp_path_factory.mktemp("open") / "db") as server:
        return reflected_methods(server.address)


@pytest.fixture
def guarded(tmp_path, write):
    writers = write("writers", f"\ufeff# ours\r\n{WRITER}\r\n\r\n  {SECOND_WRITER}")
    flags = ("--token-file", writers, "--read-token-file", write("readers", READER + "\n"))
    with serving(tmp_path / "db", *flags) as server:
        yield server
    assert not any(token[:-1] in server.log.read_text() for token in (WRITER, READER))


def test_every_method_but_health_needs_the_right_token(guarded, methods):
    wrong = [None, "Bearer", WRITER, f"Basic {WRITER}", "Bearer # ours"]
    wrong += [f"Bearer {WRITER[:-1]}", f"Bearer {WRITER}x", f"Bearer {WRITER.upper()}"]
    guarded_methods = [path for path in methods if not path.startswith("/grpc.health.")]
    assert len(guarded_methods) >= 12
    with connected(guarded.address, methods) as wire:

        def status(path, authorization):
            return wire.outcome(path, {}, authorization=authorization)[0]

        for path in guarded_methods:
            assert {status(path, header) for header in wrong} == {"UNAUTHENTICATED"}, path
            allowed = status(path, f"Bearer {WRITER}")
            assert allowed not in (*DENIED, "UNIMPLEMENTED"), path
            assert status(path, f"bearer {SECOND_WRITER}") == allowed
            reads = methods[path].name in READING
            assert status(path, f"Bearer {READER}") == (allowed if reads else "PERMISSION_DENIED")
        assert wire.call("grpc.health.v1.Health/Check", {})[0].status == 1


def test_the_token_is_checked_before_the_request_is_parsed(guarded, methods):
    with connected(guarded.address, methods) as wire:
        assert wire.outcome("DeleteGraphs", b"\xff\xff")[0] == "UNAUTHENTICATED"


def test_no_request_has_a_field_for_a_path(methods):
    seen = set()

    def visit(message):
        for field in set(message.fields) - seen:
            seen.add(field)
            if field.message_type:
                visit(field.message_type)

    for path, method in methods.items():
        if path.startswith("/graphsieve."):
            visit(method.input_type)
    names = {word for field in seen for word in field.name.split("_")}
    assert "collection" in names
    assert not names & {"path", "file", "filename", "folder", "directory", "dir", "url"}


def test_names_that_look_like_paths_open_nothing(tmp_path):
    with serving(tmp_path / "db") as server, connected(server.address) as wire:
        for name in ("../outside", str(tmp_path / "outside"), ".."):
            assert wire.outcome("CreateCollection", {"name": name})[0] == "INVALID_ARGUMENT"
        wire.call("CreateCollection", {"name": "c"})
        graph = {"id": "../outside", "vertex_count": 1}
        assert wire.ingest("c", [graph], source=str(tmp_path / "outside")).stored == 1
    assert sorted(os.listdir(tmp_path)) == ["db", "db.log"]


def test_the_command_sends_a_token(guarded, write, monkeypatch):
    graphs = write("g", clique("k", 3))
    assert "needs a token" in guarded.cli.run("list", exit_code=1).stderr
    guarded.cli.run("ingest", "c", graphs, "--token-file", write("w", WRITER))
    monkeypatch.setenv("GRAPHSIEVE_TOKEN", READER)
    monkeypatch.setenv("GRAPHSIEVE_SERVER", guarded.address)
    assert Cli().rows("info", "c")[0]["graphs"] == 1
    for change in (("drop", "c"), ("delete", "c", "k"), ("ingest", "c", graphs, "--replace")):
        assert "read-only" in Cli().run(*change, exit_code=1).stderr
    monkeypatch.setenv("GRAPHSIEVE_TOKEN_FILE", str(write("w", WRITER)))
    Cli().run("--token-file", write("r", READER), "drop", "c", exit_code=1)
    Cli().run("drop", "c")


@pytest.mark.parametrize(
    ("content", "complaint"),
    [
        ("", "is empty"),
        ("# nothing\n\n", "no token in"),
        (f"{WRITER}\nhush\n", "tokens:2: a token has 16 to"),
        (f"hush {WRITER}\n", "tokens:1: a token is printable ASCII"),
        (READER, "in both"),
        (None, "No such file"),
    ],
)
def test_a_bad_token_file_stops_the_server(tmp_path, write, content, complaint):
    tokens = tmp_path / "tokens" if content is None else write("tokens", content)
    flags = ("--token-file", tokens, "--read-token-file", write("readers", READER))
    flags += ("--db", tmp_path / "db", "--listen", "127.0.0.1:0")
    error = Cli().run("serve", *flags, exit_code=1).stderr
    assert complaint in error and "hush" not in error and READER not in error
    assert not (tmp_path / "db").exists()


@pytest.mark.parametrize(
    "flags",
    [
        ("--listen", "0.0.0.0:0"),
        ("--listen", "[::]:0"),
        ("--listen", "0:0"),
        ("--listen", "127.0.0.1:0", "--metrics-listen", "0.0.0.0:0"),
    ],
)
def test_beyond_loopback_takes_a_token_or_insecure(tmp_path, flags):
    error = Cli().run("serve", "--db", tmp_path / "db", *flags, exit_code=2).stderr
    assert "--insecure" in error and not (tmp_path / "db").exists()


def test_either_passes_the_guard(tmp_path, write):
    # A folder that is refused next keeps the test from listening beyond loopback.
    serve = ("serve", "--db", write("file", "x"), "--listen", "0.0.0.0:0")
    for flags in (("--insecure",), ("--read-token-file", write("readers", READER))):
        assert "is a file" in Cli().run(*serve, *flags, exit_code=1).stderr
    assert "is empty" in Cli().run(*serve, "--token-file", "", exit_code=2).stderr


@pytest.fixture(scope="module")
def pem(tmp_path_factory):
    """A folder with an authority, a server and a client that it signed, and a stranger."""
    folder = tmp_path_factory.mktemp("pem")
    for name in ("ca", "stranger", "server", "client"):
        command = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2"
        command += f" -subj /CN={name} -keyout {name}.key -out {name}.crt"
        if name in ("server", "client"):
            command += " -CA ca.crt -CAkey ca.key -addext subjectAltName=IP:127.0.0.1"
        subprocess.run(command.split(), cwd=folder, check=True, capture_output=True)
    return folder


def test_tls_lets_a_client_know_its_server(tmp_path, pem, write):
    token = ("--token-file", write("token", WRITER))
    tls = ("--tls-cert", pem / "server.crt", "--tls-key", pem / "server.key")
    with serving(tmp_path / "db", *tls, *token) as server:
        trust = ("--tls-ca", pem / "ca.crt")
        server.cli.run("ingest", "c", write("g", clique("k", 3)), *trust, *token)
        assert "needs a token" in server.cli.run("list", *trust, exit_code=1).stderr
        for flags in ((), ("--tls",), ("--tls-ca", pem / "stranger.crt")):
            assert "unavailable" in server.cli.run("list", *flags, *token, exit_code=1).stderr
        assert "wants TLS" in server.cli.run("list", *token, exit_code=1).stderr
        assert "PEM" in server.cli.run("list", "--tls-ca", token[1], exit_code=1).stderr
        as_url = Cli(("--server", f"https://{server.address}")).run("list", exit_code=2)
        assert "HOST:PORT" in as_url.stderr
    assert server.log.read_text().count("ListCollections") == 1


def test_client_certificates_are_required_once_asked_for(tmp_path, pem):
    tls = ("--tls-cert", pem / "server.crt", "--tls-key", pem / "server.key")
    with serving(tmp_path / "db", *tls, "--tls-client-ca", pem / "ca.crt") as server:

        def as_(name):
            return ("--client-cert", pem / f"{name}.crt", "--client-key", pem / f"{name}.key")

        listing = ("list", "--tls-ca", pem / "ca.crt")
        server.cli.run(*listing, *as_("client"))
        server.cli.run(*listing, exit_code=1)
        server.cli.run(*listing, *as_("stranger"), exit_code=1)
        server.cli.run(*listing, *as_("client")[:2], exit_code=2)
    assert server.log.read_text().count("ListCollections") == 1


@pytest.mark.parametrize(
    ("files", "exit_code", "complaint"),
    [
        ({"cert": "server.crt"}, 2, "--tls-key"),
        ({"client-ca": "ca.crt"}, 2, "--tls-cert"),
        ({"cert": "server.key", "key": "server.key"}, 1, "--tls-cert: the file has no"),
        ({"cert": "server.crt", "key": "server.crt"}, 1, "--tls-key: the file has no"),
        ({"cert": "server.crt", "key": "client.key"}, 1, "not the key of"),
        ({"cert": "server.crt", "key": "server.key", "client-ca": "ca.key"}, 1, "--tls-client-ca"),
    ],
)
def test_tls_is_never_half_set_up(tmp_path, pem, files, exit_code, complaint):
    flags = [word for flag, name in files.items() for word in (f"--tls-{flag}", pem / name)]
    serve = ("serve", "--db", tmp_path / "db", "--listen", "127.0.0.1:0")
    assert complaint in Cli().run(*serve, *flags, exit_code=exit_code).stderr


def test_a_clients_flags_do_not_pass_for_the_servers(tmp_path, write):
    serve = ("serve", "--db", tmp_path / "db", "--listen", "127.0.0.1:0")
    for flags in (("--token-file", write("token", WRITER)), ("--tls",)):
        assert "after it" in Cli().run(*flags, *serve, exit_code=2).stderr
    with serving(tmp_path / "db", environment={"GRAPHSIEVE_TOKEN": WRITER}) as server:
        assert "warning GRAPHSIEVE_TOKEN is for clients" in server.log.read_text()
