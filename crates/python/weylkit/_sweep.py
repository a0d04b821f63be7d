"""Many jobs on any executor, as `weyl batch` runs them on one machine."""

from __future__ import annotations

import os
import time
from collections.abc import Generator, Iterable, Mapping
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ThreadPoolExecutor, wait
from contextlib import ExitStack
from dataclasses import dataclass
from typing import Any

from . import _native
from ._call import encode, run
from ._errors import InputError, LimitError, WeylError

# Jobs in flight. The others are not even built yet, so a sweep may be endless.
_WINDOW = 1024


@dataclass(frozen=True)
class Outcome:
    """How one job of a sweep ended."""

    index: int
    """The job's position, counted from 0."""
    job: Mapping[str, Any]
    result: Any
    """What the command's function returns; None after an error."""
    error: WeylError | None
    seconds: float


def sweep(
    jobs: Iterable[Mapping[str, Any]],
    executor: Executor | None = None,
    *,
    output: str | os.PathLike[str] | None = None,
    timeout: float | None = None,
    max_memory: int | str | None = None,
    threads: int = 1,
    certify: bool = False,
    seed: int | None = None,
) -> Generator[Outcome, None, None]:
    """Runs jobs in parallel, and yields their outcomes as they finish. A failure loses no other.

    A job is a dictionary: a `command`, the arguments of its function, and optionally an `id`.
    `executor` is any of `concurrent.futures`, or a Dask client's `get_executor()`; the default
    has a thread for each core. The limits hold for each job that has none of its own.

    With `output`, results are added to that file in the format of `weyl batch`, and the jobs
    that it has answered are skipped.

    >>> jobs = [{"command": "rank", "matrix": "curve:0,1,3,4", "alpha": [1, k]} for k in range(4)]
    >>> sorted((outcome.job["alpha"], outcome.result.rank) for outcome in sweep(jobs))
    [([1, 0], 4), ([1, 1], 4), ([1, 2], 5), ([1, 3], 4)]
    """
    limits = {"timeout": timeout, "max_memory": max_memory, "threads": threads}
    defaults = limits | {"certify": certify, "seed": seed}
    pending: dict[Future[Any], tuple[int, Mapping[str, Any], str]] = {}
    with ExitStack() as stack:
        journal = None if output is None else _native.Journal(output)
        if journal:
            stack.callback(journal.close)
        if executor is None:
            executor = ThreadPoolExecutor(os.cpu_count())
            stack.callback(executor.shutdown, wait=False)
        stack.callback(lambda: [future.cancel() for future in pending])

        def finished() -> Generator[Outcome, None, None]:
            for future in wait(pending, return_when=FIRST_COMPLETED).done:
                index, job, line = pending.pop(future)
                try:
                    result, error, text, seconds = future.result()
                except Exception as failure:
                    result, error, text, seconds = _lost(failure)
                if journal:
                    journal.record(line, index + 1, seconds, error.exit_code if error else 0, text)
                yield Outcome(index, job, result, error, seconds)

        for index, job in enumerate(jobs):
            future: Future[Any] = Future()
            line = "{}"
            try:
                line = encode({**defaults, **job})
                if journal and journal.claim(line):
                    continue
                name = str(job.get("command")).replace("_", "-")
                future = executor.submit(_work, name, line, journal is not None)
            except Exception as failure:
                future.set_exception(failure)
            pending[future] = index, job, line
            if len(pending) >= _WINDOW:
                yield from finished()
        while pending:
            yield from finished()


def _work(name: str, line: str, recorded: bool) -> tuple[Any, WeylError | None, str, float]:
    """The result, the error, the text for the file of results, and the time."""
    started = time.monotonic()
    try:
        result = run(name, line)
        return result, None, result.format("json") if recorded else "", time.monotonic() - started
    except WeylError as error:
        return None, error, str(error), time.monotonic() - started


def _lost(failure: Exception) -> tuple[None, WeylError, str, float]:
    """The outcome of a job that could not be built, or whose worker died."""
    if isinstance(failure, WeylError):
        error = failure
    elif isinstance(failure, TypeError):
        error = InputError(str(failure))
    else:
        error = LimitError(f"the job was lost: {type(failure).__name__}: {failure}")
    return None, error, str(error), 0.0
