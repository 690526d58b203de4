"""Imports each command once, and forks for each job that a client hands over."""

import marshal
import os
import select
import shutil
import signal
import socket
import sys
import threading
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import NamedTuple

from codeferry.cli.main import loaded, main
from codeferry.runtime.startup import quick_imports

_STREAMS = 3
# On import, numpy and pyarrow would start threads, which no fork has.
_NO_THREADS = {"OPENBLAS_NUM_THREADS": "1", "JE_ARROW_MALLOC_CONF": "background_thread:false"}


class _Job(NamedTuple):
    client: socket.socket
    streams: list[int]
    words: list[str]
    folder: str
    environment: dict[str, str]


def launch_jobs(listener: int, /) -> None:
    """Start the jobs that clients hand over on this socket, until the standard input ends."""
    os.environ.update(_NO_THREADS)
    on_interrupt = signal.signal(signal.SIGINT, signal.SIG_IGN)
    with socket.socket(fileno=listener) as server:
        job = _await_fork(server)
    if job:
        _fork_under_watch(job)
        signal.signal(signal.SIGINT, on_interrupt)
        _take_place_of_client(job)
        main()


def _await_fork(server: socket.socket) -> _Job | None:
    """Each fork returns with its job. The server itself returns None, when the run has ended."""
    while sys.stdin not in select.select([server, sys.stdin], [], [])[0]:
        _bury_forks()
        client, _ = server.accept()
        if job := _received(client):
            _import_for(job)
            if not os.fork():
                return job
            for stream in job.streams:
                os.close(stream)
        client.close()
    shutil.rmtree(Path(server.getsockname()).parent, ignore_errors=True)
    _bury_forks()
    return None


def _received(client: socket.socket) -> _Job | None:
    """None if the client was killed before it had said all."""
    streams: list[int] = []
    try:
        _, streams, _, _ = socket.recv_fds(client, 1, _STREAMS)
        with client.makefile("rb") as request:
            return _Job(client, streams, *marshal.load(request))
    except (OSError, EOFError):
        for stream in streams:
            os.close(stream)
        return None


def _import_for(job: _Job) -> None:
    with suppress(Exception):  # The job meets the same fault, and its log says so.
        loaded(job.words[1])
        if "pyarrow" in sys.modules:
            with quick_imports():
                import_module("pandas")  # pyarrow looks for it on making its first array.


def _bury_forks() -> None:
    with suppress(ChildProcessError):
        while os.waitpid(-1, os.WNOHANG)[0]:
            pass


def _fork_under_watch(job: _Job) -> None:
    """Only the fork returns. Its parent stays to tell the client how it ended, even by a signal."""
    try:
        job.client.sendall(b".")
    except OSError:
        os._exit(0)
    if not (child := os.fork()):
        job.client.close()
        return

    def end_with_client() -> None:
        with suppress(OSError):
            job.client.recv(1)
        with suppress(ProcessLookupError):
            os.kill(child, signal.SIGTERM)

    threading.Thread(target=end_with_client).start()
    status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    with suppress(OSError):
        os.write(job.client.fileno(), b"%d" % status)
    os._exit(0)


def _take_place_of_client(job: _Job) -> None:
    for number, stream in enumerate(job.streams):
        os.dup2(stream, number)
        os.close(stream)
    os.chdir(job.folder)
    os.environ.clear()
    os.environ.update(job.environment)
    sys.argv = job.words
