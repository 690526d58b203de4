"""Runs a corpus function in the sandbox. The other end is `languages/python/probe.py`."""

import ast
import json
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from codeferry.config.sandbox import SandboxSettings
from codeferry.errors import Rejected, UserError
from codeferry.languages import get_language
from codeferry.sandbox import Invocation, Job, Limit, Sandbox
from codeferry.values import Function, Value
from codeferry.values.literals import parse_python, read_literal

Arcs = frozenset[tuple[int, int]]

HASH_SEEDS = (1, 2)
TOO_LONG = "takes too long"

# What one call may use. Lines are the limit that counts; seconds are for work inside built-ins.
_TEST = {"lines": 1_000_000, "seconds": 5, "characters": 100_000, "bytes": 512 << 20}
_TRIAL = {"lines": 5_000, "seconds": 0.2, "characters": 2_000, "bytes": 128 << 20}
# After this many calls that did not end, a function's other calls get the limits of a trial.
_PATIENCE = 2


@dataclass(frozen=True)
class Trace:
    value: Value
    lines: int
    arcs: Arcs


class Oracle:
    """A call is written without the function's name, as `(1, step=2)`."""

    def __init__(self, settings: SandboxSettings) -> None:
        self._settings = settings
        self.sandbox = Sandbox(get_language("python").toolchain(), settings)
        self._proven = False

    def close(self) -> None:
        self.sandbox.close()

    def run_alone(
        self, function: Function, calls: Sequence[str], seed: int
    ) -> list[Trace | Rejected]:
        """Each in a process of its own, which loads the function anew."""
        self._prove()
        job = _TEST | {"mode": "alone", "seconds": self._settings.timeout or _TEST["seconds"]}
        return list(map(_as_trace, self._probe(function, job, _named(calls), seed)))

    def try_out(self, function: Function, calls: Sequence[str]) -> list[Trace | Rejected]:
        """All in one process and within tight limits: for inputs that are not tests yet."""
        job = _TRIAL | {"mode": "together"}
        return list(map(_as_trace, self._probe(function, job, _named(calls), HASH_SEEDS[0])))

    def try_again(
        self, function: Function, calls: Sequence[str], times: int = 1
    ) -> list[Trace | Rejected]:
        """The same under the second hash seed. It is quicker, since it gives no arcs.

        `times` multiplies the limits on work, for a function that does its work several times.
        """
        job = _TRIAL | {"mode": "together", "closely": False}
        job |= {limit: times * job[limit] for limit in ("lines", "seconds")}
        return list(map(_as_trace, self._probe(function, job, _named(calls), HASH_SEEDS[1])))

    def killers(
        self, function: Function, mutants: Sequence[str], calls: Sequence[str], first_only: bool
    ) -> list[list[int] | None]:
        """For each mutant, the calls that tell it from the function. None if it cannot be run."""
        job = _TEST | {"mode": "mutants", "bytes": _TRIAL["bytes"]}
        job |= {"calls": _named(calls), "first_only": first_only}
        return [seen.get("killers") for seen in self._probe(function, job, mutants, HASH_SEEDS[0])]

    def _prove(self) -> None:
        """A broken sandbox must not look like a corpus of broken functions."""
        if not self._proven:
            self._proven = True
            function = Function.parse("def f(size): return len(bytes(size))", "f")
            [run] = self.run_alone(function, ["(4_000_000)"], HASH_SEEDS[0])
            if isinstance(run, Rejected):
                raise UserError(
                    f"a known-good Python function fails in the sandbox ({self.sandbox.kind}): "
                    f"{run}. Check `timeout` and `memory_limit`."
                )

    def _probe(
        self, function: Function, job: dict[str, Any], items: Sequence[str], seed: int
    ) -> list[dict[str, Any]]:
        job = job | {"source": function.source, "name": function.name, "lazy": function.is_lazy}
        job |= {"imports": _imports(function.source)}
        job["bytes"] = min(job["bytes"], self._settings.memory_limit << 19)
        seen: list[dict[str, Any]] = []
        interruptions = 0
        while rest := items[len(seen) :]:
            if interruptions == _PATIENCE and job["mode"] == "alone":
                job |= {key: min(job[key], _TRIAL[key]) for key in ("lines", "seconds")}
            files = {"job.json": json.dumps(job | {"items": rest})}
            result = self.sandbox.run(Job(files, [self._step(job["seconds"], len(rest), seed)]))
            if not result.report.startswith("ready\n"):
                return seen + [{"fault": ["does not load", result.stderr[-200:]]}] * len(rest)
            lines = [_parsed(line) for line in result.report.split("\n")[1:-1][: len(rest)]]
            seen += lines
            gave_up = job["mode"] == "alone" and lines and lines[-1] == {"fault": [TOO_LONG, ""]}
            if len(lines) < len(rest) and not gave_up:
                slow = result.limit is Limit.TIME
                seen.append({"fault": [TOO_LONG if slow else "ends its process", ""]})
            interruptions += 1
        return seen

    def _step(self, seconds: float, count: int, seed: int) -> Invocation:
        # Without `site`, no package is in reach, and none makes each fork dearer.
        start = ["python3", "-SB", "$language/start.py", str(seed)]
        stall = 2 * seconds + 0.5
        return Invocation(
            [*start, "probe"],
            seconds=stall * (count + 1),
            megabytes=self._settings.memory_limit,
            stall_seconds=stall,
            server=start if self._settings.warm else (),
            request=["probe"],
        )


def _named(calls: Sequence[str]) -> list[str]:
    return [f"f{call}" for call in calls]


@lru_cache(maxsize=4)
def _imports(source: str) -> list[str]:
    names = set()
    for node in ast.walk(parse_python(source)) if "import" in source else ():
        if isinstance(node, ast.Import):
            names.update(alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and node.module:
            names.add(node.module)
    return sorted(name for name in names if name.split(".")[0] in sys.stdlib_module_names)


def _parsed(line: str) -> dict[str, Any]:
    """The function can write to the report too."""
    try:
        seen = json.loads(line)
    except (ValueError, RecursionError):
        return {}
    return seen if isinstance(seen, dict) else {}


def _as_trace(seen: dict[str, Any]) -> Trace | Rejected:
    match seen:
        case {"fault": [str(reason), str(detail)]}:
            return Rejected(reason, detail)
        case {"value": str(text), "lines": int(lines), "arcs": list(arcs)}:
            try:
                value = read_literal(ast.parse(text, mode="eval").body)
                return Trace(value, lines, frozenset((int(a), int(b)) for a, b in arcs))
            except (Rejected, SyntaxError, ValueError, TypeError, RecursionError, MemoryError):
                return Rejected("unsupported value")
    return Rejected("overwrites the report")
