#!/usr/bin/env python3
"""Fails if libsgrand breaks programs that were built against the baseline ABI."""

import argparse
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path
from xml.etree import ElementTree

ROOT = Path(__file__).resolve().parents[2]

# Only the library makes these structs, so they may grow at the end.
OPEN_ENDED = {"sgrand_family"}

# One baseline serves every 64-bit Linux machine and every checkout.
PORTABLE = [
    "--no-architecture",
    "--no-corpus-path",
    "--no-comp-dir-path",
    "--no-elf-needed",
    "--no-show-locs",
    "--no-parameter-names",
    "--drop-undefined-syms",
    "--exported-interfaces-only",
    "--type-id-style",
    "hash",
]


def build_library(folder: Path) -> Path:
    options = ["-DCMAKE_BUILD_TYPE=Debug", "-DSGRAND_BUILD_PROGRAMS=OFF"]
    for command in (
        ["-S", str(ROOT), "-B", str(folder), *options],
        ["--build", str(folder), "--target", "sgrand", "--parallel", str(os.cpu_count() or 1)],
    ):
        subprocess.run(["cmake", *command], check=True, stdout=subprocess.DEVNULL)
    return folder / "libsgrand.so"


def hide_private_structs(abi: ElementTree.Element, headers: Path) -> None:
    """abidw's own option tells headers by file name, which internal ones share with public ones."""
    text = "".join(header.read_text() for header in headers.glob("*.h"))
    public = set(re.findall(r"struct (\w+) {", text))
    for struct in abi.findall(".//class-decl"):
        if struct.attrib["name"] not in public:
            del struct[:]
            struct.attrib.pop("size-in-bits", None)
            struct.set("is-declaration-only", "yes")


def drop_unused_types(abi: ElementTree.Element) -> None:
    types = {node.attrib["id"]: node for node in abi.findall("abi-instr/*[@id]")}
    used = abi.findall("abi-instr/*[@elf-symbol-id]")
    for declaration in used:  # which grows on the way
        for node in declaration.iter():
            if node.get("type-id") in types:
                used.append(types.pop(node.attrib["type-id"]))
    for unit in abi.findall("abi-instr"):
        unit[:] = [node for node in unit if node in used]
        unit.set("path", Path(unit.attrib["path"]).name)
        if len(unit) == 0:
            abi.remove(unit)


def read_abi(library: Path, headers: Path) -> ElementTree.Element:
    """The exported functions and their types, without the insides of the opaque ones."""
    command = ["abidw", *PORTABLE, str(library)]
    abi = ElementTree.fromstring(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)
    if abi.find(".//function-decl") is None:
        sys.exit(f"{library} has no debug information, so its types cannot be checked")
    hide_private_structs(abi, headers)
    drop_unused_types(abi)
    ElementTree.indent(abi)
    return abi


def offset_of(member: ElementTree.Element) -> int:
    return int(member.attrib["layout-offset-in-bits"])


def structs(abi: ElementTree.Element) -> list[ElementTree.Element]:
    return [struct for struct in abi.iter("class-decl") if struct.find("data-member") is not None]


def frozen_sizes(baseline: ElementTree.Element) -> dict[str, int]:
    """For each struct that has room to grow, the bit offset at which that room starts."""
    sizes = {}
    for struct in structs(baseline):
        name = struct.attrib["name"]
        reserved = struct.find("data-member/var-decl[@name='reserved']/..")
        if reserved is not None:
            sizes[name] = offset_of(reserved)
        elif name in OPEN_ENDED:
            sizes[name] = int(struct.attrib["size-in-bits"])
    return sizes


def drop_room_to_grow(abi: ElementTree.Element, sizes: dict[str, int]) -> None:
    """abidiff's own suppressions would also hide a break elsewhere in the same struct."""
    for struct in structs(abi):
        name = struct.attrib["name"]
        for member in struct.findall("data-member"):
            if name in sizes and offset_of(member) >= sizes[name]:
                struct.remove(member)
        if name in OPEN_ENDED and name in sizes:
            struct.set("size-in-bits", str(sizes[name]))


def write_abi(abi: ElementTree.Element, path: Path) -> None:
    # abidiff recognises its format by the first bytes, single quote included.
    path.write_text(ElementTree.tostring(abi, encoding="unicode").replace('"', "'") + "\n")


def is_compatible(baseline: ElementTree.Element, current: ElementTree.Element) -> bool:
    sizes = frozen_sizes(baseline)
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, "baseline.abi"), Path(folder, "current.abi")]
        for abi, path in zip((baseline, current), paths, strict=True):
            drop_room_to_grow(abi, sizes)
            write_abi(abi, path)
        command = ["abidiff", "--no-default-suppression", "--no-added-syms", *map(str, paths)]
        return subprocess.run(command, check=False).returncode == 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--update", action="store_true", help="write the baseline instead")
    parser.add_argument("--library", type=Path, help="built with -g (default: build in build-abi)")
    parser.add_argument("--headers", type=Path, default=ROOT / "engine/include/sgrand")
    parser.add_argument("--baseline", type=Path, default=ROOT / "tests/abi/libsgrand.abi")
    options = parser.parse_args()

    current = read_abi(options.library or build_library(ROOT / "build-abi"), options.headers)
    if options.update:
        write_abi(current, options.baseline)
        return 0
    if not is_compatible(ElementTree.parse(options.baseline).getroot(), current):
        print(f"The ABI breaks programs built against {options.baseline}.", file=sys.stderr)
        return 1
    print("The ABI is compatible with the baseline.")
    return 0


if __name__ == "__main__":
    sys.exit(main())
