import subprocess

import pytest


@pytest.fixture
def receive(program):
    """Pipes a capture through the receiver, which must succeed, and gives the lines printed."""

    def run(capture, *options):
        command = [*program("sgrand-adsb"), *map(str, options), "-"]
        return subprocess.check_output(command, input=capture).decode().splitlines()

    return run
