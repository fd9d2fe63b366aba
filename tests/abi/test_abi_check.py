"""The ABI check must pass additions and fail breaks. It runs here on a stand-in library that has
the real headers and a few of their functions."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

pytestmark = [
    pytest.mark.native,
    pytest.mark.skipif(not shutil.which("abidiff"), reason="abigail-tools is not installed"),
]

HERE = Path(__file__).resolve().parent
SOURCE = """
#include "sgrand/sgrand.h"
struct sgrand_code { int hidden; };
size_t sgrand_code_n(const sgrand_code *code) { return code->hidden; }
void sgrand_options_init(sgrand_options *options) { options->kernel = 0; }
const sgrand_family *sgrand_family_at(size_t index) { return NULL; }
sgrand_status sgrand_decode(sgrand_decoder *decoder, const float *llrs, uint8_t *codeword,
                            uint8_t *message, sgrand_result *result) { return 0; }
"""
ROOM = r"uint64_t reserved\[(\d+)];"
TAKE_ROOM = (ROOM, r"double added; uint64_t reserved[\1 - 1];")

ADDITIONS = {
    "function": [("struct sgrand_code {", r"int sgrand_added(void) { return 1; } \g<0>")],
    "enum value": [("SGRAND_KERNEL_NEON = 4", r"SGRAND_KERNEL_ADDED = 99, \g<0>")],
    "field from reserved": [TAKE_ROOM],
    "field of a family": [("} sgrand_family;", r"int added; \g<0>")],
    "inside of a code": [("int hidden;", "double other; long hidden;")],
}
BREAKS = {
    "function gone": [("sgrand_code_n", "sgrand_code_length")],
    "return type": [("size_t sgrand_code_n", "uint16_t sgrand_code_n")],
    "parameter type": [(r"const float \*llrs", "const double *llrs")],
    "parameter added": [("size_t index", "size_t index, int flags")],
    "enum value": [("SGRAND_STATUS_ERASED = 1", "SGRAND_STATUS_ERASED = 7")],
    "field type": [("double weight;", "uint64_t weight;")],
    "field width": [("uint64_t max_queries;", "uint32_t max_queries;")],
    "struct size": [(ROOM, r"double added; \g<0>")],
    "fields swapped": [
        ("uint32_t flips;", ""),
        ("uint32_t has_codeword;", r"uint32_t flips; \g<0>"),
    ],
    "break beside an addition": [TAKE_ROOM, ("double weight;", "float weight;")],
}


def check(folder, edits, *options, debug="-g"):
    shutil.copytree(HERE.parents[1] / "engine/include/sgrand", folder / "sgrand")
    (folder / "library.c").write_text(SOURCE)
    for pattern, replacement in edits:
        paths = [path for path in folder.rglob("*.[ch]") if re.search(pattern, path.read_text())]
        assert paths, pattern
        for path in paths:
            path.write_text(re.sub(pattern, replacement, path.read_text()))
    compile_library = ["cc", debug, "-shared", "-fPIC", "-I.", "library.c", "-o", "library.so"]
    subprocess.run(compile_library, cwd=folder, check=True)
    command = [sys.executable, HERE / "check.py", "--library=library.so", "--headers=sgrand"]
    return subprocess.run(
        [*command, *options], cwd=folder, capture_output=True, text=True, check=False
    )


@pytest.fixture(scope="module")
def baseline(tmp_path_factory):
    folder = tmp_path_factory.mktemp("baseline")
    option = f"--baseline={folder / 'baseline.abi'}"
    assert check(folder, [], "--update", option).returncode == 0
    return option


@pytest.mark.parametrize("name", ADDITIONS)
def test_an_addition_passes(tmp_path, baseline, name):
    done = check(tmp_path, ADDITIONS[name], baseline)
    assert done.returncode == 0, done.stdout + done.stderr


@pytest.mark.parametrize("name", BREAKS)
def test_a_break_fails(tmp_path, baseline, name):
    done = check(tmp_path, BREAKS[name], baseline)
    assert done.returncode == 1
    assert "changes summary" in done.stdout
    assert "The ABI breaks" in done.stderr


def test_a_library_without_types_cannot_pass(tmp_path, baseline):
    done = check(tmp_path, [], baseline, debug="-g0")
    assert done.returncode == 1
    assert "no debug information" in done.stderr


def test_the_baseline_holds_no_path_and_nothing_internal():
    text = (HERE / "libsgrand.abi").read_text()
    assert "name='sgrand_options'" in text
    assert not re.findall(r"path='[^']*/|name='sg_\w*|architecture", text)
