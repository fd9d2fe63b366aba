"""The default limits keep any frame from hanging the command or exhausting its memory."""

import resource

import numpy as np
import pytest

GIB = 1 << 30


def cap_address_space():
    resource.setrlimit(resource.RLIMIT_AS, (GIB, GIB))


@pytest.mark.native
@pytest.mark.parametrize("strategy", ["auto", "heap", "sweep", "solve"])
def test_noise_on_a_hard_code_ends_unproven_within_a_gib(sgrand, strategy):
    noise = np.random.default_rng(0).standard_normal(512).astype("f4").tobytes()
    options = ["--strategy", strategy, "--input-format", "f32", "-"]
    (row,) = sgrand.decode(
        *options, spec="random:512,448", given=noise, preexec_fn=cap_address_space
    )
    assert row["status"] == "unproven"
    assert bool(row["codeword"]) == (strategy in ("auto", "solve"))


@pytest.mark.native
def test_a_budget_that_does_not_fit_is_refused_with_its_size(sgrand):
    options = ["--code", "random:512,448", "--strategy", "heap", "--max-queries", "1e8"]
    _, messages = sgrand.run(
        "decode", *options, "--input-format", "f32", "-", status=1, preexec_fn=cap_address_space
    )
    assert "30 for each query" in messages
