"""Codes of more than 64 checks, near-ML decoding and the false-accept bound in the command."""

import csv
import io

import numpy as np
import pytest


def noisy_zeros(frames, n, sigma):
    return (1 + sigma * np.random.default_rng(1).normal(size=(frames, n))).astype("<f4").tobytes()


def decode(sgrand, spec, given, *options):
    arguments = ["decode", "--code", spec, "--input-format", "f32", *options, "-"]
    return list(csv.DictReader(io.StringIO(sgrand.quiet(*arguments, given=given).decode())))


@pytest.mark.parametrize(
    ("spec", "n", "options", "stops_early"),
    [
        ("ft8", 174, [], True),
        ("ft8", 174, ["--near-ml", 0], False),
        ("ebch:128,64", 128, [], False),
        ("ebch:128,64", 128, ["--near-ml", 0.1], True),
    ],
)
def test_near_ml_is_on_above_64_checks(sgrand, spec, n, options, stops_early):
    rows = decode(sgrand, spec, noisy_zeros(20, n, 0.72), "--work-limit", "1e5", *options)
    likely = [row for row in rows if row["status"] == "likely"]
    assert bool(likely) == stops_early
    assert all(row["codeword"] == "0" * n for row in likely)


def test_threads_and_packed_output_agree_and_count_likely_frames(sgrand):
    given = noisy_zeros(100, 174, 0.75)
    rows = decode(sgrand, "ft8", given)
    assert decode(sgrand, "ft8", given, "--threads", 3) == rows
    arguments = ["decode", "--code", "ft8", "--input-format", "f32", "--output", "packed", "-"]
    likely = sum(row["status"] == "likely" for row in rows)
    assert f"not ml: {likely} likely, 0 erased" in sgrand.run(*arguments, given=given)[1]


def test_the_bound_is_a_last_column(sgrand):
    options = ["--false-accept-bound", "--false-accept-rate", 1e-3, "--work-limit", "1e4"]
    given = noisy_zeros(1, 174, 0.5) + noisy_zeros(1, 174, 100)
    signal, noise = decode(sgrand, "ft8", given, *options)
    assert list(signal)[-1] == "false_accept_bound"
    assert 0 < float(signal["false_accept_bound"]) < 1e-9
    assert (noise["status"], noise["false_accept_bound"]) == ("erased", "")


@pytest.mark.parametrize(
    ("options", "counted"),
    [
        (["--false-accept-rate", 1e-3], False),
        (["--false-accept-rate", 1e-3, "--count-queries"], True),
        (["--false-accept-rate", 1e-23], True),
        (["--false-accept-rate", 1e-3, "--max-queries", 1000], True),
    ],
)
def test_only_a_budget_that_is_counted_implies_the_count(sgrand, options, counted):
    llrs = np.full(174, 9, "<f4")
    llrs[:2] = 1, -2  # the error comes after no flip and after the first bit
    (row,) = decode(sgrand, "ft8", llrs.tobytes(), *options)
    assert (row["codeword"], row["queries"]) == ("0" * 174, "3" if counted else "")


def test_a_wrong_chance_is_refused(sgrand):
    assert "from 0 to 1" in sgrand.run("decode", "--code", "ft8", "--near-ml", 2, "-", status=2)[1]


@pytest.mark.native
def test_ft8_off_the_air_gives_what_wsjtx_finds_and_little_else(sgrand, data):
    given = (data / "ft8/candidates.f32").read_bytes()
    rows = decode(sgrand, "ft8", given, "--false-accept-rate", 1e-3, "--work-limit", "5e4")
    recordings = (data / "ft8/recording_of_frame.txt").read_text().split()
    found = {(at, row["codeword"]) for at, row in zip(recordings, rows, strict=True)}
    with (data / "ft8/known.csv").open() as file:
        known = {(row["recording"], row["codeword"]): row["wsjtx"] for row in csv.DictReader(file)}
    assert sum(known.get(word) == "1" for word in found) >= 320
    assert sum(word not in known for word in found if word[1]) <= 8
