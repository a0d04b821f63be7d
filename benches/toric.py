#!/usr/bin/env python3
"""Time `weyl toric` beside 4ti2's `groebner`, and check that the two bases are the same.

usage: benches/toric.py [NAME_REGEX] [--weyl PATH] [--cap SECONDS]

Times are the CPU seconds of the whole processes.
"""

import argparse
import itertools
import json
import re
import resource
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

Matrix = list[list[int]]
Vectors = set[tuple[int, ...]]


def margins(shape: tuple[int, ...], faces: list[tuple[int, ...]]) -> Matrix:
    """The hierarchical model of tables of this shape whose margins over `faces` are fixed."""
    cells = list(itertools.product(*map(range, shape)))
    return [
        [int(tuple(cell[k] for k in face) == levels) for cell in cells]
        for face in faces
        for levels in itertools.product(*(range(shape[k]) for k in face))
    ]


def scattered(rows: int, columns: int, height: int) -> Matrix:
    """A row of ones above rows of fixed pseudo-random entries up to `height`."""
    entries = (pow(48271, k, 2**31 - 1) % (height + 1) for k in itertools.count(5))
    return [[1] * columns] + [list(itertools.islice(entries, columns)) for _ in range(rows - 1)]


def magic(size: int) -> Matrix:
    """Squares with given sums of the rows, the columns and both diagonals."""
    cells = list(itertools.product(range(size), repeat=2))
    diagonals = [[int(i == j) for i, j in cells], [int(i + j == size - 1) for i, j in cells]]
    return margins((size, size), [(0,), (1,)]) + diagonals


PAIRS: list[tuple[int, ...]] = [(0, 1), (0, 2), (1, 2)]
MATRICES: dict[str, Matrix] = {
    "tables-3x3x5": margins((3, 3, 5), PAIRS),
    "tables-12x12": margins((12, 12), [(0,), (1,)]),
    "independence-4x4x4": margins((4, 4, 4), [(0,), (1,), (2,)]),
    "binary-6-cycle": margins((2,) * 6, [(k, (k + 1) % 6) for k in range(6)]),
    "magic-5x5": magic(5),
    "curve-24": scattered(2, 24, 2000),
    "dense-3x16": scattered(3, 16, 40),
    "dense-6x12": scattered(6, 12, 7),
    "sparse-10x28": scattered(10, 28, 1),
}


def timed(command: list[str], cap: float) -> tuple[float, str]:
    """CPU seconds and standard output."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    output = subprocess.run(command, capture_output=True, text=True, check=True, timeout=cap).stdout
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime, output


def write(path: Path, rows: Matrix) -> None:
    lines = [f"{len(rows)} {len(rows[0])}", *(" ".join(map(str, row)) for row in rows)]
    path.write_text("\n".join(lines) + "\n")


def ours(weyl: str, matrix: Matrix, folder: Path, cap: float) -> tuple[float, Vectors]:
    write(folder / "ours.mat", matrix)
    seconds, output = timed(
        [weyl, "toric", "-A", str(folder / "ours.mat"), "--format", "json"], cap
    )
    vectors: Vectors = set()
    for binomial in json.loads(output)["basis"]:
        vector = [0] * len(matrix[0])
        for sign, monomial in zip((1, -1), binomial.split(" - "), strict=True):
            for index, power in re.findall(r"dx(\d+)(?:\^(\d+))?", monomial):
                vector[int(index) - 1] = sign * int(power or 1)
        vectors.add(tuple(vector))
    return seconds, vectors


def theirs(groebner: str, matrix: Matrix, folder: Path, cap: float) -> tuple[float, Vectors]:
    """On homogeneous matrices, 4ti2's default order is our grevlex with the columns reversed."""
    write(folder / "theirs.mat", [row[::-1] for row in matrix])
    seconds, _ = timed([groebner, "--quiet", "--precision=64", str(folder / "theirs")], cap)
    lines = (folder / "theirs.gro").read_text().splitlines()[1:]
    return seconds, {tuple(map(int, reversed(line.split()))) for line in lines}


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("pattern", nargs="?", default="")
    parser.add_argument("--weyl", default="target/release/weyl")
    parser.add_argument("--cap", type=float, default=120)
    options = parser.parse_args()
    groebner = shutil.which("4ti2-groebner") or shutil.which("groebner")
    if groebner is None:
        sys.exit("4ti2 is not installed")
    print("| Matrix | Size | Binomials | weyl (s) | 4ti2 (s) | Speed-up | Same basis |")
    print("|---|---|--:|--:|--:|--:|---|")
    agree = True
    for name, matrix in MATRICES.items():
        if not re.search(options.pattern, name):
            continue
        row = f"| {name} | {len(matrix)}x{len(matrix[0])} |"
        with tempfile.TemporaryDirectory() as folder:
            try:
                own, basis = ours(options.weyl, matrix, Path(folder), options.cap)
                row += f" {len(basis)} | {own:.2f} |"
                peer, expected = theirs(groebner, matrix, Path(folder), options.cap)
            except subprocess.TimeoutExpired:
                print(f"{row} over {options.cap:g} |", flush=True)
                continue
        agree &= basis == expected
        print(
            f"{row} {peer:.2f} | {peer / own:.1f} | {'yes' if basis == expected else 'NO'} |",
            flush=True,
        )
    return int(not agree)


if __name__ == "__main__":
    sys.exit(main())
