"""One toolchain's containers: as many as there are threads that want one."""

import os
import shutil
import tempfile
import weakref
from collections import deque
from contextlib import closing, suppress
from pathlib import Path

from codeferry.config.sandbox import SandboxSettings
from codeferry.errors import UserError
from codeferry.records import checksum, digest
from codeferry.sandbox.backends import Toolchain, choose_backend
from codeferry.sandbox.connection import Connection, RunnerLost, Watcher
from codeferry.sandbox.jobs import Invocation, Job, Termination


class Sandbox:
    def __init__(self, toolchain: Toolchain, settings: SandboxSettings) -> None:
        self._toolchain = toolchain
        self._backend = choose_backend(toolchain, settings)
        self._temporary = Path(tempfile.mkdtemp(prefix="codeferry-"))
        self._remove_temporary = weakref.finalize(self, _remove, self._temporary, os.getpid())
        self._idle: deque[Connection] = deque()
        self.kind = self._backend.name
        self.fingerprint = self._fingerprint()
        self.prepared = self._prepare()

    def run(self, job: Job, watcher: Watcher | None = None) -> Termination:
        """May be called from many threads."""
        try:
            connection = self._idle.pop()
        except IndexError:
            connection = self._connect()
        try:
            result = connection.run(job, watcher)
        except RunnerLost:
            # A first crash may be caused by the job before, or by the kernel's out-of-memory
            # killer, so try again.
            connection = self._connect()
            result = connection.run(job, watcher)
        self._idle.append(connection)
        return result

    def close(self) -> None:
        while self._idle:
            self._idle.pop().close()
        self._remove_temporary()

    def _connect(self) -> Connection:
        return Connection(self._backend, self._toolchain, self.prepared)

    def _fingerprint(self) -> str:
        """Changes with the language's files, its image or its programs."""
        files = sorted(path for path in self._toolchain.folder.iterdir() if path.is_file())
        origins = [(str(p), p.stat().st_size, p.stat().st_mtime) for p in self._backend.origins]
        return digest(self.kind, origins, list(map(checksum, files)))

    def _prepare(self) -> Path:
        """Builds what all jobs share, such as a compiled driver. To jobs it is read-only."""
        if not self._toolchain.prepare:
            return self._temporary
        cache = Path(os.environ.get("CODEFERRY_CACHE") or self._temporary).resolve()
        prepared = cache / f"{self._toolchain.name}-{self.fingerprint}"
        if prepared.exists():
            return prepared
        cache.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=cache) as work:
            (draft := Path(work) / "draft").mkdir()
            step = Invocation(["sh", "-ec", self._toolchain.prepare], seconds=600, megabytes=8192)
            with closing(Connection(self._backend, self._toolchain, draft, preparing=True)) as box:
                result = box.run(Job({}, [step]))
            if result.exit_code or result.limit:
                raise UserError(
                    f"the {self._toolchain.name} toolchain does not work ({self.kind}): "
                    f"{result.stderr or result.stdout or result.limit}\n"
                    f"To install it: {self._toolchain.how_to_install}"
                )
            with suppress(OSError):  # Another process got there first.
                draft.rename(prepared)
        return prepared


def _remove(folder: Path, owner: int) -> None:
    """A fork that ends must leave the folder to the process that made it."""
    if os.getpid() == owner:
        shutil.rmtree(folder, ignore_errors=True)
