"""--draw, with its files read by an XML parser and opened in a real browser."""

import html
import json
import re
import subprocess
import xml.etree.ElementTree as ET

import pytest

from support.harness import Cli
from support.sketches import clique, graph_text, path

SVG = "{http://www.w3.org/2000/svg}"
SHAPES = {"svg", "title", "rect", "g", "text", "path", "polygon", "ellipse"}
TRIANGLE = "(a)--(b)--(c)--(a)"
MOLECULES = "c1ccccc1O phenol\nCCO ethanol\nCc1ccc(O)cc1 cresol\n"
HOSTILE = [
    "<script>alert(1)</script>",
    '"><img src=x onerror=f()>',
    "</text></svg><b>",
    "&lt; &#1; &nope; &",
    '\\N\\G\\n"]; x [URL="y',
    '<!-- ]]> id="',
    "{0} %s \\",
]

# Loads a file into a frame, and reports what the browser has made of it.
PROBE = """<!DOCTYPE html><pre></pre><iframe src="%s" width="1200" height="900"></iframe><script>
onload = () => {
  const page = frames[0].document, all = (selector) => [...page.querySelectorAll(selector)];
  document.querySelector("pre").textContent = JSON.stringify({
    tags: [...new Set(all("*").map((element) => element.localName))],
    texts: all("text").map((element) => element.textContent),
    captions: all("figcaption b").map((element) => element.textContent),
    boxes: all("figure svg").map((element) => element.getBoundingClientRect().toJSON()),
    fills: all(".node path").map((element) => frames[0].getComputedStyle(element).fill),
    requests: frames[0].performance.getEntriesByType("resource").length,
  });
};</script>"""


def in_browser(page):
    probe = page.with_name("probe.html")
    probe.write_text(PROBE % page.name)
    command = [
        *("chromium", "--headless", "--no-sandbox", "--disable-gpu", "--no-first-run"),
        # It has no business on the network.
        *("--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND"),
        *("--allow-file-access-from-files", f"--user-data-dir={page.parent / 'profile'}"),
        *("--dump-dom", probe.as_uri()),
    ]
    dom = subprocess.run(command, capture_output=True, text=True, check=True, timeout=300).stdout
    return json.loads(html.unescape(re.findall("<pre>(.*)</pre>", dom)[0]))


def pictures(file):
    return ET.parse(file).findall(f".//{SVG}svg")


def parts(picture, sort):
    """The text of each vertex or edge whose classes are exactly these."""
    groups = [group for group in picture.iter(f"{SVG}g") if group.get("class") == sort]
    return sorted(" ".join(text.text for text in group.iter(f"{SVG}text")) for group in groups)


def marked_atoms(picture):
    return sorted(int(atom.get("class")[5:]) for atom in picture.iter(f"{SVG}ellipse"))


def hostile_graph():
    def quoted(text):
        return '"' + text.replace('"', '""') + '"'

    names = [quoted(text) for text in HOSTILE]
    pairs = list(zip(names, names[1:] + names[:1], strict=True))
    lines = [f"t # {names[1]}", *(f"v {a} {b}" for a, b in pairs), 'v "\x1b\uffff" x']
    lines += [f"e {a} {b} {a}" for a, b in pairs]
    return "\n".join(lines) + "\n"


def test_a_browser_shows_the_page_and_labels_stay_text(tmp_path, write):
    page = tmp_path / "hits.html"
    graphs = write("g", hostile_graph() + path("<i>", 3))
    Cli().run("match", "--pattern", "()--()--() // </h2><script>", graphs, "--draw", page)
    seen = in_browser(page)
    assert seen["captions"] == [f"graph {HOSTILE[1]}", "graph <i>"]
    assert set(seen["texts"]) >= {*HOSTILE, *(f":{text}" for text in HOSTILE)}
    assert not {"script", "img", "a", "i"} & set(seen["tags"])
    assert seen["fills"].count("rgb(255, 216, 168)") == 3 + 3
    assert len(seen["fills"]) == len(HOSTILE) + 1 + 3
    assert [box["width"] > 20 and box["height"] > 20 for box in seen["boxes"]] == [True, True]
    assert seen["requests"] == 0


def test_labels_stay_text_in_svg(tmp_path, write):
    file = tmp_path / "hit.svg"
    Cli().run("match", "--pattern", "(`<a>`)", write("g", hostile_graph()), "--draw", file)
    root = ET.parse(file).getroot()
    assert {text.text for text in root.iter(f"{SVG}text")} >= {*HOSTILE, "\\x1b\\uffff"}
    assert {element.tag.removeprefix(SVG) for element in root.iter()} <= SHAPES


def test_text_in_a_molfile_stays_text(tmp_path, write):
    atom = "    0.0000    0.0000    0.0000 %s   0  0\n"
    record = (
        f"{HOSTILE[2]}\n\n\n  2  1  0  0  0  0  0  0  0  0999 V2000\n{atom % 'C'}{atom % 'O'}"
        f"  1  2  1  0\nA    1\n{HOSTILE[0]}\nM  END\n> <note>\n{HOSTILE[1]}\n\n$$$$\n"
    )
    file = tmp_path / "hit.svg"
    query = ("--pattern", "(`<a>'`:O)", "--with", "note")
    Cli().run("match", *query, write("m.sdf", record), "--draw", file)
    assert [marked_atoms(picture) for picture in pictures(file)] == [[1]]
    root = ET.parse(file).getroot()
    texts = {text.text for text in root.iter(f"{SVG}text")}
    assert texts >= {f"molecule {HOSTILE[2]}", f"note: {HOSTILE[1]}"}
    assert {element.tag.removeprefix(SVG) for element in root.iter()} <= SHAPES


@pytest.mark.parametrize("flags", [(), ("--report", "count"), ("--summary",)])
def test_the_match_alone_is_marked_whatever_is_printed(cli, tmp_path, write, flags):
    graph = "t # g\nv p\nv q\nv r\ne p q red\ne p q blue\ne q p red\ne q r blue\n"
    cli.run("ingest", "c", write("g", path("other", 2) + graph), "--directed")
    search = ("search", "c", "--pattern", "(:none)", "--pattern", "(a)-[:red]->(b)-->(c)", *flags)
    drawn = cli.rows(*search, "--draw", tmp_path / "hit.svg")
    assert [list(row) for row in drawn] == [list(row) for row in cli.rows(*search)]
    (picture,) = pictures(tmp_path / "hit.svg")
    assert parts(picture, "node match") == ["a = p", "b = q", "c = r"]
    assert parts(picture, "edge match") == parts(picture, "edge") == ["blue", "red"]


def test_a_large_graph_shows_the_match_and_its_surroundings(tmp_path, write):
    ring = [(vertex, (vertex + 1) % 5000) for vertex in range(5000)]
    graph = write("g", graph_text("ring", 5000, [*ring, (2000, 2002)]))
    Cli().run("match", "--pattern", "(a)--()--()--(a)", graph, "--draw", tmp_path / "hit.svg")
    (picture,) = pictures(tmp_path / "hit.svg")
    assert sorted(text[-4:] for text in parts(picture, "node match")) == ["2000", "2001", "2002"]
    assert parts(picture, "node") == ["1997", "1998", "1999", "2003", "2004", "2005"]
    assert "showing 9 of 5000 vertices" in (tmp_path / "hit.svg").read_text()


def test_molecules(cli, tmp_path, write):
    file = tmp_path / "hits.svg"
    cli.run("ingest", "m", write("m.smi", MOLECULES))
    cli.run("search", "m", "--smarts", "c[OH]", "--draw", file)
    assert [marked_atoms(picture) for picture in pictures(file)] == [[5, 6], [4, 5]]
    cli.run("similar", "m", "--smiles", "NCCO", "--top", 1, "--summary", "--draw", file)
    assert [marked_atoms(picture) for picture in pictures(file)] == [[1, 2, 3], [0, 1, 2]]
    cli.run("search", "m", "--smiles", "NCCO", "--contained", "--draw", file)
    assert [marked_atoms(picture) for picture in pictures(file)] == [[1, 2, 3], [0, 1, 2]]


def test_mcs_marks_both_graphs(tmp_path, write):
    files = (write("a", clique("a", 3)), write("b", path("b", 5)))
    Cli().run("mcs", *files, "--maximize", "edges", "--draw", tmp_path / "common.svg")
    query, graph = pictures(tmp_path / "common.svg")
    assert (len(parts(query, "edge match")), len(parts(query, "edge"))) == (2, 1)
    assert (len(parts(graph, "edge match")), len(parts(graph, "edge"))) == (2, 2)


def test_graphs_with_one_id_are_told_apart(tmp_path, write):
    graphs = write("g", path("same", 5) + clique("same", 3))
    Cli().run("match", "--pattern", TRIANGLE, graphs, "--draw", tmp_path / "hit.svg")
    (picture,) = pictures(tmp_path / "hit.svg")
    assert (len(parts(picture, "edge match")), parts(picture, "edge")) == (3, [])


def test_the_page_says_what_it_leaves_out(tmp_path, write):
    page = tmp_path / "hits.html"
    match = ("match", "--pattern", TRIANGLE, write("g", clique("k", 4)), "--draw", page)
    done = Cli().run(*match, "--report", "all", "--draw-limit", 5)
    assert len(done.stdout.splitlines()) == 1 + 24
    assert page.read_text().count("<figure>") == 5
    assert "first 5 of 24 hits" in page.read_text() and "5 of 24 hits" in done.stderr
    Cli().run(*match, "--match", "exact")
    assert "<figure>" not in page.read_text() and "0 graphs (complete)" in page.read_text()


def test_a_bad_file_name_is_refused_before_the_search(tmp_path, write):
    match = ("match", "--pattern", TRIANGLE, write("g", clique("k", 3)), "--draw")
    assert Cli().run(*match, tmp_path / "hits.png", exit_code=2).stdout == ""
    done = Cli().run(*match, tmp_path / "absent" / "hits.svg", exit_code=1)
    assert done.stdout == "" and "No such file" in done.stderr
