"""The plot of docs/performance.md."""

from matplotlib.figure import Figure

from support.harness import BUILD


def plot_speedups(speedups: dict[str, float]) -> None:
    names = sorted(speedups, key=speedups.__getitem__)
    ratios = [speedups[name] for name in names]
    figure = Figure(figsize=(7, 1 + 0.32 * len(names)), layout="constrained")
    axes = figure.subplots()
    bars = axes.barh(names, [ratio - 1 for ratio in ratios], left=1)
    axes.bar_label(bars, [f"{r:,.0f}×" if r >= 20 else f"{r:.1f}×" for r in ratios], padding=3)
    axes.set(xscale="log", xlim=(min(1, ratios[0] / 2), 4 * max(1, ratios[-1])))
    axes.set_xlabel("times as fast as the peer, one thread each")
    figure.savefig(BUILD / "performance.png")
    print(f"\nplot: {BUILD / 'performance.png'}")
