"""`client.py SOCKET PROGRAM ARGUMENT...` has the server run a job, and ends as the job does.

It runs by its path and imports only what is built into Python, since its start is each job's.
"""

import _signal  # pyright: ignore[reportMissingImports]
import _socket
import marshal
import os
import sys


def hand_over(address: str, words: list[str]) -> _socket.socket | None:
    """The connection on which the job's ending will come. None if no server has taken the job."""
    streams = b"".join(number.to_bytes(4, sys.byteorder) for number in (0, 1, 2))
    server = _socket.socket(_socket.AF_UNIX)
    try:
        server.connect(address)
        server.sendmsg([b"."], [(_socket.SOL_SOCKET, _socket.SCM_RIGHTS, streams)])
        server.sendall(marshal.dumps((words, os.getcwd(), dict(os.environ))))  # noqa: PTH109
        return server if server.recv(1) else None
    except OSError:
        return None
    except KeyboardInterrupt:
        sys.exit(130)


def main(address: str, *words: str) -> None:
    if not (server := hand_over(address, list(words))):
        os.execv(sys.executable, [sys.executable, "-P", *words])
    # Ctrl-C reaches the job too, which must have cleaned up before Snakemake hears of its end.
    _signal.signal(_signal.SIGINT, _signal.SIG_IGN)
    if not (ending := server.recv(16)):
        sys.exit("codeferry: the process that watched this job was killed.")
    if (status := int(ending)) < 0:
        print(f"codeferry: the job was ended: {_signal.strsignal(-status)}.", file=sys.stderr)
    sys.exit(status if status >= 0 else 128 - status)


if __name__ == "__main__":
    main(*sys.argv[1:])
