"""What the Snakefile does before it declares any rule."""

import json
import os
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from codeferry.runtime.parallel import available_cores
from codeferry.runtime.progress import QUIET_JOBS, say
from codeferry.workflow.config import Config
from codeferry.workflow.launcher import shell_function, start_launcher
from codeferry.workflow.loading import MERGED_FROM, load_config
from codeferry.workflow.placeholders import refuse_placeholders_in
from codeferry.workflow.recovery import recover_after_kill
from codeferry.workflow.site.resources import Site
from codeferry.workflow.site.sandboxes import Sandboxes
from codeferry.workflow.site.slurm import adapt_slurm_executor
from codeferry.workflow.snakemake_api import Snakemake
from codeferry.workflow.stopping import stopping
from codeferry.workflow.wiring.common.models import check_files
from codeferry.workflow.wiring.corpus import Corpus

_ON_CLUSTER = "CODEFERRY_ON_CLUSTER"


@stopping()
def settings_or_exit(given: Mapping[str, Any], workflow: Any) -> Config:
    files = json.loads(os.environ.get(MERGED_FROM, "[]")) or Snakemake(workflow).config_files
    settings = load_config(given, list(map(Path, files)))
    refuse_placeholders_in(settings)
    _watch_run(workflow, settings)
    return settings


@stopping()
def exit_unless_found(workflow: Any, corpus: Corpus) -> None:
    """Snakemake would say only that some rule lacks an input."""
    if Snakemake(workflow).is_main_process:
        _ = corpus.local_files
        for model in corpus.config.stage_models().values():
            check_files(model)


def exit_unless_ready(workflow: Any, sandboxes: Sandboxes) -> None:
    """Before the first job: a run that will lack something stops now, and not hours later."""
    snakemake = Snakemake(workflow)
    jobs = snakemake.planned_jobs()
    languages = sorted({name for job in jobs if (name := job.params.get("sandboxed"))})
    problems = list(map(sandboxes.problem, languages))
    if not snakemake.deploys_conda:
        problems += [job.params.get("missing_library") for job in jobs]
    if snakemake.uses_slurm:
        problems += snakemake.executor.problems(job for job in jobs if not snakemake.is_local(job))
    if found := dict.fromkeys(filter(None, problems)):
        sys.exit("\n".join(f"codeferry: {problem}" for problem in found))
    for language in languages:
        say(f"Sandbox for {language}: {sandboxes.settings(language).sandbox}")


def speed_up_local_jobs(workflow: Any) -> None:
    """A cluster's job must run where it was sent, and Conda gives jobs another Python."""
    snakemake = Snakemake(workflow)
    if snakemake.runs_jobs_itself and not snakemake.deploys_conda:
        start_launcher()


def on_cluster(workflow: Any) -> bool:
    snakemake = Snakemake(workflow)
    if snakemake.is_main_process:
        # Jobs inherit the answer.
        os.environ[_ON_CLUSTER] = "yes" if snakemake.has_cluster_profile else ""
    return bool(os.environ.get(_ON_CLUSTER))


def spare_the_user_flags(workflow: Any) -> None:
    """Spares the user `--cores`, unless another workflow imports this one."""
    snakemake = Snakemake(workflow)
    if snakemake.is_main_process and not snakemake.is_imported:
        snakemake.use_cores_by_default(available_cores())


def _watch_run(workflow: Any, settings: Config) -> None:
    snakemake = Snakemake(workflow)
    if snakemake.is_main_process:
        site = Site(settings.cluster, on_cluster(workflow))
        recover_after_kill(snakemake, settings.results, site.on_cluster)
        adapt_slurm_executor(snakemake, site, settings.results / "journal")


def shell_prefix(workflow: Any, settings: Config) -> str:
    prefix = f"set -euo pipefail; {shell_function(Snakemake(workflow).deploys_conda)}; "
    prefix += f'[ -z "${{{QUIET_JOBS}:-}}" ] || exec >/dev/null; '
    for variable in ("CODEFERRY_CACHE", "MPLCONFIGDIR"):
        os.environ.setdefault(variable, str(settings.results.absolute() / ".cache"))
    return prefix.replace("{", "{{").replace("}", "}}")
