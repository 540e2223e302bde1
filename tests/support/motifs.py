"""The motifs of the public table of counts, by its column names."""

from pathlib import Path

from support.common import PlainGraph

MOTIFS = {
    "triangles": "01 12 20",
    "four_cycles": "01 12 23 30",
    "diamonds": "01 12 23 30 02",
    "four_cliques": "01 02 03 12 13 23",
}


def write_motif(edges: str, path: Path) -> Path:
    """Writes an unlabelled pattern whose edges are pairs of digits."""
    pairs = [(int(pair[0]), int(pair[1]), "") for pair in edges.split()]
    size = 1 + max(max(a, b) for a, b, _ in pairs)
    path.write_text(PlainGraph("motif", [""] * size, pairs).text())
    return path
