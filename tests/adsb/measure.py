"""Measures the figures of docs/adsb.md: python3 tests/adsb/measure.py PROGRAM RECORDING."""

import argparse
import resource
import subprocess
import tempfile

import numpy as np
from captures import add_noise, lines, read_cu8, resample, sample, to_bytes, traffic, transmit

RATES = (2e6, 2.4e6)


def receive(program, capture, rate, *options):
    command = [program, "--sample-rate", str(rate), *options, "-"]
    done = subprocess.run(command, input=capture, capture_output=True, check=True)
    return done.stdout.decode().splitlines()


def at_rate(recording, rate):
    return recording if rate == 2e6 else resample(recording, rate / 2e6)


def print_row(*cells):
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def measure_recording(program, recording, seeds):
    print_row("MS/s", "σ", "frames, mean", "least", "without correction", "gain", "foreign", "new")
    for rate in RATES:
        iq = at_rate(recording, rate)
        noiseless = set(receive(program, to_bytes(iq), rate))
        for sigma in (0, 8, 14):
            corrected, plain = [], []
            for seed in range(seeds if sigma else 1):
                capture = to_bytes(add_noise(np.random.default_rng(seed), iq, sigma))
                corrected.append(receive(program, capture, rate))
                plain.append(len(receive(program, capture, rate, "--no-correction")))
            counts = [len(printed) for printed in corrected]
            every = [line for printed in corrected for line in printed]
            gain = f"{np.mean(counts) / np.mean(plain):.2f}×"
            foreign = sum(line[3:9] != "4d2023" for line in every)
            new = sum(line not in noiseless for line in every)
            means = [f"{np.mean(each):.1f}" for each in (counts, plain)]
            print_row(rate / 1e6, sigma, means[0], min(counts), means[1], gain, foreign, new)


def measure_traffic(program, seeds):
    """Frames of 50 aircraft, half of them through each kind of filter."""
    levels = (18, 15, 12, 10, 8)
    totals = np.zeros((len(RATES), len(levels), 3), int)
    for seed in range(seeds):
        rng = np.random.default_rng(seed)
        frames = traffic(rng, 1000, aircraft=50)
        sent, fine = set(lines(frames)), transmit(rng, frames, amplitude=60)
        for i, rate in enumerate(RATES):
            iq = sample(fine, rate, ["average", "low-pass"][seed % 2])
            for j, level in enumerate(levels):
                capture = to_bytes(add_noise(rng, iq, 60 / np.sqrt(2) / 10 ** (level / 20)))
                printed = receive(program, capture, rate)
                plain = receive(program, capture, rate, "--no-correction")
                right = len(sent.intersection(printed))
                totals[i, j] += (right, len(plain), len(printed) - right)
    print_row("MS/s", "pulse over noise, dB", "received", "without correction", "wrong or repeated")
    for (i, j), _ in np.ndenumerate(totals[..., 0]):
        shares = [f"{count / seeds / 10:.1f}%" for count in totals[i, j, :2]]
        print_row(RATES[i] / 1e6, levels[j], *shares, totals[i, j, 2])


def cpu_seconds(program, capture, rate):
    with tempfile.NamedTemporaryFile() as file:
        file.write(capture)
        file.flush()
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        command = [program, "--sample-rate", str(rate), file.name]
        subprocess.run(command, capture_output=True, check=True)
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def measure_speed(program, recording):
    print_row("MS/s", "pure noise", "recording", "recording, σ = 8", "recording, σ = 14")
    rng = np.random.default_rng(0)
    for rate in RATES:
        iq = at_rate(recording, rate)
        signals = [add_noise(rng, 0 * iq, 14), *(add_noise(rng, iq, s) for s in (0, 8, 14))]
        captures = [to_bytes(signal) * 20 for signal in signals]
        times = [np.median([cpu_seconds(program, c, rate) for _ in range(5)]) for c in captures]
        print_row(rate / 1e6, *(f"{20 * len(iq) / rate / time:.1f}×" for time in times))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program")
    parser.add_argument("recording", type=read_cu8, help="cu8 at 2 MS/s")
    parser.add_argument("--seeds", type=int, default=100)
    parser.add_argument("--only", choices=["recording", "traffic", "speed"])
    options = parser.parse_args()
    if options.only in (None, "recording"):
        measure_recording(options.program, options.recording, options.seeds)
    if options.only in (None, "traffic"):
        measure_traffic(options.program, options.seeds)
    if options.only in (None, "speed"):
        measure_speed(options.program, options.recording)


if __name__ == "__main__":
    main()
