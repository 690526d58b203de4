"""A job that the launcher forks must be as good as a process of its own."""

import json
import os
import signal
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

import psutil
import pytest
from support import ROOT, run

from codeferry.workflow.launcher import shell_function

# Stands where Snakemake does: it starts the launcher, and runs a rule's shell line.
RUN = """
import signal, subprocess, sys
from codeferry.workflow.launcher import shell_function, start_launcher
signal.signal(signal.SIGINT, lambda *_: None)
start_launcher()
sys.exit(subprocess.run(["bash", "-c", f"{shell_function(False)}; {sys.argv[1]}"]).returncode)
"""
# A command that can be held up, since a language's hooks run in the job.
HOOKS = """
import json, os, time
try:
    with open("draft", "w") as file:
        json.dump({"pid": os.getpid(), "mark": os.environ.get("MARK")}, file)
    os.rename("draft", "started")
    while os.environ.get("WAIT"):
        time.sleep(0.02)
finally:
    time.sleep(0.2)
    open("cleaned", "w").close()
raise SystemExit(7)
"""
JOB = "codeferry conform --language ../held"


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "held").mkdir()
    (tmp_path / "held/language.yaml").write_text("extends: lua\ntitle: Held\naliases: []\n")
    (tmp_path / "held/hooks.py").write_text(HOOKS)
    (tmp_path / "work").mkdir()
    return tmp_path / "work"


def shell(line, **options):
    return run(sys.executable, "-c", RUN, line, check=False, **options)


@contextmanager
def held_job(folder):
    """The run, and the process that does its job."""
    line = f"trap : INT; export WAIT=1; {JOB}; echo $? $(ls cleaned) >ending"
    with subprocess.Popen(
        [sys.executable, "-c", RUN, line], cwd=folder, start_new_session=True
    ) as whole:
        try:
            while not (folder / "started").exists():
                assert whole.poll() is None
                time.sleep(0.02)
            yield whole, psutil.Process(json.loads((folder / "started").read_text())["pid"])
            whole.wait(60)
        except BaseException:
            os.killpg(whole.pid, signal.SIGKILL)
            raise


def test_a_job_has_its_own_folder_variables_and_exit_code(folder):
    done = shell(f"cd work; MARK=1 {JOB}; mv started first; {JOB}", cwd=folder.parent)
    assert done.returncode == 7
    marks = [json.loads((folder / name).read_text())["mark"] for name in ("first", "started")]
    assert marks == ["1", None]


def test_a_job_writes_to_its_own_streams(tmp_path):
    done = shell("codeferry --version >out; codeferry shrad 2>errors", cwd=tmp_path)
    assert (done.returncode, done.stdout, done.stderr) == (1, "", "")
    assert (tmp_path / "out").read_text()[0].isdigit()
    assert "unknown command 'shrad'" in (tmp_path / "errors").read_text()


def test_ctrl_c_lets_a_job_clean_up_before_its_rule_ends(folder):
    with held_job(folder) as (whole, job):
        assert "launch-jobs" in job.cmdline()
        os.killpg(whole.pid, signal.SIGINT)
    assert (folder / "ending").read_text() == "130 cleaned\n"


def test_a_job_that_is_killed_for_its_memory_fails_its_rule(folder):
    with held_job(folder) as (_, job):
        job.kill()
    assert (folder / "ending").read_text() == "137\n"


def test_a_job_ends_with_the_command_that_stands_for_it(folder):
    with held_job(folder) as (whole, job):
        below = psutil.Process(whole.pid).children(recursive=True)
        [client] = [each for each in below if "-IS" in each.cmdline()]
        client.kill()
        job.wait(60)
    assert (folder / "ending").read_text() == "137\n"


def test_only_the_user_can_hand_over_jobs_and_nothing_is_left():
    done = shell('stat -c "%a %n" "$(dirname "$CODEFERRY_LAUNCHER")"')
    mode, path = done.stdout.split()
    assert mode == "700"
    assert not Path(path).exists()


def test_without_a_server_a_job_runs_plainly(folder):
    environment = os.environ | {"CODEFERRY_LAUNCHER": str(folder / "gone")}
    line = f"{shell_function(False)}; {JOB}"
    assert run("bash", "-c", line, cwd=folder, env=environment, check=False).returncode == 7


def test_a_temporary_folder_may_be_too_deep_for_a_socket(folder):
    (deep := folder / ("deep" * 30)).mkdir()
    assert shell(JOB, cwd=folder, env=os.environ | {"TMPDIR": str(deep)}).returncode == 7
    assert not any(deep.iterdir())


def test_importing_every_command_leaves_a_process_fit_to_fork():
    """No thread, no GPU library, and nothing that depends on the job's own variables."""
    code = """
import os, sys, tempfile
from types import SimpleNamespace
from codeferry.cli.launcher import server
from codeferry.stages.catalogue import all_commands
os.environ.update(server._NO_THREADS)
for name in all_commands("codeferry.cli", "codeferry.workflow"):
    server.loaded(name)
    server._import_for(SimpleNamespace(words=["", name]))
libraries = {"torch", "vllm", "transformers", "huggingface_hub"} & set(sys.modules)
print(len(os.listdir("/proc/self/task")), libraries, tempfile.tempdir)
"""
    assert run(sys.executable, "-c", code, cwd=ROOT).stdout == "1 set() None\n"
