"""Fixtures for the tests that run the built programs as a user would."""

import os
import shlex
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent


@pytest.fixture(scope="session")
def build():
    """The build folder under test."""
    return Path(os.environ.get("SGRAND_BUILD", ROOT / "build")).resolve()


@pytest.fixture(scope="session")
def program(build):
    """Gives the command that starts a built program, under the emulator if there is one."""
    emulator = shlex.split(os.environ.get("SGRAND_EMULATOR", ""))
    return lambda name: [*emulator, str(build / name)]


@pytest.fixture(scope="session")
def data():
    """The folder of outside data."""
    folder = Path(os.environ.get("SGRAND_DATA", ROOT.parent / "shared" / "data")).resolve()
    if not folder.is_dir():
        stop = pytest.fail if "SGRAND_REQUIRE_DATA" in os.environ else pytest.skip
        stop(f"{folder} is absent: set SGRAND_DATA")
    return folder


def pytest_configure(config):
    config.addinivalue_line("markers", "native: needs a build without a sanitizer or an emulator")
