"""The two ways to run a step: as a new process, or by asking a warm runtime."""

from __future__ import annotations

import contextlib
import fcntl
import functools
import os
import select
import shutil
import signal
import sys
from collections.abc import Sequence
from typing import NamedTuple

import processes

_SERVER_START_SECONDS = 600


class Exit(NamedTuple):
    code: int
    peak_bytes: int = 0


class ServerLost(Exception):
    """A warm runtime died, or never came up."""


@functools.cache
def _locate(names: str) -> str:
    if names == "python3":
        return sys.executable
    found = (name if "/" in name else shutil.which(name) for name in names.split("|"))
    return next(filter(None, found), names)


def _spawn(command: Sequence[str], descriptors: Sequence[int]) -> int:
    """Starts `command` with `descriptors` as its 1, 2, ... and nothing to read."""
    program = _locate(command[0])
    actions: list[tuple] = [(os.POSIX_SPAWN_OPEN, 0, os.devnull, os.O_RDONLY, 0)]
    actions += [(os.POSIX_SPAWN_DUP2, source, n) for n, source in enumerate(descriptors, 1)]
    return os.posix_spawn(
        program,
        [program, *command[1:]],
        os.environb,
        file_actions=actions,
        setpgroup=0,  # Conda's builds of Python have no `setsid` here.
        setsigmask=(),
        setsigdef=(signal.SIGPIPE,),
    )


def out_of_the_way(descriptor: int) -> int:
    """Moves a descriptor above the numbers that `_spawn` assigns."""
    moved = fcntl.fcntl(descriptor, fcntl.F_DUPFD_CLOEXEC, 10)
    os.close(descriptor)
    return moved


class Child:
    def __init__(self, command: Sequence[str], streams: Sequence[int]) -> None:
        self.pid = _spawn(command, streams)

    def wait(self, seconds: float) -> Exit | None:
        signal.sigtimedwait([signal.SIGCHLD], seconds)
        pid, status, usage = os.wait4(self.pid, os.WNOHANG)
        return Exit(os.waitstatus_to_exitcode(status), usage.ru_maxrss << 10) if pid else None


class Server:
    """A warm runtime. It shares the steps' working folder, standard output and standard error.

    It writes `ready` on descriptor 4. Then, for each line on descriptor 3 (a command's words,
    between tabs), it does what that command would and writes `EXIT_CODE [PEAK_KILOBYTES]` on 4.
    """

    def __init__(self, command: Sequence[str], streams: Sequence[int]) -> None:
        its_requests, self._requests = map(out_of_the_way, os.pipe())
        self._replies, its_replies = map(out_of_the_way, os.pipe())
        self.pid = _spawn(command, [*streams, its_requests, its_replies])
        os.close(its_requests)
        os.close(its_replies)

    def await_start(self) -> None:
        if self._reply(_SERVER_START_SECONDS) != [b"ready"]:
            raise ServerLost
        # A fork starts at its parent's size: the least peak, where a runtime reports none.
        process = processes.read(self.pid)
        self._resident_bytes = process.resident_bytes if process else 0
        # What it has started by now is a part of it, and must outlive each job.
        self.pids = [self.pid, *(p.pid for p in processes.descendants() if p.parent == self.pid)]

    def ask(self, command: Sequence[str]) -> None:
        # Anything to read by now is the end of the pipe, or was not written by the runtime.
        if self._reply(0) is not None:
            raise ServerLost
        os.write(self._requests, "\t".join(command).encode() + b"\n")

    def wait(self, seconds: float) -> Exit | None:
        if (words := self._reply(seconds)) is None:
            return None
        try:
            return Exit(int(words[0]), int(words[1]) << 10 if words[1:] else self._resident_bytes)
        except (ValueError, IndexError):
            raise ServerLost from None

    def _reply(self, seconds: float) -> list[bytes] | None:
        line = b""
        while not line.endswith(b"\n"):
            if not select.select([self._replies], [], [], 5 if line else seconds)[0]:
                return [] if line else None
            if not (more := os.read(self._replies, 256)):
                return []
            line += more
        return line.split()

    def close(self) -> None:
        os.close(self._requests)
        os.close(self._replies)
        with contextlib.suppress(ChildProcessError):
            if os.waitpid(self.pid, os.WNOHANG) == (0, 0):
                os.kill(self.pid, signal.SIGKILL)
                os.waitpid(self.pid, 0)
