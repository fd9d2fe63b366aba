#!/usr/bin/env python3
"""Counts the AArch64 instructions of a decoding under qemu, and estimates their cycles.

llvm-mca gets the very instructions that were executed, as one straight run. It knows nothing of
mispredicted branches or cache misses, so its cycles are a floor.
"""

import argparse
import re
import subprocess
from pathlib import Path

CORES = ["cortex-a72", "neoverse-n1", "neoverse-v2"]
STRATEGIES = {"sweep": 2, "solve": 3}
KERNELS = {"scalar": 1, "neon": 4}
CASES = [("solve", 4, 40), ("solve", 6, 60), ("sweep", 5, 20)]

# llvm-mca gives a call a latency of 100 cycles.
CALL = re.compile(r"(bl|blr|ret)\b")


def output_of(*command: str, text: str | None = None) -> str:
    return subprocess.run(command, input=text, text=True, check=True, capture_output=True).stdout


def disassemble(program: Path) -> tuple[dict[int, str], int]:
    """The instruction at each address, and the address of the mark."""
    listing = output_of("aarch64-linux-gnu-objdump", "-d", "--no-show-raw-insn", str(program))
    instructions = {
        int(address, 16): re.sub(r"\b[0-9a-f]+ <.*", "target", text.split("//")[0])
        for address, text in re.findall(r"^ +([0-9a-f]+):\t(.*)$", listing, re.MULTILINE)
    }
    (mark,) = re.findall(r"^([0-9a-f]+) <trace_mark>:", listing, re.MULTILINE)
    return instructions, int(mark, 16)


def trace(program: Path, arguments: list[str], mark: int) -> list[int]:
    """The addresses executed between the two marks."""
    has_new_flag = "-one-insn-per-tb" in output_of("qemu-aarch64", "--help")
    step = "-one-insn-per-tb" if has_new_flag else "-singlestep"
    # On qemu's default CPU the C library would use SVE, which two of the cores lack.
    options = ["-cpu", "cortex-a72", step, "-d", "exec,nochain"]
    command = ["qemu-aarch64", *options, str(program), *arguments]
    addresses = []
    marks = 0
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as qemu:
        for line in qemu.stderr or ():
            address = int(line.split("/")[1], 16)
            marks += address == mark
            if marks == 1:
                addresses.append(address)
    if qemu.returncode or marks != 2:
        raise SystemExit(f"{program} failed under qemu")
    return addresses


def cycles(llvm_mca: str, core: str, executed: list[str]) -> int:
    source = "\n".join(["target:", *(text for text in executed if not CALL.match(text)), ""])
    options = ["-mtriple=aarch64", f"-mcpu={core}", "-iterations=1", "-all-views=false"]
    report = output_of(llvm_mca, *options, "-summary-view", text=source)
    return int(re.findall(r"Total Cycles: +(\d+)", report)[0])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path, help="traced.c, linked statically for AArch64")
    parser.add_argument("llvm_mca", help="llvm-mca 17 or later, which has the Neoverse models")
    options = parser.parse_args()
    instructions, mark = disassemble(options.program)
    print("| a frame | kernels | instructions |", " | ".join(CORES), "|")
    print("|---|---|" + "--:|" * (1 + len(CORES)))
    for strategy, ebn0_db, frames in CASES:
        for kernel, number in KERNELS.items():
            arguments = [str(value) for value in (STRATEGIES[strategy], number, ebn0_db, frames)]
            executed = [instructions[at] for at in trace(options.program, arguments, mark)]
            totals = [len(executed), *(cycles(options.llvm_mca, core, executed) for core in CORES)]
            figures = " | ".join(f"{total / frames:,.0f}" for total in totals)
            print(f"| {strategy}, {ebn0_db} dB | {kernel} | {figures} |", flush=True)


if __name__ == "__main__":
    main()
