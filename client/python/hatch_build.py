"""Generates graphsieve.v1 from the API's definitions whenever the package is built."""

import re
import shutil
import subprocess
import sys
from importlib.metadata import version
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


def generate(definitions: Path, source: Path) -> list[str]:
    """Writes the stubs below `source`, and returns the requirements that they have."""
    api = sorted(definitions.glob("graphsieve/v1/*.proto"))
    if not api:
        raise FileNotFoundError(f"{definitions} has no API definitions; build in a whole checkout")
    package = source / "graphsieve/v1"
    shutil.rmtree(package, ignore_errors=True)
    protoc = [sys.executable, "-m", "grpc_tools.protoc", f"-I{definitions}"]
    subprocess.run([*protoc, f"--python_out={source}", f"--pyi_out={source}", *api], check=True)
    services = [path for path in api if path.stem.endswith("_service")]
    subprocess.run([*protoc, f"--grpc_python_out={source}", *services], check=True)
    (package / "__init__.py").write_text('"""The gRPC API, generated from its definitions."""\n')
    header = (package / "graph_pb2.py").read_text()
    protobuf = re.findall(r"Protobuf Python Version: (\S+)", header)[0]
    return [f"grpcio>={version('grpcio-tools')}", f"protobuf>={protobuf}"]


class StubsHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        root = Path(self.root)
        # A source distribution carries its own copy.
        definitions = root / "proto" if (root / "proto").is_dir() else root / "../../proto"
        definitions = definitions.resolve()
        if self.target_name == "sdist":
            build_data["force_include"][str(definitions / "graphsieve")] = "proto/graphsieve"
        else:
            build_data["dependencies"] += generate(definitions, root / "src")
