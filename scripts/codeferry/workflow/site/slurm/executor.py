"""The SLURM plugin's executor, changed where it would hang, waste GPUs or lose the cluster.

The plugin still submits and cancels jobs, and its flags and resources work as it documents them.
"""

import os
import re
import subprocess
from collections import Counter
from collections.abc import AsyncIterator, Generator, Iterable, Iterator
from pathlib import Path
from typing import Any

from snakemake_executor_plugin_slurm import Executor
from snakemake_interface_executor_plugins.executors.base import SubmittedJobInfo

from codeferry.runtime.progress import say, warn
from codeferry.workflow import snakemake_api
from codeferry.workflow.launcher import PLAIN_COMMAND
from codeferry.workflow.site.resources import Site
from codeferry.workflow.site.slurm import endings, retries
from codeferry.workflow.site.slurm.check import cluster_problems
from codeferry.workflow.site.slurm.queries import JobStatus, accounted_jobs, queued_jobs
from codeferry.workflow.site.slurm.requests import Request

_GPU_RESOURCES = ("gpu", "gpu_model", "gres", "cpus_per_task", "slurm_partition", "slurm_account")
# The accounting database may lag behind the controller.
_LOOKS_FOR_A_LOST_JOB = 5
# Reasons for waiting that do not pass by themselves.
_ENDLESS_WAIT = re.compile(r"PerJob|PerNode|Partition(Time|Node|Config)|BadConstraints|Invalid")


class SlurmExecutor(Executor):
    _site: Site
    _journal: Path

    @classmethod
    def for_run(cls, site: Site, journal: Path) -> type:
        """Snakemake makes the executor itself, from a class, and gives it nothing of ours."""
        return type(cls.__name__, (cls,), {"_site": site, "_journal": journal})

    def __init__(self, workflow: Any, logger: Any) -> None:
        self._longest_pause = snakemake_api.Snakemake(workflow).seconds_between_status_checks
        self._requests: dict[Any, Request] = {}
        self._saved: dict[Any, retries.SavedWork] = {}
        self._times_missed: Counter[str] = Counter()
        self._reasons_said: set[str] = set()
        super().__init__(workflow, logger)

    def problems(self, jobs: Iterable[Any]) -> Iterator[str]:
        """Why some of these jobs could not run."""
        if self._site.cluster.check:
            requests = map(_stated_request, jobs)
            yield from cluster_problems(requests, self.executor_settings, self._longest_pause)

    def warn_on_jobcontext(self, done: Any = None) -> None:
        """Inside a job the plugin removes all of SLURM's variables, but this one must stay."""
        settings_file = os.environ.get("SLURM_CONF")
        super().warn_on_jobcontext(done)
        if settings_file:
            os.environ["SLURM_CONF"] = settings_file

    def additional_general_args(self) -> Any:
        """A job runs its rule itself. The plugin would start `srun` for it, without SLURM_CONF."""
        return super().additional_general_args() if self.array_jobs else ""

    def run_jobs(self, jobs: list[Any]) -> None:
        for job in jobs:
            self._ask_for(job, self._requests.get(job) or _stated_request(job))
            self._saved.setdefault(job, self._saved_work(job))
            # The plugin leaves this out, and no console would know that the job exists.
            self.run_job_pre(job)
        super().run_jobs(jobs)

    def run_job(self, job: Any) -> None:
        """The plugin calls this in a thread, where an exception would leave the run waiting."""
        try:
            if self._requests[job].gpus and _has_all_replies(job):
                say(f"The journal has every reply for {job.output[0]}, so that job needs no GPU.")
                self._ask_for(job, self._without_gpus(self._requests[job]))
            super().run_job(job)
        except Exception as error:
            self.report_job_error(SubmittedJobInfo(job), f"It could not be submitted: {error} ")

    def get_account_arg(self, job: Any) -> Generator[str]:
        """The plugin's own check of an account fails on a cluster that keeps no accounts."""
        yield self._requests[job].account_flag()

    def get_partition_arg(self, job: Any) -> str:
        return f"{super().get_partition_arg(job)} {self._requests[job].flags()}"

    async def check_active_jobs(  # pyright: ignore[reportIncompatibleMethodOverride]
        self, active_jobs: list[SubmittedJobInfo]
    ) -> AsyncIterator[SubmittedJobInfo]:
        """The plugin's own waits for ever for a job that was preempted, or that SLURM forgot."""
        statuses = self._statuses([str(each.external_jobid) for each in active_jobs])
        waiting = [
            each
            for each in active_jobs
            if not self._has_ended(each, statuses.get(str(each.external_jobid)))
        ]
        for each in waiting:
            yield each
        # It looks often while jobs come and go, and more rarely while nothing happens.
        is_quiet = len(waiting) == len(active_jobs) > 0
        shortest = self.executor_settings.init_seconds_before_status_checks  # pyright: ignore
        pause = 1.2 * self.next_seconds_between_status_checks if is_quiet else shortest
        self.next_seconds_between_status_checks = min(pause, self._longest_pause)

    def _statuses(self, ids: list[str]) -> dict[str, JobStatus]:
        if not ids or (statuses := queued_jobs(self.run_uuid)) is None:
            return {}
        if forgotten := set(ids) - set(statuses):
            statuses |= accounted_jobs(forgotten)
        for job in set(ids) - set(statuses):
            self._times_missed[job] += 1
            if self._times_missed[job] >= _LOOKS_FOR_A_LOST_JOB:
                statuses[job] = JobStatus("UNKNOWN")
        return statuses

    def _has_ended(self, submitted: SubmittedJobInfo, status: JobStatus | None) -> bool:
        """Reports the job to Snakemake if it has."""
        if status is None:
            return False
        job, log = submitted.job, Path((submitted.aux or {})["slurm_logfile"])
        if status.state == "COMPLETED":
            if not self.executor_settings.keep_successful_logs:  # pyright: ignore
                log.unlink(missing_ok=True)
            self.report_job_success(submitted)
            return True
        if status.state in (*retries.FAILED_STATES, "UNKNOWN"):
            cause = retries.cause_of_failure(status.state, log)
            said = endings.ending(str(submitted.external_jobid), cause, self._requests[job], log)
            message = f"{said} {self._plan_retry(job, cause)}".strip()
            self.report_job_error(submitted, f"{message} ", aux_logs=[str(log)])
            return True
        if _ENDLESS_WAIT.search(status.reason) and status.reason not in self._reasons_said:
            self._reasons_said.add(status.reason)
            warn(
                f"SLURM job {submitted.external_jobid} waits for a reason that will not pass: "
                f"{status.reason}. Press Ctrl-C, change what jobs ask for under `cluster`, "
                "and start the run again."
            )
        return False

    def _plan_retry(self, job: Any, cause: str) -> str:
        """Returns the plan in words."""
        before, after = self._saved[job], self._saved_work(job)
        self._saved[job] = after.at_least(before)
        old = self._requests[job]
        new = self._requests[job] = retries.grown(
            old,
            cause,
            self._site.max_minutes,
            lambda each: not each.refusal(self.executor_settings),
        )
        if is_free := retries.is_free_retry(cause, before, after):
            snakemake_api.refund_attempt(job)
        if snakemake_api.has_retry_left(job):
            return endings.next_attempt(old, new, is_free)
        return endings.last_advice(job.name, cause, old, new)

    def _ask_for(self, job: Any, request: Request) -> None:
        self._requests[job] = request
        snakemake_api.set_resources(job, request.for_plugin())

    def _without_gpus(self, request: Request) -> Request:
        others = {k: v for k, v in request.resources.items() if k not in _GPU_RESOURCES}
        return Request(others | self._site.cpu(gb=4, hours=2), threads=1)

    def _saved_work(self, job: Any) -> retries.SavedWork:
        asks_a_model = not job.is_group() and job.params.get("model")
        return retries.saved_work(map(Path, job.output), self._journal if asks_a_model else None)


def _stated_request(job: Any) -> Request:
    return Request(dict(job.resources.items()), job.threads)


def _has_all_replies(job: Any) -> bool:
    """For the rules that call `codeferry generate`. If in doubt, the job gets its GPUs."""
    if job.is_group() or not (tables := job.input.get("requests")):
        return False
    tables = [tables] if isinstance(tables, str) else tables
    command = [*PLAIN_COMMAND, "is-answered", *tables]
    return not subprocess.run([*command, *job.params.model], capture_output=True).returncode
