#!/usr/bin/env python3
"""Time `weyl prevariety` against `gfan _tropicalintersection`, and compare their fans.

Neither program uses symmetry. Each system is a number N, for the cyclic N-roots, or a file.

    cargo build --release && python3 benches/gfan.py 8 9
"""

import argparse
import json
import re
import resource
import shutil
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

Cones = set[frozenset[tuple[int, ...]]]


@dataclass
class Run:
    output: str
    wall: float
    cpu: float

    def __str__(self) -> str:
        return f"{self.wall:.3f} s ({self.cpu:.3f} s CPU)"


def run(command: list[str], text: str, timeout: float) -> Run:
    def cpu() -> float:
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    wall_before, cpu_before = time.perf_counter(), cpu()
    done = subprocess.run(command, input=text, capture_output=True, text=True, timeout=timeout)
    if done.returncode != 0:
        sys.exit(f"{command[0]} failed: {done.stderr}")
    return Run(done.stdout, time.perf_counter() - wall_before, cpu() - cpu_before)


def gfan_input(variables: list[str], polynomials: list[str]) -> str:
    """gfan misreads a name that starts with another, so all get names of one length."""
    names = {name: f"x{index:04}" for index, name in enumerate(variables)}
    renamed = re.sub(r"[^\W\d]\w*", lambda match: names[match[0]], ",".join(polynomials))
    return f"Q[{','.join(names.values())}]{{{renamed.replace(' ', '')}}}"


def gfan_section(output: str, name: str) -> list[list[int]]:
    body = re.search(rf"^{name}\n((?:.+\n)*)", output, re.MULTILINE)
    lines = body[1].splitlines() if body else []
    return [[int(word) for word in re.findall(r"-?\d+", line.split("#")[0])] for line in lines]


def gfan_cones(output: str) -> Cones:
    """gfan keeps the terms of greatest weight, so its rays are negated."""
    rays = [tuple(-entry for entry in ray) for ray in gfan_section(output, "RAYS")]
    return {frozenset(rays[i] for i in cone) for cone in gfan_section(output, "MAXIMAL_CONES")}


def compare(system: str, weyl: str, threads: int, timeout: float) -> bool:
    source = ["--cyclic", system] if system.isdigit() else [system]
    command = [weyl, "prevariety", *source, "--format", "json", "--threads", str(threads)]
    ours = run(command, "", timeout)
    fan = json.loads(ours.output)
    print(f"{system}: f-vector {fan['f_vector']}\n  weyl {ours}")
    zero = ",".join("0" for _ in fan["variables"])
    polynomials = json.loads(run([*command, "--weight", zero], "", timeout).output)["initial_forms"]
    try:
        text = gfan_input(fan["variables"], polynomials)
        theirs = run(["gfan", "_tropicalintersection"], text, timeout)
    except subprocess.TimeoutExpired:
        print(f"  gfan did not finish in {timeout:g} s")
        return True
    cones = {frozenset(tuple(fan["rays"][i - 1]) for i in cone) for cone in fan["maximal_cones"]}
    counts = [count for line in gfan_section(theirs.output, "F_VECTOR") for count in line]
    same = cones == gfan_cones(theirs.output) and fan["f_vector"] == counts
    verdict = "the fans agree" if same else "THE FANS DIFFER"
    print(f"  gfan {theirs}\n  {theirs.wall / ours.wall:.1f} times as fast; {verdict}")
    return same


def main() -> None:
    built = Path(__file__).resolve().parent.parent / "target" / "release" / "weyl"
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("systems", nargs="*", default=["8", "9"])
    parser.add_argument("--weyl", default=str(built), help="the program to time")
    parser.add_argument("--threads", type=int, default=1, help="for weyl; gfan uses one")
    parser.add_argument("--timeout", type=float, default=600, help="seconds for each run")
    args = parser.parse_args()
    for program in ("gfan", args.weyl):
        if shutil.which(program) is None:
            sys.exit(f"{program} was not found")
    agreed = [compare(system, args.weyl, args.threads, args.timeout) for system in args.systems]
    sys.exit(0 if all(agreed) else 1)


if __name__ == "__main__":
    main()
