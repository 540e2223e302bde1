import subprocess

import pytest

import graphsieve
from support.harness import BINARY, serving

WRITER, READER = "writer-0123456789abc", "reader-0123456789abc"


def certificate(folder, name):
    """One that signs itself, and its key."""
    paths = folder / f"{name}.pem", folder / f"{name}.key"
    command = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 1".split()
    subject = ["-subj", f"/CN={name}", "-addext", "subjectAltName=IP:127.0.0.1"]
    files = ["-out", paths[0], "-keyout", paths[1]]
    subprocess.run([*command, *subject, *files], check=True, capture_output=True)
    return paths


def test_tokens(tmp_path, write, monkeypatch):
    recorder = write("recorder", f'#!/bin/sh\necho "$@" >>"$0.log"\nexec {BINARY} "$@"\n')
    recorder.chmod(0o755)
    monkeypatch.setenv("GRAPHSIEVE_BINARY", str(recorder))
    flags = ("--token-file", write("w", WRITER), "--read-token-file", write("r", READER))
    with serving(tmp_path / "db", *flags) as server:
        for token in (None, "wrong-0123456789abcd"):
            with pytest.raises(graphsieve.AccessError):
                graphsieve.connect(server.address, token=token)
        with graphsieve.connect(server.address, token=WRITER + "\n") as db:
            db.collection("c").ingest(write("a.smi", "CCO e\n"))
            assert WRITER not in repr(db)
        with graphsieve.connect(server.address, token=READER) as db:
            db.collection("c").export(tmp_path / "out.smi")
            with pytest.raises(graphsieve.AccessError):
                db.collection("c").ingest(smiles=["C"] * 20_000)
    assert (tmp_path / "out.smi").read_text().split() == ["CCO", "e"]
    commands = (tmp_path / "recorder.log").read_text()
    assert "export" in commands and "0123456789" not in commands


def test_tls_with_a_client_certificate(tmp_path):
    (ca, key), (own, own_key) = certificate(tmp_path, "server"), certificate(tmp_path, "client")
    flags = ("--tls-cert", ca, "--tls-key", key, "--tls-client-ca", own)
    identity = {"client_cert": own, "client_key": own_key}
    with serving(tmp_path / "db", *flags) as server:
        for lacking in ({}, {"tls_ca": ca}, {"tls_ca": own, **identity}):
            with pytest.raises(graphsieve.UnavailableError, match=server.address):
                graphsieve.connect(server.address, **lacking)
        with pytest.raises(graphsieve.UnavailableError, match="wants TLS"):
            graphsieve.connect(server.address)
        with pytest.raises(graphsieve.InvalidInputError, match="PEM"):
            graphsieve.connect(server.address, tls_ca=__file__)
        with pytest.raises(graphsieve.InvalidInputError, match="go together"):
            graphsieve.connect(server.address, client_cert=own)
        with graphsieve.connect(server.address, tls_ca=ca, **identity) as db:
            db.collection("c").ingest(smiles="CCO")
            db.collection("c").export(tmp_path / "out.smi")
    assert "CCO" in (tmp_path / "out.smi").read_text()


def test_a_limit_of_the_server(tmp_path):
    with serving(tmp_path / "db", "--max-message", "64K") as server:
        db = graphsieve.connect(server.address)
        with db, pytest.raises(graphsieve.LimitError):
            list(db.collection("c").search(smiles=["C" * 1000] * 200))


def test_no_server(tmp_path):
    with pytest.raises(graphsieve.UnavailableError, match="nobody"):
        graphsieve.connect(f"unix:{tmp_path}/nobody")
