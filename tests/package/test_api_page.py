"""The examples of docs/api.md, run one after the other."""

import re
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = """
#include <sgrand/sgrand.h>
#include <stdio.h>
int main(void) {
    sgrand_code *code;
    sgrand_code_from_spec(&code, "nr-dl:108,60", NULL);
    %s
}
"""


@pytest.mark.native
def test_the_examples_run_and_show_every_call(build, tmp_path):
    examples = "".join(re.findall(r"```c\n(.*?)```", (ROOT / "docs/api.md").read_text(), re.S))
    include = ROOT / "engine/include"
    headers = "".join((include / f"sgrand/{name}.h").read_text() for name in ("common", "decoder"))
    for call in re.findall(r"^SGRAND_API .*?(\w+)\(", headers, re.M):
        assert f"{call}(" in examples

    source, program = tmp_path / "api.c", tmp_path / "api"
    source.write_text(PROGRAM % examples)
    flags = ["-std=c99", "-Wall", "-Werror", f"-I{include}"]
    subprocess.run(["cc", *flags, source, build / "libsgrand.a", "-lm", "-o", program], check=True)
    output = subprocess.run([program], check=True, capture_output=True, text=True).stdout
    assert re.match(r"solve on \w+, budget 28147497671, 108 values a frame", output)
    assert "\nscalar\n" in output
