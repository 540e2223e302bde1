"""bounded-expansion on the graphs that Rapavá's thesis names, and on grids far beyond them."""

from collections.abc import Iterator
from pathlib import Path

from bench.setting import require
from support.harness import Cli, Row

Edges = list[tuple[int, int]]
Cells = tuple[object, ...]


def cycle(size: int, first: int = 0) -> Edges:
    return [(first + i, first + (i + 1) % size) for i in range(size)]


def path(size: int) -> Edges:
    return cycle(size)[:-1]


def with_two_hubs(edges: Edges, size: int) -> Edges:
    return edges + [(vertex, hub) for vertex in range(size) for hub in (size, size + 1)]


def triangular_grid(width: int, height: int) -> Edges:
    return [
        (y * width + x, (y + down) * width + x + right)
        for y in range(height)
        for x in range(width)
        for right, down in ((1, 0), (0, 1), (1, 1))
        if x + right < width and y + down < height
    ]


def capped_tube(rings: int, caps: int) -> Edges:
    """Rings of ten under a pentagon. One ring is half a dodecahedron; two caps make a fullerene."""
    edges = cycle(5) + [(i, 5 + 2 * i) for i in range(5)]
    for ring in range(rings):
        first = 5 + 10 * ring
        edges += cycle(10, first)
        free = range(first + 1 - ring % 2, first + 10, 2)
        if ring + 1 < rings:
            edges += [(vertex, vertex + 10) for vertex in free]
        elif caps == 2:
            edges += cycle(5, first + 10) + [(v, first + 10 + i) for i, v in enumerate(free)]
    return edges


def write(file: Path, recipe: Edges | str) -> int:
    """From edges, or the arguments of `graphsieve generate`. Returns the number of vertices."""
    if isinstance(recipe, str):
        text = Cli().run("generate", *recipe.split()).stdout
    else:
        vertices = range(1 + max(map(max, recipe)))
        text = "t # 0\n" + "".join(f"v {v}\n" for v in vertices)
        text += "".join(f"e {a} {b}\n" for a, b in recipe)
    file.write_text(text)
    return text.count("\nv ")


def count_cycles(size: int, graph: Path) -> tuple[Row, Row]:
    """The summaries of bounded-expansion and of auto, which must agree."""
    pattern = graph.with_name("cycle.txt")
    write(pattern, cycle(size))
    flags = ("--report", "count", "--summary", "--no-index", "--threads", 1, "--algorithm")
    [ours] = Cli().rows("match", pattern, graph, *flags, "bounded-expansion")
    [auto] = Cli().rows("match", pattern, graph, *flags, "auto")
    require(ours["mappings"] == auto["mappings"], f"{ours} differs from {auto}")
    return ours, auto


def named_graphs(scratch: Path) -> Iterator[Cells]:
    # With her rounds and colours, which are the same for both patterns.
    graphs: list[tuple[str, Edges | str, str]] = [
        ("bipartite, 2 by 100", with_two_hubs([], 100), "3, 5"),
        ("5-ary tree of 3 levels", [(child, (child - 1) // 5) for child in range(1, 31)], "9, 8"),
        ("triangulation", with_two_hubs(cycle(5), 5), "3, 6"),
        ("square grid, 10 by 5", "mesh --sides 10x5", "5, 50"),
        ("star", [(0, leaf) for leaf in range(1, 101)], "3, 3"),
        ("path with two hubs", with_two_hubs(path(100), 100), "9, 102"),
        ("six 5-cycles", capped_tube(1, 1), "5, 15"),
        ("triangular grid, 10 by 5", triangular_grid(10, 5), "6, 49"),
        ("path", path(100), "7, 100"),
        ("5-cycle of triangles", cycle(10) + [(2 * a, 2 * b) for a, b in cycle(5)], "3, 9"),
        ("fullerene", capped_tube(19, 2), "5, 200"),
        ("random 4-regular", "regular --vertices 150 --degree 4", "4, 150"),
        ("random 4-regular", "regular --vertices 200 --degree 4", "4, 200"),
    ]
    file = scratch / "graph.txt"
    for name, recipe, published in graphs:
        vertices = write(file, recipe)
        rows = [count_cycles(size, file)[0] for size in (3, 4)]
        yield name, vertices, published, *(f"{row['rounds']}, {row['colours']}" for row in rows)


def grid_times(scratch: Path) -> Iterator[Cells]:
    file = scratch / "grid.txt"
    for name, size in (("triangle", 3), ("4-cycle", 4)):
        for sides in ("10x10", "40x25", "100x100", "400x250"):
            vertices = write(file, f"mesh --sides {sides}")
            ours, auto = count_cycles(size, file)
            ms = ours["search_ms"]
            times = (f"{time:.1f}" for time in (ms, 1000 * ms / vertices, auto["search_ms"]))
            yield name, f"{vertices:,}", ours["rounds"], ours["colours"], *times
