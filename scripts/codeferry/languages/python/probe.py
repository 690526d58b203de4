"""Runs a corpus function or its mutants for `stages/testgen/oracle.py`, without expected values.

The report is the line `ready`, then a line of JSON for each call or mutant. After one that takes
too long or ends its process, the job ends too, and the host sends the rest again.
"""

import contextlib
import json
import os
import resource
import signal
import site
import sys
import time
from collections.abc import Callable, Iterator
from types import CodeType, ModuleType
from typing import Any

from returned import UnsupportedValue, alike, literal, returning_a_list
from watching import FILE, Stopped, Watch

Job = dict[str, Any]

_GO_ON = 42
_LOAD_LINES = 1_000_000
_LOAD_SECONDS = 5


def load(code: CodeType, job: Job, closely: bool = False) -> dict[str, Any]:
    """The names that a call is evaluated with."""
    module = sys.modules["corpus"] = ModuleType("corpus")
    Watch(_LOAD_LINES, _LOAD_SECONDS, closely).run(exec, code, vars(module))
    function = getattr(module, job["name"])
    return {"f": returning_a_list(function) if job["lazy"] else function}


def observe(job: Job, names: Callable[[], dict[str, Any]], call: CodeType) -> Job:
    watch = Watch(job["lines"], job["seconds"], closely=job.get("closely", True))
    try:
        value = literal(watch.run(eval, call, names()))
    except Stopped as why:
        return {"fault": why.args}
    except UnsupportedValue as why:
        return {"fault": ["unsupported value", str(why)]}
    except BaseException as error:
        built_in = next(kind for kind in type(error).__mro__ if kind.__module__ == "builtins")
        return {"fault": [f"raises {built_in.__name__}", ""]}
    if len(value) > job["characters"]:
        return {"fault": ["unsupported value", "too large"]}
    return {"value": value, "lines": watch.lines, "arcs": list(watch.arcs)}


def run_alone(job: Job, code: CodeType, report: int) -> None:
    for call in _compiled(job["items"]):
        if not (child := os.fork()):
            seen = observe(job, lambda: load(code, job, closely=True), call)
            write(report, seen)
            os._exit(0 if seen.get("fault", [""])[0] == "takes too long" else _GO_ON)
        ending = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
        if ending == -signal.SIGVTALRM:
            write(report, {"fault": ["takes too long", ""]})
        if ending != _GO_ON:
            return


def run_together(job: Job, code: CodeType, report: int) -> None:
    names = load(code, job)
    for call in _compiled(job["items"]):
        write(report, observe(job, lambda: names, call))


def run_mutants(job: Job, code: CodeType, report: int) -> None:
    trials = list(_trials(job, load(code, job)))
    for source in job["items"]:
        try:
            names = load(compile(source, FILE, "exec"), job)
        except BaseException:
            write(report, {"fault": ["does not load", ""]})
        else:
            write(report, {"killers": list(_killers(names, trials, job["first_only"]))})


def _compiled(calls: list[str]) -> list[CodeType]:
    return [compile(call, "<call>", "eval") for call in calls]


def _trials(job: Job, names: dict[str, Any]) -> Iterator[tuple]:
    """What the function itself returns for each call, and the limits that follow for a mutant."""
    for index, code in enumerate(_compiled(job["calls"])):
        started = time.process_time()
        watch = Watch(job["lines"], job["seconds"], closely=False)
        with contextlib.suppress(BaseException):
            value = watch.run(eval, code, names)
            seconds = 0.2 + 20 * (time.process_time() - started)
            yield index, code, value, 500 + 10 * watch.lines, seconds


def _killers(names: dict[str, Any], trials: list[tuple], first_only: bool) -> Iterator[int]:
    for index, code, value, lines, seconds in trials:
        costly = False
        try:
            if alike(Watch(lines, seconds, closely=False).run(eval, code, names), value):
                continue
        except BaseException as error:
            costly = isinstance(error, (Stopped, MemoryError))
        yield index
        if first_only or costly:
            return


def write(report: int, seen: Job) -> None:
    os.write(report, json.dumps(seen).encode() + b"\n")


def main() -> None:
    with open("job.json", "rb") as file:
        job = json.load(file)
    report = os.open("report", os.O_WRONLY | os.O_CREAT | os.O_APPEND)
    for stream in (1, 2):
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
    Watch.install()
    site.setquit()
    for module in job["imports"]:  # Once, and not in every fork.
        with contextlib.suppress(Exception):
            __import__(module)
    resource.setrlimit(resource.RLIMIT_AS, (job["bytes"], job["bytes"]))
    code = compile(job["source"], FILE, "exec")
    os.write(report, b"ready\n")
    modes = {"alone": run_alone, "together": run_together, "mutants": run_mutants}
    modes[job["mode"]](job, code, report)
    os._exit(0)
