#!/usr/bin/env python3
"""Runs sgrand-bench, and draws the queries a second of each strategy and kernel set."""

import argparse
import json
import subprocess
from pathlib import Path

from matplotlib.figure import Figure

ROOT = Path(__file__).resolve().parents[2]
STRATEGIES = ("textbook", "heap", "solve", "sweep")
COLOURS = {"scalar": "#999999", "avx2": "#0072B2", "avx512": "#D55E00", "neon": "#009E73"}
ROWS = r"^decode/.*/3dB/(textbook/b=1e6|(heap|sweep)/[a-z0-9]+/b=1e6|solve/[a-z0-9]+/ml)$"


def rates_of(report: str) -> dict[tuple[str, str], float]:
    """Queries a second by strategy and kernel set, from Google Benchmark's JSON."""
    rates = {}
    for row in json.loads(report)["benchmarks"]:
        strategy, kernels = row["name"].split("/")[3:5]
        rates[strategy, "scalar" if strategy == "textbook" else kernels] = row["queries/s"]
    return rates


def draw(rates: dict[tuple[str, str], float]) -> Figure:
    """A bar for each, with its millions written beside it."""
    figure = Figure(figsize=(7, 3.4), layout="constrained")
    axes = figure.add_subplot()
    rows = sorted(rates, key=lambda row: (STRATEGIES.index(row[0]), list(COLOURS).index(row[1])))
    millions = [rates[row] / 1e6 for row in rows]
    bars = axes.barh(
        [", ".join(row) for row in rows], millions, color=[COLOURS[row[1]] for row in rows]
    )
    axes.bar_label(bars, [f"{float(f'{value:.2g}'):,g}" for value in millions], padding=3)
    axes.set(xscale="log", xlim=(1, 4 * max(millions)), xlabel="million queries a second")
    axes.set_title("nr-ul:128,105 at 3 dB, one core")
    return figure


def main() -> None:
    """Reads the command line, and does the work."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, default=ROOT / "build", help="holds sgrand-bench")
    parser.add_argument("--output", type=Path, default=ROOT / "docs/figures/queries.png")
    arguments = parser.parse_args()
    bench = arguments.build / "sgrand-bench"
    command = [str(bench), f"--benchmark_filter={ROWS}", "--benchmark_format=json"]
    report = subprocess.run(command, check=True, capture_output=True, text=True).stdout
    draw(rates_of(report)).savefig(arguments.output, dpi=110)


if __name__ == "__main__":
    main()
