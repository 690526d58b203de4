"""Each use of Snakemake's private parts, in a small workflow run by the installed Snakemake."""

import json
import os
import re
import signal
import subprocess
import time
from contextlib import contextmanager

import pytest
from support import ROOT, run

from codeferry.workflow.snakemake_api import parse_config, snakemake_main

START = """
import json
from pathlib import Path
from codeferry.workflow.recovery import recover_after_kill
from codeferry.workflow.snakemake_api import Snakemake

api = Snakemake(workflow)

def note(**facts):
    with open("facts.jsonl", "a") as file:
        print(json.dumps(facts, default=str), file=file)
"""
FACTS = """
api.use_cores_by_default(3)
note(main=api.is_main_process, imported=api.is_imported, configs=api.config_files)
note(cluster=api.has_cluster_profile, conda=api.deploys_conda)
api.before_planning(lambda: note(runs=api.will_run_jobs, targets=sorted(api.targets)))

onstart:
    note(jobs={job.params.name: [api.is_local(job), job.threads] for job in api.planned_jobs()})
    note(slurm=api.uses_slurm and api.executor.executor_settings.status_command)
    note(itself=api.runs_jobs_itself)
    raise SystemExit(0)

rule last:
    localrule: True
    input: "first"
    output: "last"
    params: name="last"
    shell: "touch {output}"

rule first:
    output: "first"
    params: name="first"
    threads: 8
    shell: "touch {output}"
"""
WAITING = """
recover_after_kill(api, Path("results"), on_cluster=False)

rule wait:
    output: "results/half-written"
    shell: "touch {output}; until [ -e go ]; do sleep 0.1; done; echo whole >{output}"
"""
IMPORTER = "module ours:\n    snakefile: 'Snakefile'\nuse rule * from ours\n"


def facts(folder, *options):
    (folder / "Snakefile").write_text(START + FACTS)
    (folder / "importer.smk").write_text(IMPORTER)
    run("snakemake", *options, cwd=folder)
    lines = (folder / "facts.jsonl").read_text().splitlines()
    return {name: value for line in lines for name, value in json.loads(line).items()}


def test_what_a_plain_run_knows(tmp_path):
    (tmp_path / "own.yaml").write_text("a: 1")
    assert facts(tmp_path, "--configfile", tmp_path / "own.yaml") == {
        "main": True,
        "imported": False,
        "configs": [str(tmp_path / "own.yaml")],
        "cluster": False,
        "conda": False,
        "runs": True,
        "targets": [],
        "jobs": {"first": [True, 3], "last": [True, 1]},
        "slurm": False,
        "itself": True,
    }


def test_the_targets_are_those_of_the_command_line(tmp_path):
    assert facts(tmp_path, "first", "--dry-run")["targets"] == ["first"]


def test_what_a_dry_run_of_a_module_knows(tmp_path):
    known = facts(tmp_path, "--dry-run", "-s", "importer.smk", "--deployment-method", "conda")
    assert (known["imported"], known["conda"], known["runs"]) == (True, True, False)


def test_what_a_run_with_the_cluster_profile_knows(tmp_path, monkeypatch):
    for name in ("sacct", "sacctmgr", "sbatch", "scontrol", "sinfo", "squeue"):
        (tmp_path / name).write_text("#!/bin/sh\n")
        (tmp_path / name).chmod(0o755)
    monkeypatch.setenv("PATH", f"{tmp_path}{os.pathsep}{os.environ['PATH']}")
    known = facts(tmp_path, "--profile", ROOT / "slurm")
    assert (known["cluster"], known["slurm"], known["jobs"]["first"]) == (
        True,
        "squeue",
        [False, 8],
    )
    assert not known["itself"]


def test_a_cluster_job_is_not_the_main_process(tmp_path):
    assert not facts(tmp_path, "--mode", "remote", "--dry-run")["main"]


@contextmanager
def waiting(folder, *options):
    """A run whose one job has begun to write. It is killed at the end of the block."""
    (folder / "Snakefile").write_text(START + WAITING)
    (folder / "importer.smk").write_text(IMPORTER)
    command = ["snakemake", "--cores=1", *options]
    with subprocess.Popen(command, cwd=folder, start_new_session=True) as process:
        try:
            while not any(folder.glob(".snakemake/incomplete/*")) or not any(
                folder.glob("results/*")
            ):
                assert process.poll() is None
                time.sleep(0.1)
            yield
        finally:
            os.killpg(process.pid, signal.SIGKILL)


def test_a_killed_run_goes_on_without_flags(tmp_path):
    with waiting(tmp_path):
        pass
    (tmp_path / "go").touch()
    assert "was killed" in run("snakemake", "--cores=1", cwd=tmp_path).stderr
    assert (tmp_path / "results/half-written").read_text() == "whole\n"


@pytest.mark.parametrize("option", ["--dry-run", "--cores=1"])
def test_the_locks_of_a_live_workflow_that_imports_ours_are_left_alone(tmp_path, option):
    with waiting(tmp_path, "--snakefile=importer.smk", "wait"):
        second = run("snakemake", option, cwd=tmp_path, check=False, timeout=120)
        assert "cannot be locked" in second.stdout + second.stderr
        assert any(tmp_path.glob(".snakemake/locks/*"))


def test_single_settings_are_read_as_snakemake_reads_them():
    assert parse_config(["seed=1", "languages=[lua]"]) == {"seed": 1, "languages": ["lua"]}
    with pytest.raises(ValueError, match="name=value"):
        parse_config(["seed"])


def test_its_command_can_be_called_in_our_process(monkeypatch, capsys):
    monkeypatch.setattr("sys.argv", ["snakemake", "--version"])
    with pytest.raises(SystemExit):
        snakemake_main()()
    assert re.fullmatch(r"9\.[\d.]+\n", capsys.readouterr().out)


def test_no_other_module_reaches_into_snakemake():
    private = re.compile(
        r"^\s*(from|import) snakemake\b(?!\.utils import min_version)|[ (]workflow\.\w+[.(]", re.M
    )
    sources = [*ROOT.glob("scripts/**/*.py"), *ROOT.glob("rules/*.smk"), ROOT / "Snakefile"]
    assert [file.name for file in sources if private.search(file.read_text())] == [
        "snakemake_api.py"
    ]
