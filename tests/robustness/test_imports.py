"""What the library takes from the C library shows what it cannot do."""

import re
import subprocess

import pytest

pytestmark = pytest.mark.native

FORBIDDEN = {
    "allocate unseen by the tests": r"aligned_alloc|\w*memalign|valloc|reallocarray|mmap\w*|s?brk"
    r"|qsort\w*|strn?dup|v?asprintf|getline|getdelim|f\w*open\w*|newlocale|iconv\w*|pthread_\w+",
    "print": r"v?[fd]?printf|f?puts|f?putc|putchar|f?write|perror|stdout|stderr|syslog",
    "exit": r"_?[eE]xit|abort|assert_fail|raise",
    "share state": r"s?rand|strtok|setlocale|getenv|signal|sigaction",
}


@pytest.mark.parametrize("action", FORBIDDEN)
def test_the_library_cannot(build, action):
    command = ["nm", "--dynamic", "--undefined-only", build / "libsgrand.so"]
    listing = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    # Fortified builds call __name_chk in place of name.
    imports = re.findall(r" U (?:__)?(\w+?)(?:_chk)?\b", listing)
    assert "calloc" in imports
    assert not [name for name in imports if re.fullmatch(FORBIDDEN[action], name)]
