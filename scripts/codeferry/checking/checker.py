"""The way in to every language's sandbox."""

import threading
from collections.abc import Callable
from typing import Self

from codeferry.checking.programs import Execution, judge_program
from codeferry.checking.recipes import run_recipe
from codeferry.checking.verdicts import Outcome, Verdict, judge, reported
from codeferry.checking.wide import WideSuite
from codeferry.config.sandbox import SandboxSettings
from codeferry.errors import UserError
from codeferry.languages import Language, Task
from codeferry.languages.spec import Recipe
from codeferry.records import digest
from codeferry.runtime.progress import say
from codeferry.sandbox import Invocation, Sandbox, Termination
from codeferry.sandbox.connection import RunnerLost, Watcher
from codeferry.values import Case


class Checker:
    """Use it in a `with` block, from any number of threads."""

    def __init__(self, settings: SandboxSettings) -> None:
        self.settings = settings
        self._limits = digest(settings.model_dump_json())
        self._sandboxes: dict[Language, Sandbox] = {}
        self._proven: set[tuple[Language, object]] = set()
        self._only_cold: set[Language] = set()
        self._lock = threading.RLock()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        for sandbox in self._sandboxes.values():
            sandbox.close()

    def sandbox(self, language: Language) -> Sandbox:
        with self._lock:
            if language not in self._sandboxes:
                self._sandboxes[language] = Sandbox(language.toolchain(), self.settings)
                say(f"Sandbox for {language.name}: {self._sandboxes[language].kind}")
            return self._sandboxes[language]

    def conditions(self, language: Language) -> str:
        """All that decides a verdict, beside the code and its tests."""
        return language.fingerprint + self.sandbox(language).fingerprint + self._limits

    def score_remark(self, language: Language) -> str:
        """`prepare` has the last word, as only it sees which toolchain the sandbox has."""
        file = self.sandbox(language).prepared / "score_remark"
        return file.read_text().strip() if file.is_file() else language.spec.score_remark

    def check(
        self,
        task: Task,
        code: str,
        *,
        name: str | None = None,
        first_failure_ends: bool = False,
        call_seconds: float | None = None,
        wide: WideSuite | None = None,
    ) -> Verdict:
        """Runs a translation on a task's inputs and, if it passes those, on the `wide` suite.

        `call_seconds` limits each call by itself.
        """
        self.prove_driver(task.language)
        files = task.language.driver_files(task, code, name)
        verdict = self._check(task, files, first_failure_ends, call_seconds)
        if wide is None or not verdict.passed:
            return verdict
        files = task.language.driver_files(wide.task, code, name)
        second = self._check(wide.task, files, True, wide.call_seconds(verdict))
        return wide.combined(verdict, second)

    def execute(self, language: Language, program: str) -> Execution:
        self._prove(language, self._program_fault)
        return self._execute(language, program)

    def is_warm(self, language: Language) -> bool:
        return self.settings.warm and language not in self._only_cold

    def prove_driver(self, language: Language, again: bool = False) -> None:
        """Runs a known-good translation, so that a broken toolchain is no score of zero."""
        if again:
            # Other threads go on meanwhile. Only a fault makes them wait.
            if not self._driver_fault(language):
                return
            self._proven.discard((language, self._driver_fault))
        self._prove(language, self._driver_fault)

    def _driver_fault(self, language: Language) -> str | None:
        task = language.express("probe", ["number"], [Case((1,), 1)])
        mock = language.mock(task, [language.literal(1, task.signature.result)])
        verdict = self._check(task, language.driver_files(task, mock), False, None)
        return None if verdict.passed else verdict.detail or verdict.status

    def _program_fault(self, language: Language) -> str | None:
        run = self._execute(language, language.program.known_good)
        return None if run.passed else run.stderr or run.stdout or run.status

    def _prove(self, language: Language, find_fault: Callable[[Language], str | None]) -> None:
        with self._lock:
            if (language, find_fault) in self._proven:
                return
            try:
                fault = find_fault(language)
            except RunnerLost as lost:
                if not self.is_warm(language):
                    raise
                fault = str(lost)
            if fault and self.is_warm(language):
                # Warm runtimes reach deep into a toolchain, and another version may not bear it.
                self._only_cold.add(language)
                warm_fault, fault = fault, find_fault(language)
                if not fault:
                    say(f"{language.name} runs cold, and slower, as it fails warm: {warm_fault}")
            if fault:
                raise UserError(
                    f"a known-good {language.spec.title} program fails in the sandbox "
                    f"({self.sandbox(language).kind}): {fault.strip()}\nCheck `timeout` and "
                    f"`memory_limit`, and the toolchain: {language.toolchain().how_to_install}"
                )
            self._proven.add((language, find_fault))

    def _check(
        self,
        task: Task,
        files: dict[str, str],
        first_failure_ends: bool,
        call_seconds: float | None,
    ) -> Verdict:
        def all_well(report: str) -> bool:
            return all(result.status is Outcome.PASSED for result in reported(task, report))

        language, driver = task.language, task.language.spec.driver
        stall = None if call_seconds is None else driver.stall_seconds + call_seconds
        watcher = all_well if first_failure_ends else None
        return judge(task, self._run(language, driver, files, stall, watcher), first_failure_ends)

    def _execute(self, language: Language, program: str) -> Execution:
        rules = language.program
        return judge_program(rules, self._run(language, rules, {rules.file: program}))

    def _run(
        self,
        language: Language,
        recipe: Recipe,
        files: dict[str, str],
        stall: float | None = None,
        watcher: Watcher | None = None,
    ) -> Termination:
        seconds = self.settings.timeout or language.spec.timeout
        limits = Invocation((), seconds, self.settings.memory_limit, stall)
        return run_recipe(
            self.sandbox(language), recipe, files, limits, self.is_warm(language), watcher
        )
