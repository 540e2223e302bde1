"""`cmake --install` and the Debian package, used away from the checkout."""

import json
import os
import re
import shutil
import subprocess
import xml.etree.ElementTree as ET

import pytest

from support.docs import code_blocks
from support.harness import BUILD, ROOT, serving

MOLECULES = "c1ccccc1O phenol\nCCO ethanol\nCc1ccc(O)cc1 cresol\n"
needs_dpkg = pytest.mark.skipif(not shutil.which("dpkg-shlibdeps"), reason="there is no dpkg")


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, timeout=600, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    prefix = tmp_path_factory.mktemp("installed") / "my prefix"
    run("cmake", "--install", BUILD, "--prefix", prefix)
    return prefix


@pytest.fixture(scope="module")
def package(tmp_path_factory):
    folder = tmp_path_factory.mktemp("package")
    quickly = ("-D", "CPACK_DEBIAN_COMPRESSION_TYPE=none")
    run("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", folder, *quickly)
    [file] = folder.glob("graphsieve_*.deb")
    return file


@pytest.fixture(scope="module")
def unpacked(package):
    run("dpkg-deb", "--raw-extract", package, package.parent / "root")
    return package.parent / "root/usr"


@pytest.mark.parametrize("way", ["installed", pytest.param("unpacked", marks=needs_dpkg)])
def test_the_command_searches_and_draws(way, request, tmp_path, write):
    environment = {"PATH": f"{request.getfixturevalue(way)}/bin"}

    def graphsieve(*arguments):
        return run("graphsieve", *arguments, cwd=tmp_path, env=environment)

    write("drugs.smi", MOLECULES)
    graphsieve("ingest", "drugs", "drugs.smi")
    found = graphsieve("search", "drugs", "--smarts", "[OH]c", "--output", "jsonl")
    assert [json.loads(row).get("graph") for row in found.splitlines()] == [
        "phenol",
        "cresol",
        None,
    ]

    graphsieve("search", "drugs", "--smarts", "[OH]c", "--draw", "molecules.svg")
    write("graph.csv", "source,target\nann,bob\nbob,cat\ncat,ann\n")
    graphsieve("match", "graph.csv", "--pattern", "(a)--(b)--(c)", "--draw", "graph.svg")
    for name, count in [("molecules.svg", 2), ("graph.svg", 1)]:
        assert len(ET.parse(tmp_path / name).findall(".//{*}svg")) == count


def test_an_outside_program_links_and_searches(installed, tmp_path, write):
    """The program is the one in the manual, and has every header and object of the client."""
    [program] = code_blocks("api.md", "cpp")
    [recipe] = code_blocks("api.md", "cmake")
    headers = sorted(header.name for header in (ROOT / "client/cpp").glob("*.h"))
    includes = "".join(f"#include <graphsieve/{header}>\n" for header in headers)
    write("plugin.cc", "")
    whole = 'target_link_libraries(plugin "$<LINK_LIBRARY:WHOLE_ARCHIVE,graphsieve::client>")'
    write("CMakeLists.txt", f"{recipe}add_library(plugin SHARED plugin.cc)\n{whole}\n")
    write("phenols.cc", program + includes)
    strictly = "-DCMAKE_SHARED_LINKER_FLAGS=-Wl,--no-undefined"
    run(
        "cmake",
        "-B",
        "out",
        "-G",
        "Ninja",
        f"-DCMAKE_PREFIX_PATH={installed}",
        strictly,
        cwd=tmp_path,
    )
    run("cmake", "--build", "out", cwd=tmp_path)
    with serving(tmp_path / "db") as server:
        server.cli.run("ingest", "drugs", write("drugs.smi", MOLECULES))
        assert run(tmp_path / "out/phenols", server.address) == "phenol\ncresol\n"


def test_the_installed_protos_are_whole(installed):
    names = [str(file.relative_to(ROOT / "proto")) for file in ROOT.glob("proto/**/*.proto")]
    assert "graphsieve/v1/search_service.proto" in names
    run("protoc", f"-I{installed}/include", f"-o{os.devnull}", *names, cwd=installed)


def test_installing_again_keeps_the_settings(installed):
    settings = installed / "etc/default/graphsieve"
    settings.write_text("GRAPHSIEVE_CACHE=8G\n")
    os.utime(settings, (0, 0))
    run("cmake", "--install", BUILD, "--prefix", installed)
    assert settings.read_text() == "GRAPHSIEVE_CACHE=8G\n"


@pytest.mark.skipif(not shutil.which("systemd-analyze"), reason="there is no systemd")
def test_systemd_accepts_the_unit(installed):
    unit = installed / "lib/systemd/system/graphsieve.service"
    assert f"EnvironmentFile=-{installed}/etc/default/graphsieve\n" in unit.read_text()
    run("systemd-analyze", "verify", "--recursive-errors=no", unit)
    run("systemd-analyze", "security", "--offline=true", "--threshold=20", unit)


@needs_dpkg
def test_the_package_has_the_paths_of_its_target(unpacked):
    unit = (unpacked / "lib/systemd/system/graphsieve.service").read_text()
    assert 'ExecStart="/usr/bin/graphsieve" serve\n' in unit
    assert "EnvironmentFile=-/etc/default/graphsieve\n" in unit
    assert (unpacked.parent / "DEBIAN/conffiles").read_text() == "/etc/default/graphsieve\n"
    assert (unpacked.parent / "etc/default/graphsieve").is_file()


@needs_dpkg
def test_the_package_depends_on_libraries_alone(package):
    depends = re.findall(r"(?:^|, )([^ ,\n]+)", run("dpkg-deb", "--field", package, "Depends"))
    for library in ["librocksdb", "libgrpc++", "librdkit", "libgvc"]:
        assert any(name.startswith(library) for name in depends)
    assert not [name for name in depends if name.endswith("-dev")]
