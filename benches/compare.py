#!/usr/bin/env python3
"""Times ea86 as a whole process beside fasm, nasm, yasm and (if it is on the PATH) jwasm, and prints ratios.

It needs Linux, with Debian's fasm, nasm, yasm and time. ea86 runs as users run it: the dialect is detected and the
warnings are on. The programs take turns, so that all meet the same noise, and each figure is a median. Before a piece
of work is timed, ea86's output for nasm.asm must equal NASM's.
"""

from __future__ import annotations

import argparse
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

PROJECT = Path(__file__).resolve().parent.parent
SPELLINGS = ["ea86 tasm.asm", "ea86 nasm.asm"]
PEERS = {
    "fasm": "fasm -m 1000000 -p 65000 fasm.asm {out}",
    "nasm": "nasm -f bin -o {out} nasm.asm",
    "yasm": "yasm -f bin -o {out} nasm.asm",
    "jwasm": "jwasm -q -bin -Fo{out} tasm.asm",
}
SECONDS_A_PROGRAM = 1.5
FEWEST_RUNS, MOST_RUNS = 3, 500


@dataclass
class Program:
    """One command line, on one piece of work."""

    words: list[str]
    output: Path

    @property
    def folder(self) -> Path:
        return self.output.parent

    def run_once(self) -> tuple[float, float]:
        """Milliseconds on the clock, and of processor time."""
        os.chdir(self.folder)
        quiet = [(os.POSIX_SPAWN_OPEN, stream, os.devnull, os.O_WRONLY, 0) for stream in (1, 2)]
        start = time.perf_counter()
        _, status, usage = os.wait4(os.posix_spawn(self.words[0], self.words, os.environ, file_actions=quiet), 0)
        elapsed = time.perf_counter() - start
        if status != 0:
            sys.exit(f"{' '.join(self.words)} failed on {self.folder.name}")
        return 1000 * elapsed, 1000 * (usage.ru_utime + usage.ru_stime)

    @cached_property
    def megabytes(self) -> float:
        # A child of Python would be charged with Python's own memory.
        done = subprocess.run(["time", "-f", "%M", *self.words], cwd=self.folder, capture_output=True, check=True)
        return int(done.stderr.split()[-1]) / 1024


@dataclass
class Bench:
    ea86: Path
    scratch: Path
    processor_time: bool

    def program(self, name: str, kind: str, lines: int) -> Program:
        folder = self.scratch / f"{kind}-{lines}"
        if not folder.exists():
            subprocess.run([sys.executable, PROJECT / "benches/workload.py", kind, str(lines), folder], check=True)
        # Each has an output of its own, or it would wait for the disk to finish with the one before.
        output = folder / ("".join(filter(str.isalnum, name)) + ".bin")
        tool, *words = PEERS.get(name, name + " --format bin -o {out}").format(out=output.name).split()
        return Program([str(self.ea86 if tool == "ea86" else shutil.which(tool)), *words], output)

    def check_output(self, kind: str, lines: int) -> None:
        outputs = []
        for name in ("nasm", "ea86 nasm.asm"):
            program = self.program(name, kind, lines)
            program.run_once()
            outputs.append(program.output.read_bytes())
        if outputs[0] != outputs[1]:
            sys.exit(f"ea86's output for {kind} {lines} is not NASM's")

    def race(self, programs: list[Program]) -> list[float]:
        """The median time of each. A slow program drops out of the turns once it has had its share."""
        runs: list[list[tuple[float, float]]] = [[] for _ in programs]
        for _ in range(MOST_RUNS):
            for program, times in zip(programs, runs):
                spent = sum(clock for clock, _ in times) / 1000
                if spent < SECONDS_A_PROGRAM or (len(times) < FEWEST_RUNS and spent < 3 * SECONDS_A_PROGRAM):
                    times.append(program.run_once())
        return [statistics.median(run[self.processor_time] for run in times) for times in runs]

    def against_peers(self, kind: str, lines: int) -> dict[str, tuple[float, Program]]:
        self.check_output(kind, lines)
        names = SPELLINGS + [peer for peer in PEERS if shutil.which(peer)]
        programs = [self.program(name, kind, lines) for name in names]
        results = dict(zip(names, zip(self.race(programs), programs)))
        print(f"\n{kind}, {lines:,} lines")
        for name, (milliseconds, program) in results.items():
            print(f"    {name:16}{milliseconds:10.2f} ms{program.megabytes:8.1f} MB")
        return results


@dataclass
class Ratio:
    what: str
    value: float
    goal: float


def mix(bench: Bench, lines: int, goal: float) -> Iterator[Ratio]:
    results = bench.against_peers("mix", lines)
    fasm_time, fasm = results["fasm"]
    for name in SPELLINGS:
        yield Ratio(f"{name}: time, to FASM's", results[name][0] / fasm_time, goal)
        if lines >= 1_000_000:
            yield Ratio(f"{name}: memory, to FASM's", results[name][1].megabytes / fasm.megabytes, 1)


def macro(bench: Bench) -> Iterator[Ratio]:
    results = bench.against_peers("macro", 20_000)
    fastest = min(results[peer][0] for peer in PEERS if peer in results)
    for name in SPELLINGS:
        yield Ratio(f"{name}: time, to the fastest peer's", results[name][0] / fastest, 0.6)


def jumps(bench: Bench) -> Iterator[Ratio]:
    grow, shrink = bench.against_peers("grow", 3000), bench.against_peers("shrink", 3000)
    for work, results, name in (("grow", grow, "ea86 nasm.asm"), ("shrink", shrink, "ea86 tasm.asm")):
        yield Ratio(f"{name}: time on {work}, to yasm's on grow", results[name][0] / grow["yasm"][0], 1)


def scaling(bench: Bench) -> Iterator[Ratio]:
    print("\nfrom 30,000 lines to 300,000")
    for kind in ("mix", "macro", "grow", "shrink"):
        for name in SPELLINGS:
            small, large = (bench.program(name, kind, lines) for lines in (30_000, 300_000))
            small_time, large_time = bench.race([small, large])
            yield Ratio(f"{name}: time on {kind}", large_time / small_time, 12)
            yield Ratio(f"{name}: memory on {kind}", large.megabytes / small.megabytes, 12)


def listing(bench: Bench) -> Iterator[Ratio]:
    print("\nmix, 100,000 lines, with a listing")
    for name in SPELLINGS:
        without, with_listing = bench.race([bench.program(name + more, "mix", 100_000) for more in ("", " -l")])
        yield Ratio(f"{name}: time, to that without", with_listing / without, 3)


PARTS: dict[str, Callable[[Bench], Iterator[Ratio]]] = {
    "start-up": lambda bench: mix(bench, 150, 1),
    "mix-15k": lambda bench: mix(bench, 15_000, 0.6),
    "mix-100k": lambda bench: mix(bench, 100_000, 0.6),
    "mix-1m": lambda bench: mix(bench, 1_000_000, 0.6),
    "macro": macro,
    "jumps": jumps,
    "scaling": scaling,
    "listing": listing,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"some of {', '.join(PARTS)} (default: all)")
    parser.add_argument("--ea86", type=Path, help="the command to time (default: a new release build)")
    parser.add_argument("--processor-time", action="store_true", help="steadier than the clock on a busy machine")
    args = parser.parse_args()
    if unknown := [part for part in args.parts if part not in PARTS]:
        parser.error(f"there is no part {unknown[0]}")
    if missing := [tool for tool in ("fasm", "nasm", "yasm", "time") if not shutil.which(tool)]:
        sys.exit(f"first: sudo apt install {' '.join(missing)}")
    if not args.ea86:
        subprocess.run(["cargo", "build", "--release", "--target-dir", "target"], cwd=PROJECT, check=True)
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench((args.ea86 or PROJECT / "target/release/ea86").resolve(), Path(scratch), args.processor_time)
        for part in args.parts or PARTS:
            for ratio in PARTS[part](bench):
                verdict = "met" if ratio.value <= ratio.goal else "MISSED"
                print(f"  {ratio.what:52}{ratio.value:6.2f}   goal {ratio.goal:<4g}{verdict}", flush=True)


if __name__ == "__main__":
    main()
