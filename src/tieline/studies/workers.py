"""Processes that run one job of the workflow after another, so that the libraries are imported once for each.

A job is a line of JSON on a worker's standard input, and its exit code comes back on standard output. A
worker ends when its input does, so none outlives Snakemake.
"""

import json
import os
import queue
import subprocess
import sys
import traceback
from collections.abc import Callable, Sequence

# Jobs run side by side, so each keeps to one thread.
_ONE_THREAD = {"TIELINE_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}


class Workers:
    """As many are started as there are jobs at one time."""

    def __init__(self, module: str) -> None:
        self._command = [sys.executable, "-m", module, "--serve"]
        self._idle: queue.SimpleQueue[subprocess.Popen[str]] = queue.SimpleQueue()

    def _worker(self) -> subprocess.Popen[str]:
        try:
            return self._idle.get_nowait()
        except queue.Empty:
            pipe, environment = subprocess.PIPE, os.environ | _ONE_THREAD
            return subprocess.Popen(self._command, stdin=pipe, stdout=pipe, text=True, env=environment)

    def run(self, arguments: Sequence[str], log: str | None) -> int:
        """The job's exit code. Its messages go to the file `log`, or else to standard error."""
        worker = self._worker()
        assert worker.stdin and worker.stdout
        try:
            print(json.dumps([list(arguments), log]), file=worker.stdin, flush=True)
        except BrokenPipeError:  # it was killed while idle
            return worker.wait() or 1
        if not (answer := worker.stdout.readline()):
            return worker.wait() or 1
        self._idle.put(worker)
        return int(answer)


def serve(job: Callable[[list[str]], int]) -> int:
    """A worker's side."""
    answers, terminal = os.fdopen(os.dup(1), "w"), os.dup(2)
    for line in sys.stdin:
        arguments, log = json.loads(line)
        messages = os.open(log, os.O_WRONLY | os.O_CREAT | os.O_TRUNC, 0o666) if log else os.dup(terminal)
        for stream in (1, 2):
            os.dup2(messages, stream)
        os.close(messages)
        try:
            code = job(arguments)
        except Exception:
            traceback.print_exc()
            code = 1
        sys.stdout.flush()
        sys.stderr.flush()
        print(code, file=answers, flush=True)
    return 0
