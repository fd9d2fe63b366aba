"""Error rates against theory, published results and the stored curves."""

import csv
import math
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "bench" / "plots"))

from curves import RUNS, disagreement, ebn0_at, read_published  # noqa: E402

# The Golay code stands in for the 5G code on 16-QAM, where symbol decoding takes seconds.
QUICK_CURVES = [name for name, run in RUNS.items() if run.min_errors and "64-16qam" not in name]


def assert_rate(row, column, expected):
    assert abs(row[column] - expected) < 4 * math.sqrt(expected * (1 - expected) / row["frames"])


def binomial(n, p, count):
    return math.comb(n, count) * p**count * (1 - p) ** (n - count)


@pytest.mark.parametrize("decoder", ["grand", "sgrand"])
def test_a_perfect_code_fails_beyond_its_radius(sim, decoder):
    (row,) = sim.counts(f"--code golay:23 --crossover 0.08 --decoder {decoder} --min-errors 500")
    assert row["crossover"] == pytest.approx(0.08, rel=1e-5)
    assert_rate(row, "bler", 1 - sum(binomial(23, 0.08, count) for count in range(4)))


def test_one_query_is_the_hard_decision(sim):
    (row,) = sim.counts("--code hamming:7 --ebn0 0 --max-queries 1 --min-errors 5000")
    p = math.erfc(math.sqrt(4 / 7)) / 2
    undetected = 7 * p**3 * (1 - p) ** 4 + 7 * p**4 * (1 - p) ** 3 + p**7
    assert_rate(row, "undetected_rate", undetected)
    assert_rate(row, "erasure_rate", 1 - (1 - p) ** 7 - undetected)
    assert_rate(row, "ber", p)
    assert row["block_errors"] == row["erasures"] + row["undetected_errors"]
    assert row["ber_low"] < row["ber"] < row["ber_high"]


def test_query_counts_of_a_single_parity_check(sim):
    """The first query ends an even number of errors, and the second any other."""
    arguments = "--code crc:0x3,8 --ebn0 1 --count-queries --min-errors 0 --max-frames 8000"
    (row,) = sim.counts(arguments)
    p = math.erfc(math.sqrt(7 / 8 * 10**0.1)) / 2
    assert [row[f"queries_{part}"] for part in ("q1", "median", "q3")] == [1, 1, 2]
    assert row["queries_mean"] == pytest.approx(1 + (1 - (1 - 2 * p) ** 8) / 2, abs=0.02)


def test_qpsk_symbols_equal_bits_although_n_is_odd(sim):
    run = "--code bch:31,21 --ebn0 6 --modulation qpsk --channel rayleigh"
    assert sim.counts(f"{run} --decoder symbols") == sim.counts(run)


@pytest.mark.native
def test_symbols_beat_bits_on_qam(sim):
    run = "--code hamming:7 --ebn0 0 --modulation 64qam --min-errors 0 --max-frames 10000"
    (bits,), (symbols,) = sim.counts(run), sim.counts(f"{run} --decoder symbols")
    assert symbols["block_errors"] < 0.99 * bits["block_errors"]


@pytest.mark.parametrize("channel", ["awgn", "rayleigh"])
@pytest.mark.parametrize("decoder", ["sgrand", "grand", "symbols", "ca-scl:4"])
@pytest.mark.parametrize("modulation", ["bpsk", "64qam"])
def test_extreme_snr(sim, channel, decoder, modulation):
    choice = f"--channel {channel} --decoder {decoder} --modulation {modulation}"
    noise, clean = sim.counts(f"--code nr-ul:25,14 --ebn0 -200,200 --max-frames 20 {choice}")
    assert (noise["block_errors"], clean["block_errors"]) == (20, 0)
    assert noise["undetected_errors"] == 20 or decoder == "ca-scl:4"


@pytest.mark.native
def test_agrees_with_published_ml_rates(sim, data):
    scores = []
    for code, curve in read_published(data / "ml_error_rates.csv").items():
        published = [row for row in curve if 5e-3 < row["bler"] < 0.2]
        points = ",".join(str(row["ebn0_db"]) for row in published)
        measured = sim.counts(f"--code {code} --ebn0 {points} --min-errors 60")
        scores += map(disagreement, measured, published)
    assert len(scores) >= 15
    assert max(map(abs, scores)) < 3.5
    assert abs(sum(scores)) < 3 * math.sqrt(len(scores))


@pytest.mark.native
@pytest.mark.parametrize(
    ("code", "rates"), [("nr-ul:128,105", (0.29, 0.041)), ("nr-ul:64,46", (0.16, 0.028))]
)
def test_ca_scl_is_as_accurate_as_aff3ct(sim, code, rates):
    rows = sim.counts(f"--code {code} --ebn0 3,4 --decoder ca-scl:32 --min-errors 120")
    for row, rate in zip(rows, rates, strict=True):
        assert 0.6 * rate < row["bler"] < 1.2 * rate


@pytest.mark.native
@pytest.mark.parametrize("name", QUICK_CURVES)
def test_stored_curves_still_hold(sim, name):
    """Another seed agrees with the curves of the docs, at the first point below 10%."""
    with (ROOT / "docs" / "figures" / "curves.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if row.pop("curve") == name]
    curve = [{column: float(value) for column, value in row.items()} for row in rows]
    stored = next(row for row in curve if row["bler"] < 0.1)
    arguments = f"{RUNS[name].arguments} --ebn0 {stored['ebn0_db']} --seed 2 --min-errors 60"
    assert abs(disagreement(sim.counts(arguments)[0], stored)) < 3.5


def test_crossings_are_interpolated_in_the_logarithm():
    curve = [{"ebn0_db": 1, "bler": 1e-1}, {"ebn0_db": 2, "bler": 1e-5}]
    assert ebn0_at(curve, 1e-2) == pytest.approx(1.25)
    assert math.isnan(ebn0_at(curve, 1e-6))


@pytest.mark.native
def test_one_command_redraws_the_figures(build, tmp_path):
    pytest.importorskip("matplotlib")
    places = [f"--build={build}", *(f"--{x}={tmp_path}" for x in ("output", "cache", "data"))]
    script = ROOT / "bench" / "plots" / "redraw.py"
    subprocess.run([sys.executable, script, "--effort=2e-4", *places], check=True, timeout=300)
    pictures = {path.name for path in (ROOT / "docs" / "figures").glob("*.png")}
    drawn = list((tmp_path / "figures").glob("*.png"))
    assert len(drawn) == 3
    for path in drawn:
        assert path.name in pictures
        assert path.read_bytes().startswith(b"\x89PNG")
    assert (tmp_path / "error-rates.md").read_text() != (ROOT / "docs/error-rates.md").read_text()
