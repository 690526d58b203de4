"""What `codeferry` is in a rule's shell line. `cli/launcher/` has both ends of the quick way."""

import atexit
import os
import shlex
import shutil
import socket
import subprocess
import sys
import tempfile
from pathlib import Path

from codeferry.records.source_code import PACKAGE, pass_on_parsed_code

_ADDRESS = "CODEFERRY_LAUNCHER"
_PROGRAM = str(PACKAGE / "__main__.py")
PLAIN_COMMAND = (sys.executable, "-P", _PROGRAM)


def shell_function(in_conda: bool) -> str:
    """It is this very package, whichever environment runs it."""
    plain = shlex.join(["python" if in_conda else sys.executable, "-P", _PROGRAM]) + ' "$@"'
    client = shlex.join([sys.executable, "-IS", str(PACKAGE / "cli/launcher/client.py")])
    # A run inside a job, which may be a cluster's, must not hand its own jobs over.
    forked = f'{_ADDRESS}= {client} "${_ADDRESS}" {shlex.quote(_PROGRAM)} "$@"'
    body = plain if in_conda else f'if [ -n "${{{_ADDRESS}:-}}" ]; then {forked}; else {plain}; fi'
    return f"codeferry() {{ {body}; }}"


def start_launcher() -> None:
    """For the jobs that this process runs from now on. It ends when this process does."""
    pass_on_parsed_code()
    folder = tempfile.mkdtemp(prefix="codeferry-")  # No other user may enter it.
    with socket.socket(socket.AF_UNIX) as listener:
        try:
            listener.bind(address := str(Path(folder, "launcher")))
        except OSError:  # The path is too long for a socket, or its file system has none.
            shutil.rmtree(folder)
            return
        listener.listen(socket.SOMAXCONN)
        command = [*PLAIN_COMMAND, "launch-jobs", str(listener.fileno())]
        server = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.DEVNULL, pass_fds=[listener.fileno()]
        )
    atexit.register(server.communicate)
    os.environ[_ADDRESS] = address
