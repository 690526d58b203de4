"""The first process of a sandbox. It reads jobs and writes results, a line of JSON each.

This folder runs on whatever Python an image has: 3.9 or later, and the standard library alone.
"""

from __future__ import annotations

import contextlib
import ctypes
import fcntl
import json
import os
import resource
import select
import signal
import stat
import subprocess
import sys
import time
from typing import Any

import processes
from launch import Child, Exit, Server, ServerLost, out_of_the_way
from watchdog import MAX_REPORT_BYTES, REPORT, TICK_SECONDS, Watchdog, report_size

Message = dict[str, Any]

_KEPT_OUTPUT_BYTES = 16 << 10
_PR_SET_DUMPABLE, _PR_SET_CHILD_SUBREAPER = 4, 36
_MFD_CLOEXEC = 1
_LIBC = ctypes.CDLL(None)


class Runner:
    def __init__(self, scratch: str, writable: list[str]) -> None:
        self._scratch = scratch
        self._writable = writable
        self._streams = [_capture("stdout"), _capture("stderr")]
        self._servers: dict[tuple[str, ...], Server] = {}
        self._wipe()

    def run(self, job: Message) -> Message:
        try:
            result = self._attempt(job, warm=True)
        except ServerLost:
            # A job that killed the warm runtime runs again without it, which gives the right
            # verdict.
            self._end_servers()
            self._wipe()
            result = self._attempt(job, warm=False)
        self._wipe()
        return result

    def _attempt(self, job: Message, warm: bool) -> Message:
        for name, text in job["files"].items():
            with open(name, "wb") as file:
                file.write(text.encode(errors="replace"))
        result: Message = {}
        for index, step in enumerate(job["steps"]):
            result = {"step": index, **self._run_step(step, warm, job["watched"])}
            if result["exit_code"] or result["limit"]:
                break
        stdout, stderr = (_text(os.pread(s, _KEPT_OUTPUT_BYTES, 0)) for s in self._streams)
        return {**result, "stdout": stdout, "stderr": stderr, "report": _read_report()}

    def _run_step(self, step: Message, warm: bool, watched: bool) -> Message:
        server = self._server(step["server"]) if warm and step["server"] else None
        for stream in self._streams:
            os.ftruncate(stream, 0)
        spared = [pid for each in self._servers.values() for pid in each.pids]
        watchdog = Watchdog(step, self._streams, spared)
        started = time.monotonic()
        if server:
            server.ask(step["request"])
        try:
            running = server or Child(step["command"], self._streams)
        except OSError as error:
            os.write(self._streams[1], f"{step['command'][0]}: {error.strerror}\n".encode())
            return {"exit_code": 127, "limit": None, "seconds": 0, "peak_bytes": 0}
        ended, limit = _supervise(running, watchdog, watched)
        seconds = time.monotonic() - started
        if limit == "processes":
            self._end_servers()
        else:
            # A runtime that forks answers once its fork has ended, and one that the host stopped
            # may be about to finish. Any other is stuck.
            forked = processes.kill_descendants(spared)
            patience = 1 if forked else 0.1 if limit == "stopped" else 0
            if server and not ended and not server.wait(patience):
                self._end_servers()
        ended = ended or Exit(-signal.SIGKILL)
        watchdog.peak_bytes = max(watchdog.peak_bytes, ended.peak_bytes)
        return {
            "exit_code": ended.code,
            "limit": limit or watchdog.check_sizes(),
            "seconds": seconds,
            "peak_bytes": watchdog.peak_bytes,
        }

    def _server(self, command: list[str]) -> Server:
        key = tuple(command)
        if key not in self._servers:
            self._servers[key] = Server(command, self._streams)
            try:
                self._servers[key].await_start()
            except ServerLost:
                said = _text(os.pread(self._streams[1], _KEPT_OUTPUT_BYTES, 0))
                sys.exit(f"the warm runtime did not start: {said}")
        return self._servers[key]

    def _end_servers(self) -> None:
        while self._servers:
            self._servers.popitem()[1].close()
        processes.kill_descendants()

    def _wipe(self) -> None:
        """Empties every writable folder. The scratch folder stays, as runtimes have it open."""
        with contextlib.suppress(OSError):
            os.chmod(self._scratch, 0o700)
        for folder in [self._scratch, *self._writable]:
            with contextlib.suppress(FileNotFoundError, NotADirectoryError):
                for entry in list(os.scandir(folder)):
                    if entry.path != self._scratch and not os.path.ismount(entry.path):
                        _remove(entry)
        if not (os.path.isdir(self._scratch) and os.path.samefile(self._scratch, "/proc/self/cwd")):
            self._end_servers()
            subprocess.run(["rm", "-rf", self._scratch], check=True)
            os.mkdir(self._scratch)
            os.chdir(self._scratch)


def _supervise(
    running: Child | Server, watchdog: Watchdog, watched: bool
) -> tuple[Exit | None, str | None]:
    shown = 0
    while not (ended := running.wait(TICK_SECONDS)):
        if limit := watchdog.look():
            return None, limit
        if select.select([sys.stdin], [], [], 0)[0]:
            raise EOFError  # The host sends nothing during a job, so it has gone.
        if watched and report_size() > shown:
            shown = report_size()
            _send({"so_far": _read_report()})
            if not _receive():
                return None, "stopped"
    return ended, None


def _remove(entry: os.DirEntry[str]) -> None:
    if entry.is_dir(follow_symlinks=False):
        # Unlike shutil, these cope with any depth and with folders made unreadable.
        if subprocess.run(["rm", "-rf", entry.path], stderr=subprocess.DEVNULL).returncode:
            subprocess.run(["chmod", "-R", "u+rwx", entry.path])
            subprocess.run(["rm", "-rf", entry.path], check=True)
    else:
        os.unlink(entry.path)


def _capture(name: str) -> int:
    # Conda's builds of Python have no `os.memfd_create`.
    descriptor = out_of_the_way(_LIBC.memfd_create(name.encode(), _MFD_CLOEXEC))
    fcntl.fcntl(descriptor, fcntl.F_SETFL, os.O_APPEND)
    return descriptor


def _read_report() -> str:
    with contextlib.suppress(OSError):
        if stat.S_ISREG(os.lstat(REPORT).st_mode):
            with open(REPORT, "rb") as file:
                return _text(file.read(min(report_size(), MAX_REPORT_BYTES)))
    return ""


def _text(data: bytes) -> str:
    return data.decode(errors="replace")


def _send(message: Message) -> None:
    sys.stdout.write(json.dumps(message) + "\n")
    sys.stdout.flush()


def _receive() -> Any:
    if not (line := sys.stdin.readline().strip()):
        raise EOFError
    return json.loads(line)


def _protect_self(max_file_bytes: int) -> None:
    _LIBC.prctl(_PR_SET_DUMPABLE, 0, 0, 0, 0)  # Jobs cannot open our pipes through /proc.
    _LIBC.prctl(_PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0)
    # The first process of a namespace gets only those signals from inside that it handles.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGCHLD])
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    _, allowed = resource.getrlimit(resource.RLIMIT_FSIZE)
    if allowed == resource.RLIM_INFINITY or allowed > max_file_bytes:
        resource.setrlimit(resource.RLIMIT_FSIZE, (max_file_bytes, max_file_bytes))


def main() -> None:
    setup = _receive()
    os.environ.clear()
    os.environ.update(setup["environment"])
    _protect_self(setup["max_file_bytes"])
    runner = Runner(setup["scratch"], setup["writable"])
    _send({"ready": True})
    try:
        while True:
            _send(runner.run(_receive()))
    except (EOFError, BrokenPipeError):
        pass
    finally:
        processes.kill_descendants()
