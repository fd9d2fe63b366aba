#!/usr/bin/env python3
"""Runs the simulations behind docs/error-rates.md, and redraws its figures and tables.

The counts are kept in the build folder, so a run that was stopped goes on where it was.
"""

import argparse
import csv
import os
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import figures
import tables
from curves import RUNS, Curve, Run, Simulator, read_published

ROOT = Path(__file__).resolve().parents[2]
PAGE = "error-rates.md"
STORED_COLUMNS = ["ebn0_db", "frames", "block_errors", "erasures", "bit_errors", "bler"]


def parse_arguments() -> argparse.Namespace:
    """Reads the command line."""
    data = Path(os.environ.get("SGRAND_DATA", ROOT.parent / "shared" / "data"))
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, default=ROOT / "build", help="holds sgrand-sim")
    parser.add_argument("--output", type=Path, default=ROOT / "docs", help="default: docs")
    parser.add_argument("--cache", type=Path, help="for the counts; default: BUILD/plots")
    parser.add_argument("--data", type=Path, default=data, help="holds ml_error_rates.csv")
    parser.add_argument(
        "--effort", type=float, default=1, help="scales errors and frames; 0.01 gives a sketch"
    )
    parser.add_argument("--launcher", default="", help="such as 'mpirun -n 8'")
    arguments = parser.parse_args()
    if not 0 < arguments.effort <= 1e6:
        parser.error("--effort must be above 0 and at most 1e6")
    return arguments


def measure(simulator: Simulator, name: str, run: Run) -> Curve:
    """Runs one curve and says so."""
    print(f"{name}: sgrand-sim {run.arguments}", file=sys.stderr)
    return simulator.measure(name, run)


def store(curves: dict[str, Curve], path: Path) -> None:
    """Writes the counts behind the figures. The tests use them as reference curves."""
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(["curve", *STORED_COLUMNS])
        for name, curve in curves.items():
            writer.writerows([name, *(f"{row[c]:.15g}" for c in STORED_COLUMNS)] for row in curve)


def compare_with_published(simulator: Simulator, path: Path) -> str:
    """Measures every published point, and gives the table of the differences."""
    published = read_published(path)
    measured = {}
    for code, curve in published.items():
        points = ",".join(f"{row['ebn0_db']:g}" for row in curve)
        run = Run(f"--code {code} --ebn0 {points}", 200, 10_000_000)
        measured[code] = measure(simulator, code.replace(":", "-").replace(",", "-"), run)
    return tables.agreement(measured, published)


def redraw(arguments: argparse.Namespace) -> None:
    """Does all the work."""
    command = [*shlex.split(arguments.launcher), str(arguments.build.resolve() / "sgrand-sim")]
    simulator = Simulator(command, arguments.cache or arguments.build / "plots", arguments.effort)
    curves = {name: measure(simulator, name, run) for name, run in RUNS.items()}
    figures.draw_all(curves, arguments.output / "figures")
    store(curves, arguments.output / "figures" / "curves.csv")

    texts = {"gains": tables.gains(curves), "symbols": tables.symbol_gains(curves)}
    published = arguments.data / "ml_error_rates.csv"
    if published.exists():
        texts["published"] = compare_with_published(simulator, published)
    else:
        print(f"{published} is absent, so its table stays as it is", file=sys.stderr)
    if not (arguments.output / PAGE).exists():
        shutil.copy(ROOT / "docs" / PAGE, arguments.output)
    tables.fill_in(arguments.output / PAGE, texts)


if __name__ == "__main__":
    try:
        redraw(parse_arguments())
    except (OSError, ValueError, subprocess.CalledProcessError) as problem:
        sys.exit(f"redraw.py: {problem}")
    except KeyboardInterrupt:
        sys.exit(130)
