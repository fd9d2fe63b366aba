"""A locale with a decimal comma changes nothing, in the command or in a host of the library."""

import os
import subprocess
import sys

import pytest
from cli_support import SPEC, lines_of

pytestmark = pytest.mark.native

HOST = """
import ctypes, locale, sys
locale.setlocale(locale.LC_NUMERIC, "comma")
assert locale.localeconv()["decimal_point"] == ","
library = ctypes.CDLL(sys.argv[1])
code = ctypes.c_void_p()
text = b"0.10000000000000000000001e1 0.0 1.0"
size = ctypes.c_size_t(len(text))
assert library.sgrand_code_from_matrix_bytes(ctypes.byref(code), 0, text, size, None) == 0
print(library.sgrand_code_n(code), library.sgrand_code_k(code))
"""


@pytest.fixture
def comma_locale(tmp_path):
    """An environment with a small locale of our own, since a machine may have none installed."""
    characters = "".join(f"<U{i:04X}> \\x{i:02x}\n" for i in range(128))
    (tmp_path / "map").write_text(f"<code_set_name> ASCII\nCHARMAP\n{characters}END CHARMAP\n")
    (tmp_path / "source").write_text(
        'LC_NUMERIC\ndecimal_point ","\nthousands_sep "."\ngrouping 3\nEND LC_NUMERIC\n'
    )
    command = ["localedef", "--force", "-f", "./map", "-i", "./source", "./comma"]
    subprocess.run(command, cwd=tmp_path, capture_output=True, check=False)  # warns of the rest
    assert (tmp_path / "comma/LC_NUMERIC").exists()
    return {**os.environ, "LOCPATH": str(tmp_path), "LC_ALL": "comma"}


def test_the_command_ignores_the_locale(sgrand, llrs, comma_locale):
    arguments = ["decode", "--code", SPEC, "--confidence", "--false-accept-rate", "0.5", "-"]
    given = lines_of(llrs / 3, " ", "{:.18e}").encode()
    expected = sgrand.quiet(*arguments, given=given)
    assert sgrand.quiet(*arguments, given=given, env=comma_locale) == expected


def test_the_library_ignores_its_hosts_locale(build, comma_locale):
    command = [sys.executable, "-c", HOST, build / "libsgrand.so"]
    assert subprocess.check_output(command, env=comma_locale) == b"3 2\n"
