import numpy as np
import pytest
from cli_support import Sgrand


@pytest.fixture(scope="session")
def sgrand(program):
    return Sgrand(program("sgrand"))


@pytest.fixture(scope="session")
def llrs(sgrand):
    """Frames in multiples of 1/8, which every format holds exactly."""
    return np.round(sgrand.noisy(24)[1] * 8) / 8


@pytest.fixture(scope="session")
def clean(sgrand, llrs):
    """Their decoding from raw float32."""
    return sgrand.decode("--input-format", "f32", "-", given=llrs.tobytes())
