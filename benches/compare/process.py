"""Running a program under a time limit, with its time and peak memory."""

import multiprocessing
import os
import signal
import subprocess
import tempfile
import threading
import time
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass


@dataclass(frozen=True)
class Outcome:
    seconds: float
    megabytes: float
    output: str


def run(command: list[str], cap: float) -> Outcome | None:
    """None if the program fails or is still running after `cap` seconds."""
    # A process inherits the peak memory of its parent, so a fresh, small one has to start it.
    with ProcessPoolExecutor(1, multiprocessing.get_context("forkserver")) as launcher:
        return launcher.submit(launch, command, cap).result()


def launch(command: list[str], cap: float) -> Outcome | None:
    with tempfile.TemporaryFile("w+", encoding="utf-8", errors="replace") as output:
        start = time.perf_counter()
        process = subprocess.Popen(
            command,
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=subprocess.DEVNULL,
            process_group=0,
        )
        timer = threading.Timer(cap, os.killpg, (process.pid, signal.SIGKILL))
        timer.start()
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        timer.cancel()
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        return (
            None if process.returncode else Outcome(seconds, usage.ru_maxrss / 1024, output.read())
        )
