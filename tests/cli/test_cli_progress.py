"""What a long run shows, on a terminal and elsewhere."""

import os
import pty
import re
import select
from contextlib import contextmanager, suppress

import numpy as np
import pytest
from cli_support import HEADER, SPEC, lines_of, npy_of

SLOW = ["decode", "--code", "random:256,192", "--strategy", "sweep", "--work-limit", "3e8"]


class Terminal:
    def __init__(self):
        self.screen, self.device = pty.openpty()
        self.shown = ""

    def wait_for(self, pattern):
        while not (match := re.search(pattern, self.shown)):
            assert select.select([self.screen], [], [], 60)[0], self.shown
            self.shown += os.read(self.screen, 4096).decode()
        return match

    def final_lines(self):
        """What is left to see once the command has ended."""
        with suppress(OSError):
            while text := os.read(self.screen, 4096):
                self.shown += text.decode()
        lines = []
        for written in self.shown.split("\n"):
            line = ""
            for piece in written.split("\r"):
                line = piece + line[len(piece) :]
            lines.append(line.rstrip())
        return lines


@contextmanager
def on_terminal(sgrand, *arguments, streams=("stderr",)):
    terminal = Terminal()
    with sgrand.start(*arguments, bufsize=0, **dict.fromkeys(streams, terminal.device)) as process:
        os.close(terminal.device)
        try:
            yield process, terminal
        finally:
            process.kill()
            os.close(terminal.screen)


def noise(count):
    return np.random.default_rng(0).standard_normal((count, 256)).astype("f4")


@pytest.mark.native
@pytest.mark.parametrize(
    ("name", "content"),
    [("a.f32", np.ndarray.tobytes), ("a.npy", npy_of), ("a.txt", lambda x: lines_of(x).encode())],
)
def test_a_slow_file_shows_the_part_done(sgrand, tmp_path, name, content):
    (tmp_path / name).write_bytes(content(noise(2000)))
    arguments = [*SLOW, "--output", "packed", "--threads", 2, tmp_path / name]
    with on_terminal(sgrand, *arguments) as (_, terminal):
        match = terminal.wait_for(r"(\d+) frames in 0:00:\d\d, ([1-9]\d*)%, about [\d:]+ left")
    assert int(match[2]) == pytest.approx(int(match[1]) / 20, abs=1.5)


def test_rows_and_messages_do_not_run_into_the_progress_of_threads(sgrand, llrs, clean):
    arguments = ["decode", "--code", SPEC, "--threads", 2, "--input-format", "f32", "-"]
    with on_terminal(sgrand, *arguments, streams=("stdout", "stderr")) as (process, terminal):
        process.stdin.write(llrs[0].tobytes())
        terminal.wait_for(r"sgrand: 1 frame in 0:00:\d\d")
        process.stdin.write(llrs[1].tobytes())
        terminal.wait_for(r"sgrand: 2 frames in 0:00:\d\d")
        process.stdin.write(b"cut")
        process.stdin.close()
        *rows, message, last = terminal.final_lines()
    assert rows == [HEADER, *(",".join(row.values()) for row in clean[:2])]
    assert message.startswith("sgrand: standard input: 3 bytes left over")
    assert last == ""


def test_progress_is_only_for_terminals_and_can_be_turned_off(sgrand, llrs):
    arguments = ["decode", "--code", SPEC, "--input-format", "f32", "-"]
    with (
        sgrand.start(*arguments, bufsize=0) as piped,
        on_terminal(sgrand, *arguments, "--no-progress") as (told, told_terminal),
        on_terminal(sgrand, *arguments) as (shown, terminal),
    ):
        for process in piped, told, shown:
            process.stdin.write(llrs.tobytes())
        terminal.wait_for(r"24 frames in 0:00:(?!0[01])\d\d")
        assert piped.communicate(timeout=60)[1] == b""
        told.communicate(timeout=60)
        shown.communicate(timeout=60)
        assert terminal.final_lines() == told_terminal.final_lines() == [""]
        assert told_terminal.shown == ""


@pytest.mark.native
def test_hard_frames_after_easy_ones_come_out_one_by_one(sgrand, tmp_path):
    """In one batch with the last easy ones, they would show nothing for minutes."""
    path = tmp_path / "a.npy"
    path.write_bytes(npy_of(np.vstack([5 + np.abs(noise(1500)), noise(2000)])))
    (alone,) = sgrand.quiet(*SLOW, "-", given=npy_of(noise(1))).splitlines()[1:]
    with sgrand.start(*SLOW, path, bufsize=0) as process:
        output = b""
        while output.count(b"\n") < 1502 and select.select([process.stdout], [], [], 30)[0]:
            output += process.stdout.read(1 << 16)
        process.kill()
    rows = output.splitlines()[1:]
    assert [row.split(b",")[:2] for row in rows[:1500]] == [[b"%d" % i, b"ml"] for i in range(1500)]
    assert rows[1500] == b"1500" + alone[1:]
