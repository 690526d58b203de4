"""Every use of Snakemake's private parts.

A Snakefile gets a `workflow` object whose attributes are not documented. No other module reads or
changes it, and tests/workflow/test_snakemake_api.py tries each use against the installed
Snakemake. Hooks are put on the objects of one run, never on Snakemake's classes.
"""

import functools
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, Protocol

STATE_FOLDER = Path(".snakemake")
# The name under which a log record gives the rule of a planned job that did not need to run.
LEFT_OUT = "left_out_rule"


class Job:
    """A job in Snakemake's graph. Each has one such object, which `wrap` gives."""

    def __init__(self, job: Any, wrap: Callable[[Any], "Job"]) -> None:
        self._job, self._wrap = job, wrap
        self.inputs = list(map(Path, job.input))
        self.outputs = list(map(Path, job.output))
        # The rule's shell line, with its placeholders.
        self.command: str = job.rule.shellcmd or ""

    @functools.cached_property
    def settings(self) -> dict[str, Any]:
        """The params, without those that are `untracked`."""
        rule = self._job.rule
        return {
            name or str(number): self._job.params[number]
            for number, (name, given) in enumerate(rule.params._allitems())
            if not rule._is_deriving_function(given)
        }

    @functools.cached_property
    def makers(self) -> dict[Path, "Job"]:
        """For each input that a job makes, that job."""
        before = self._job.dag.dependencies[self._job]
        return {Path(file): self._wrap(job) for job, files in before.items() for file in files}

    @property
    def has_outputs(self) -> bool:
        return all(output.exists() for output in self.outputs)

    @property
    def is_forced(self) -> bool:
        job, dag = self._job, self._job.dag
        return job.rule in dag.forcerules or not dag.forcefiles.isdisjoint(job.output)

    @property
    def environment(self) -> str | None:
        """A checksum of the Conda environment that Snakemake makes for the job, if it makes one."""
        made = Snakemake(self._job.dag.workflow).deploys_conda and self._job.conda_env
        return made.content_hash if made and not made.is_externally_managed else None

    def has_params_that_snakemake_noted(self) -> bool | None:
        """None if .snakemake/ has no note of the job."""
        notes = self._job.dag.workflow.persistence
        return not notes.params_changed(self._job) if notes.has_metadata(self._job) else None


class Judge(Protocol):
    """Decides in Snakemake's place which jobs are out of date."""

    def owns(self, job: Job) -> bool:
        """The other methods hear only of jobs that it owns."""
        ...

    def reason_to_run(self, job: Job) -> str:
        """Empty if there is none. Snakemake adds jobs that follow, and those of missing files."""
        ...

    def planned(self, idle: list[Job], busy: list[Job]) -> None:
        """The jobs that will not run and those that will, each after those that it depends on."""

    def leaves_out(self, job: Job) -> bool:
        """Whether a planned job need not run after all, now that its inputs have been made."""
        ...

    def starts(self, job: Job) -> None: ...

    def finished(self, job: Job) -> None: ...


class Snakemake:
    """The running Snakemake, as a Snakefile sees it."""

    def __init__(self, workflow: Any) -> None:
        self._workflow = workflow

    # What is known while the Snakefile is read.

    @property
    def is_main_process(self) -> bool:
        """False in a cluster job, which reads the Snakefile again."""
        return self._workflow.is_main_process

    @property
    def is_imported(self) -> bool:
        """Whether another workflow uses this one as a module."""
        return not self._workflow.modifier.is_main_snakefile()

    @property
    def config_files(self) -> list[Path]:
        return list(map(Path, self._workflow.configfiles))

    @property
    def has_cluster_profile(self) -> bool:
        """Snakemake chooses its executor only later, so this goes by what the profile sets."""
        asked = self._workflow.resource_settings
        return bool(asked.nodes and asked.default_resources)

    @property
    def deploys_conda(self) -> bool:
        methods = self._workflow.deployment_settings.deployment_method
        return any(method.name == "CONDA" for method in methods)

    def use_cores_by_default(self, cores: int) -> None:
        """A default profile cannot do this: its `cores` would also limit jobs on a cluster."""
        asked = self._workflow.resource_settings
        if asked.cores is None and asked.nodes is None:
            asked.cores = self._workflow.global_resources["_cores"] = cores

    def before_planning(self, hook: Callable[[], None]) -> None:
        """Calls `hook` once all flags are known, before Snakemake decides which jobs to run."""
        build = self._workflow._build_dag

        def hooked() -> None:
            hook()
            build()

        self._workflow._build_dag = hooked

    # What is known from `before_planning` on.

    @property
    def will_run_jobs(self) -> bool:
        """False for `--dry-run`, `--summary`, `--dag` and the like."""
        return self._workflow.executor_plugin is not None and not self._workflow.dryrun

    @property
    def targets(self) -> set[str]:
        """The rules and files that the command line names. Empty for the default target."""
        return set(map(str, self._workflow.dag_settings.targets))

    def rerun_incomplete(self) -> None:
        self._workflow.dag_settings.force_incomplete = True

    @property
    def only_touches(self) -> bool:
        return self._workflow.touch

    def heeds(self, trigger: str) -> bool:
        """Whether `--rerun-triggers` has this word, as it has all by default."""
        return trigger in {each.item_to_choice() for each in self._workflow.rerun_triggers}

    def allow_inputs_from_the_future(self) -> None:
        """Snakemake fails a job whose input is dated later than its output, as `unzip` can."""

        async def accept(*_: Any) -> None:
            pass

        self._workflow.dag.check_output_mtime = accept

    def let_decide_reruns(self, judge: Judge) -> None:
        _RerunHooks(self._workflow, judge)

    @property
    def runs_jobs_itself(self) -> bool:
        plugin = self._workflow.executor_plugin
        return self.is_main_process and plugin is not None and plugin.name == "local"

    @property
    def uses_slurm(self) -> bool:
        plugin = self._workflow.executor_plugin
        return plugin is not None and plugin.name == "slurm"

    @property
    def seconds_between_status_checks(self) -> float:
        return self._workflow.remote_execution_settings.seconds_between_status_checks

    def replace_executor(self, kind: type) -> None:
        self._workflow.executor_plugin.executor = kind

    # What is known in `onstart`.

    @property
    def executor(self) -> Any:
        return self._workflow.scheduler._executor

    def planned_jobs(self) -> list[Any]:
        """Each job has `params`, `resources` and `threads`, as its rule's command sees them."""
        return list(self._workflow.dag.needrun_jobs())

    def is_local(self, job: Any) -> bool:
        return self._workflow.is_local(job.rule)


class _RerunHooks:
    """Puts itself around four methods of a run's graph and of its notes."""

    def __init__(self, workflow: Any, judge: Judge) -> None:
        self._workflow, self._dag, self._judge = workflow, workflow.dag, judge
        self._wrap: Callable[[Any], Job] = functools.cache(lambda job: Job(job, self._wrap))
        self._judged: set[Any] = set()
        dag, notes = workflow.dag, workflow.persistence
        self._plan, dag.update_needrun = dag.update_needrun, self.plan
        self._incomplete, notes.incomplete = notes.incomplete, self.incomplete
        self._start, dag.register_running = dag.register_running, self.start
        self._finish, dag.finish = dag.finish, self.finish
        if not Snakemake(workflow).will_run_jobs:
            dag.register_running, dag.finish = self._start, self._finish

    async def plan(self, *args: Any, **options: Any) -> None:
        """A workflow with checkpoints plans again after each of them."""
        ordered = (job for level in self._dag.toposorted() for job in level)
        jobs = [job for job in self._owned(ordered) if job not in self._judged]
        self._judged.update(jobs)
        for job in jobs:
            self._dag._reason[job] = reason = _judged_reason()()
            reason.text = self._judge.reason_to_run(self._wrap(job))
        await self._plan(*args, **options)
        idle = [self._wrap(job) for job in jobs if not self._dag.needrun(job)]
        self._judge.planned(idle, [self._wrap(job) for job in jobs if self._dag.needrun(job)])

    async def incomplete(self, job: Any) -> list[Any]:
        return [] if self._owned([job]) else await self._incomplete(job)

    def start(self, jobs: set[Any]) -> None:
        self._start(jobs)
        for job in self._owned(jobs):
            self._judge.starts(self._wrap(job))

    async def finish(self, finished: Any, **options: Any) -> bool:
        for job in self._owned([finished]):
            self._judge.finished(self._wrap(job))
        has_new_jobs = await self._finish(finished, **options)
        done = [] if finished.is_group() else [finished]
        while done:
            for job in self._owned(self._dag.depending[done.pop()]):
                if job in self._dag.ready_jobs and self._judge.leaves_out(self._wrap(job)):
                    await self._leave_out(job, options)
                    done.append(job)
        return has_new_jobs

    async def _leave_out(self, job: Any, options: dict[str, Any]) -> None:
        """The scheduler never sees the job, so it waits for no core and enters no queue."""
        from snakemake.logging import logger

        self._start({job})
        await self._finish(job, **options)
        self._workflow.scheduler.finished_jobs += 1
        message = f"{job.output[0]} is kept, since its inputs came out the same."
        logger.info(message, extra={LEFT_OUT: job.rule.name})

    def _owned(self, jobs: Iterable[Any]) -> list[Any]:
        single = (each for job in jobs for each in (job if job.is_group() else [job]))
        return [job for job in single if self._judge.owns(self._wrap(job))]


@functools.cache
def _judged_reason() -> type:
    from snakemake.jobs import Reason

    ignored: Any = property(lambda _: False, lambda _, value: None)

    class JudgedReason(Reason):
        """It has the judge's text in place of what Snakemake finds in dates and in its notes."""

        updated_input: Any = property(lambda _: set())
        params_changed = code_changed = input_changed = software_stack_changed = ignored
        no_metadata = outdated_metadata = ignored

        def clear(self) -> None:
            super().clear()
            self.text = ""

        def get_names(self) -> Any:
            yield from super().get_names()
            yield from ["its record in provenance/ is missing or differs"] * bool(self.text)

        def __bool__(self) -> bool:
            return super().__bool__() or (bool(self.text) and not self.finished)

        def __str__(self) -> Any:
            own = self.text[:1].upper() + self.text[1:]
            return "; ".join(filter(None, [own, super().__str__()]))

    return JudgedReason


def as_resources(values: Mapping[str, Any]) -> Any:
    """In the form in which a job has its `resources`."""
    from snakemake.rules import ResourceList  # pyright: ignore[reportPrivateImportUsage]

    return ResourceList(fromdict=dict(values))


def set_resources(job: Any, values: Mapping[str, Any]) -> None:
    """For the job's next submission. A retry takes the rule's own again."""
    job._resources = as_resources(values)


def refund_attempt(job: Any) -> None:
    """The failure that is about to be reported will not use up a retry, if there are any."""
    if job.restart_times:
        job.attempt -= 1


def has_retry_left(job: Any) -> bool:
    """After the failure that is about to be reported."""
    return job.attempt <= job.restart_times


def locks_of_run_in(folder: Path) -> list[Path]:
    """Snakemake's lock files, if a run that writes into `folder` has left or holds them."""
    locks = sorted(STATE_FOLDER.glob("locks/*.lock"))
    outputs = (
        Path(line).absolute()
        for lock in locks
        if lock.name.endswith(".output.lock")
        for line in lock.read_text().splitlines()
    )
    return locks if any(path.is_relative_to(folder.absolute()) for path in outputs) else []


def snakemake_main() -> Callable[[], object]:
    """What the command `snakemake` calls. It reads `sys.argv`."""
    from snakemake.cli import main

    return main


def parse_config(pairs: Sequence[str]) -> dict[str, Any]:
    """`KEY=VALUE` words as `--config` reads them. Raises `ValueError` if one has another form."""
    from snakemake import cli  # It is slow to import.

    return cli.parse_config(pairs)
