"""Threads, pipes, long streams and output that cannot be written."""

import os
import select
import time
from pathlib import Path

import numpy as np
import pytest
from cli_support import HEADER, SPEC, K, N, lines_of, npy_of

DECODE = ["decode", "--code", SPEC]
RAW = ["--input-format", "f32"]


def next_line(process):
    assert select.select([process.stdout], [], [], 60)[0], "a finished frame is held back"
    return process.stdout.readline().decode()


def feed(process, content):
    assert process.stdin.write(content) == len(content)


@pytest.mark.parametrize("output", ["csv", "packed"])
def test_threads_change_nothing(sgrand, tmp_path, output):
    frames = sgrand.noisy(6000)[1]
    path = tmp_path / "a.f32"
    path.write_bytes(frames.tobytes() + b"cut")
    arguments = [*DECODE, "--output", output, "--max-queries", 50]
    expected = sgrand.run(*arguments, path, status=1)
    assert expected[0].count(b"\n") == 6001 if output == "csv" else len(expected[0]) == 12000
    for threads in 2, 7:
        assert sgrand.run(*arguments, "--threads", threads, path, status=1) == expected
    for given in (
        npy_of(frames),
        npy_of(np.asfortranarray(frames)),
        lines_of(frames, " ", "{:.17g}").encode(),
    ):
        assert sgrand.run(*arguments, "--threads", 3, "-", given=given)[0] == expected[0]


@pytest.mark.parametrize("threads", [1, 3])
@pytest.mark.parametrize("form", ["f32", "npy", "text", "column", "utf-16-le", "returns"])
def test_each_frame_comes_out_before_the_next_is_whole(sgrand, llrs, clean, form, threads):
    pieces = [
        {
            "f32": frame.tobytes(),
            "npy": frame.tobytes(),
            "text": lines_of([frame]).encode(),
            "column": lines_of(frame[:, None]).encode(),
            "utf-16-le": lines_of([frame]).encode("utf-16-le"),
            "returns": lines_of([frame]).replace("\n", "\r").encode(),
        }[form]
        for frame in llrs[:5]
    ]
    options = RAW if form == "f32" else []
    with sgrand.start(*DECODE, *options, "--threads", threads, "-", bufsize=0) as process:
        feed(process, (npy_of(llrs[:5])[: -5 * 4 * N] if form == "npy" else b"") + pieces[0][:3])
        for i, piece in enumerate(pieces):
            feed(process, piece[3:] + b"".join(pieces[i + 1 : i + 2])[:3])
            if i == 0:
                assert next_line(process) == HEADER + "\n"
            assert next_line(process) == ",".join(clean[i].values()) + "\n"
        assert process.communicate(timeout=60) == (b"", b"")
    assert process.returncode == 0


def test_a_file_of_many_mapped_windows(sgrand, llrs, tmp_path):
    path = tmp_path / "a.npy"
    path.write_bytes(
        npy_of(np.tile(np.abs(llrs) * (1 - 2 * sgrand.codebook()[1][-24:]), (40_000, 1)))
    )
    arguments = [*DECODE, "--output", "packed"]
    expected = sgrand.quiet(*arguments, "-", given=path.read_bytes())
    assert len(expected) == 24 * 40_000 * 2
    assert path.stat().st_size > 64 << 20
    for threads in 1, 3:
        assert sgrand.quiet(*arguments, "--threads", threads, path) == expected


def test_a_file_that_shrinks_is_an_error(sgrand, llrs, tmp_path):
    path = tmp_path / "a.f32"
    path.write_bytes(llrs.tobytes() * 2000)
    with sgrand.start(*DECODE, path, bufsize=0) as process:
        for _ in range(100):
            next_line(process)
        os.truncate(path, 0)  # the full output pipe keeps most of it unread
        assert b"shrank" in process.communicate(timeout=60)[1]
    assert process.returncode == 1


@pytest.mark.parametrize(("form", "threads"), [("f32", 1), ("f32", 2), ("txt", 1)])
def test_a_file_that_shrinks_within_its_last_page_gives_no_false_frames(
    sgrand, llrs, clean, tmp_path, form, threads
):
    """The rest of a mapped page reads as zeros, and text may end in a shorter number."""
    block = llrs.tobytes() if form == "f32" else lines_of(llrs).encode()
    path = tmp_path / f"a.{form}"
    path.write_bytes(block * 4096)
    with sgrand.start(*DECODE, "--threads", threads, path, bufsize=0) as process:
        assert next_line(process) == HEADER + "\n"
        os.truncate(path, len(block) * 4096 - (10 * 4 * N if form == "f32" else 2))
        output, said = process.communicate(timeout=120)
    assert process.returncode == 1
    assert b"shrank" in said
    rows = output.decode().splitlines()
    assert len(rows) < 24 * 4096
    for i in range(len(rows) - 24, len(rows)):
        assert rows[i] == ",".join({**clean[i % 24], "frame": str(i)}.values())


def test_encode_answers_each_line(sgrand):
    with sgrand.start("encode", "--code", "crc:0xB,7", bufsize=0) as process:
        for message, codeword in ("0001", "0001011\n"), ("1000", "1000101\n"):
            feed(process, message.encode() + b"\n")
            assert next_line(process) == codeword


def peak_kib(process):
    with Path(f"/proc/{process.pid}/status").open() as status:
        return next(int(line.split()[1]) for line in status if line.startswith("VmHWM"))


@pytest.mark.native
@pytest.mark.parametrize("form", ["f32", "text"])
def test_a_longer_stream_takes_the_same_memory(sgrand, llrs, form):
    block = (llrs.tobytes() if form == "f32" else lines_of(llrs).encode()) * 300
    arguments = [*DECODE, "--input-format", form, "--threads", 2, "-"]
    with Path(os.devnull).open("wb") as sink, sgrand.start(*arguments, stdout=sink) as process:
        feed(process, block * 4)
        early = peak_kib(process)
        feed(process, block * 36)
        assert peak_kib(process) < early + 2048
    assert process.returncode == 0


COMMANDS = [
    [*DECODE, *RAW, "-"],
    [*DECODE, *RAW, "--output", "packed", "--threads", 2, "-"],
    ["encode", "--code", SPEC],
    ["info"],
    ["info", "--code", SPEC, "--export", "g"],
    ["--help"],
]


@pytest.mark.parametrize("arguments", COMMANDS)
def test_lost_output_is_never_success(sgrand, llrs, arguments):
    given = b"1" * K + b"\n" if arguments[0] == "encode" else llrs.tobytes()
    with Path("/dev/full").open("wb") as full:
        assert "No space left" in sgrand.run(*arguments, given=given, stdout=full, status=1)[1]
    reader, writer = os.pipe()
    os.close(reader)
    assert "Broken pipe" in sgrand.run(*arguments, given=given, stdout=writer, status=1)[1]
    os.close(writer)


def test_a_closed_pipe_ends_a_stream_that_is_still_open(sgrand, llrs):
    with sgrand.start(*DECODE, *RAW, "--threads", 2, "-", bufsize=0) as process:
        feed(process, llrs[0].tobytes())
        assert next_line(process) == HEADER + "\n"
        assert next_line(process).startswith("0,ml,")
        process.stdout.close()
        feed(process, llrs[1].tobytes())
        assert process.wait(timeout=60) == 1


@pytest.mark.parametrize("cpus", [1, 2])
def test_threads_end_up_free_to_run_on_just_the_cpus_given(sgrand, llrs, cpus):
    allowed = set(sorted(os.sched_getaffinity(0))[:cpus])
    arguments = [*DECODE, *RAW, "--threads", 3, "-"]
    with sgrand.start(
        *arguments, bufsize=0, preexec_fn=lambda: os.sched_setaffinity(0, allowed)
    ) as process:
        feed(process, llrs.tobytes())
        assert next_line(process) == HEADER + "\n"

        def affinities():
            threads = Path(f"/proc/{process.pid}/task").iterdir()
            return [os.sched_getaffinity(int(thread.name)) for thread in threads]

        deadline = time.monotonic() + 60
        while len(seen := affinities()) < 3 or any(own != allowed for own in seen):
            assert time.monotonic() < deadline, seen
        assert process.communicate(timeout=60)[0].count(b"\n") == len(llrs)
