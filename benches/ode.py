#!/usr/bin/env python3
"""The time and peak memory of `weyl ode` on the generic monic equations of degree 4 to 6.

usage: benches/ode.py [DEGREE ...] [--weyl PATH]

Figures are for the whole process, with the check by substitution and the full report.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("degrees", nargs="*", type=int, default=[4, 5, 6])
    parser.add_argument("--weyl", default="target/release/weyl")
    options = parser.parse_args()
    print(f"{'degree':>6} {'terms':>8} {'wall s':>8} {'CPU s':>8} {'MiB':>6}")
    for degree in options.degrees:
        curve = " + ".join([f"y^{degree}", *(f"a{i}*y^{i}" for i in range(1, degree)), "x"])
        with tempfile.TemporaryFile() as output:
            start = time.perf_counter()
            process = subprocess.Popen(
                [options.weyl, "ode", curve, "--format", "json"], stdout=output
            )
            _, status, usage = os.wait4(process.pid, 0)
            wall = time.perf_counter() - start
            if status:
                return 1
            output.seek(0)
            coefficients = json.load(output)["coefficients"]
        terms = sum(p.count(" + ") + p.count(" - ") + 1 for p in coefficients if p != "0")
        mebibytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
        cpu = usage.ru_utime + usage.ru_stime
        print(f"{degree:6} {terms:8} {wall:8.3f} {cpu:8.3f} {mebibytes:6.0f}", flush=True)
    return 0


if __name__ == "__main__":
    sys.exit(main())
