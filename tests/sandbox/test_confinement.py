"""What a program can see and take, in each sandbox. The programs are Python, for its reach."""

import socket
import subprocess
import sys
import time
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import pytest
from images import built_images
from support import ROOT, refusal, require

from codeferry.config.sandbox import SandboxSettings
from codeferry.languages import get_language
from codeferry.records import write_table
from codeferry.sandbox import Invocation, Job, Limit, Sandbox
from codeferry.sandbox.bubblewrap import bubblewrap_problem

pytestmark = pytest.mark.xdist_group("sandbox")

HOGS = {
    "loop": ("while True: pass", Limit.TIME),
    "sleep": ("import time; time.sleep(600)", Limit.TIME),
    "loop, deaf to SIGTERM": (
        "import signal; signal.signal(signal.SIGTERM, signal.SIG_IGN)\nwhile True: pass",
        Limit.TIME,
    ),
    "flood": ("while True: print('x' * 9999)", Limit.OUTPUT),
    "memory": ("import time; kept = b'x' * (300 << 20); time.sleep(600)", Limit.MEMORY),
    "forks": (
        "import os, time\nfor _ in range(100):\n    if not os.fork(): break\ntime.sleep(600)",
        Limit.PROCESSES,
    ),
}


@pytest.fixture(
    scope="module", params=["bubblewrap", pytest.param("apptainer", marks=pytest.mark.slow)]
)
def settings(request):
    if request.param == "apptainer":
        return SandboxSettings(sandbox="apptainer", images=built_images())
    require(not bubblewrap_problem(), "bubblewrap")
    return SandboxSettings(sandbox="bubblewrap")


@pytest.fixture(scope="module")
def python(settings):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("HF_TOKEN", "a secret")
        patch.setenv("APPTAINERENV_HF_TOKEN", "a secret")
        sandbox = Sandbox(get_language("python").toolchain(), settings)

        def run(program, seconds=20, megabytes=2000):
            step = Invocation(["python3", "-S", "program.py"], seconds, megabytes)
            return sandbox.run(Job({"program.py": program}, [step]))

        yield run
        sandbox.close()


@pytest.mark.parametrize(("program", "limit"), HOGS.values(), ids=HOGS)
def test_a_hog_fails_alone(python, program, limit):
    tight = {Limit.TIME: {"seconds": 0.3}, Limit.MEMORY: {"megabytes": 200}}
    assert python(program, **tight.get(limit, {})).limit is limit
    after = python("print('fine')")
    assert (after.exit_code, after.limit, after.stdout) == (0, None, "fine\n")


def test_a_warm_runtime_outlives_a_job_that_is_stopped_as_it_ends(settings):
    server = """import os, time
os.write(4, b"ready\\n")
while os.read(3, 99):
    print(os.getpid(), flush=True)
    with open("report", "w") as report:
        report.write("wrong")
    time.sleep(0.06)
    os.write(4, b"0\\n")"""
    step = Invocation(["false"], 20, 2000, server=["python3", "-Sc", server], request=["run"])
    with closing(Sandbox(get_language("python").toolchain(), settings)) as sandbox:
        results = [sandbox.run(Job({}, [step]), lambda _: False) for _ in range(5)]
    # On a busy machine, some may answer too late.
    assert len({result.stdout for result in results}) < len(results)


def test_a_warm_runtime_keeps_the_processes_that_it_started_with(settings):
    server = """import os, subprocess
own = subprocess.Popen(["sleep", "600"])
os.write(4, b"ready\\n")
while os.read(3, 99):
    os.write(4, b"0\\n" if own.poll() is None else b"1\\n")"""
    step = Invocation(["false"], 20, 2000, server=["python3", "-Sc", server], request=["run"])
    with closing(Sandbox(get_language("python").toolchain(), settings)) as sandbox:
        assert [sandbox.run(Job({}, [step])).exit_code for _ in range(3)] == [0, 0, 0]


def test_there_is_no_network(python):
    with socket.create_server(("127.0.0.1", 0)) as listener:
        address = listener.getsockname()
        result = python(f"import socket; socket.create_connection({address}, 2)")
    assert "ConnectionRefusedError" in result.stderr or "unreachable" in result.stderr


def test_the_users_files_are_hidden(python, tmp_path):
    (tmp_path / "results.txt").write_text("")
    # An image has a home folder of its own, with Debian's two files.
    at_home = [path for path in Path.home().glob(".*") if path.name not in (".bashrc", ".profile")]
    at_home = [path for path in at_home if not Path(sys.executable).resolve().is_relative_to(path)]
    private = [tmp_path / "results.txt", ROOT / "Snakefile", *at_home]
    result = python(f"import os; print(any(map(os.path.exists, {list(map(str, private))})))")
    assert result.stdout == "False\n"


def test_the_environment_is_hidden(python):
    result = python(
        "import glob, os\nprint(os.environ)\n"
        "for name in glob.glob('/proc/*/environ'):\n"
        "    try: print(open(name).read())\n"
        "    except OSError: pass"
    )
    assert "PATH" in result.stdout
    assert "a secret" not in result.stdout


def test_nothing_is_left_for_the_next_program(python):
    first = python(
        "import os, time\n"
        "for folder in ('.', '/tmp', '/dev/shm'): open(folder + '/left', 'w')\n"
        "if not os.fork(): os.setsid(); time.sleep(600)"
    )
    assert (first.exit_code, first.limit) == (0, None)
    second = python(
        "import glob\n"
        "print([f for folder in ('.', '/tmp', '/dev/shm') for f in glob.glob(folder + '/left')],"
        " sum('program.py' in open(name).read() for name in glob.glob('/proc/[0-9]*/cmdline')))"
    )
    assert second.stdout == "[] 1\n"


def test_the_driver_cannot_be_changed(python):
    result = python("import os; open(os.environ['CODEFERRY_LANGUAGE'] + '/added', 'w')")
    assert "Read-only file system" in result.stderr


def test_a_toolchain_may_lie_in_a_temporary_folder(tmp_path):
    require(not bubblewrap_problem(), "bubblewrap")
    (tmp_path / "library").write_text("found")
    toolchain = replace(get_language("python").toolchain(), host_paths=[tmp_path])
    program = f"print(open('{tmp_path}/library').read()); open('{tmp_path.parent}/left', 'w')"
    with closing(Sandbox(toolchain, SandboxSettings(sandbox="bubblewrap"))) as sandbox:
        result = sandbox.run(Job({}, [Invocation(["python3", "-Sc", program], 20, 2000)]))
    assert result.stdout == "found\n" and "Read-only file system" in result.stderr


def test_a_program_from_conda_finds_its_environment_and_not_the_settings_there(tmp_path):
    require(not bubblewrap_problem(), "bubblewrap")
    for folder in ("bin", "conda-meta", "x86_64-conda-linux-gnu"):
        (tmp_path / folder).mkdir()
    (tmp_path / ".condarc").write_text("private")
    (tmp_path / "x86_64-conda-linux-gnu/header").write_text("found")
    (tool := tmp_path / "bin/tool").write_text(
        '#!/bin/sh\ncd "$CONDA_PREFIX"; cat */header .condarc'
    )
    tool.chmod(0o755)
    toolchain = replace(get_language("python").toolchain(), host_programs={"tool": tool})
    with closing(Sandbox(toolchain, SandboxSettings(sandbox="bubblewrap"))) as sandbox:
        assert sandbox.run(Job({}, [Invocation(["tool"], 20, 2000)])).stdout == "found"


def test_a_killed_command_leaves_no_program_running(settings, tmp_path):
    marker = tmp_path.name[-12:]
    program = (
        f"import ctypes; ctypes.CDLL(None).prctl(15, {marker.encode()}, 0, 0, 0)\nwhile True: pass"
    )
    write_table(tmp_path / "in.jsonl", [{"language": "python", "program": program}])
    command = [sys.executable, "-m", "codeferry", "execute", "in.jsonl", "-o", "out.jsonl"]
    command += ["--timeout=100", f"--sandbox={settings.sandbox}", f"--images={settings.images}"]
    with subprocess.Popen(command, cwd=tmp_path) as process:
        started = _eventually(lambda: _is_running(marker))
        process.kill()
    assert started
    assert _eventually(lambda: not _is_running(marker))


@pytest.mark.parametrize(
    ("sandbox", "advice"),
    [("bubblewrap", "apt install bubblewrap"), ("apptainer", "not installed"), ("none", "lua5.4")],
)
def test_what_is_missing_is_an_error_and_no_failed_test(tmp_path, sandbox, advice):
    write_table(tmp_path / "in.jsonl", [{"language": "lua", "program": ""}])
    arguments = ("execute", "in.jsonl", "-o", "out.jsonl", "--sandbox", sandbox)
    assert advice in refusal(*arguments, cwd=tmp_path, env={"PATH": str(tmp_path)})
    assert not (tmp_path / "out.jsonl").exists()


def _is_running(name):
    for file in Path("/proc").glob("[0-9]*/comm"):
        try:
            if file.read_text().strip() == name:
                return True
        except OSError:
            continue
    return False


def _eventually(holds):
    deadline = time.monotonic() + 90
    while not (held := holds()) and time.monotonic() < deadline:
        time.sleep(0.1)
    return held
