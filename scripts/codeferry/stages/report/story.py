"""What happened to a function in each step, as lines of text."""

from collections import defaultdict
from collections.abc import Generator, Iterator, Sequence
from pathlib import Path
from textwrap import indent

from codeferry.languages.registry import title_of
from codeferry.records import Row, rejects_path, steps
from codeferry.records.steps import Step
from codeferry.stages.report.lookup import Found
from codeferry.stages.report.results import Results
from codeferry.stages.report.search import rows_where
from codeferry.stages.report.wording import failure, place

_SHARED = [step for step in steps.STEPS if not step.per_language]
_PER_LANGUAGE = [step for step in steps.STEPS if step.per_language]
_AFTER_VALIDATION = steps.STEPS[steps.STEPS.index(steps.COLLECT_TRANSLATIONS) :]
_SCORES = ("line_coverage", "branch_coverage", "mutation_score")

# The lines of a part of the story, and then whether the function went on.
_Part = Generator[str, None, bool]


class Stories:
    """Reads each table at most once, however many functions are asked about."""

    def __init__(self, results: Results, found: Sequence[Found], languages: list[str]) -> None:
        self._results, self._languages = results, languages
        self._ids = {each.row["id"] for each in found if not each.dropped_by}
        self._read: dict[Path, dict[str, list[Row]]] = {}

    def whole(self, found: Found) -> Iterator[str]:
        yield heading(found.row)
        if code := found.row.get("content"):
            yield from ("", _quoted(str(code), 2))
        yield ""
        if (yield from self._until_tested(found)):
            for language in self._languages:
                yield from ("", title_of(language))
                yield from self._translations(found, language)

    def ending(self, found: Found) -> str:
        """The story in one line."""
        if found.dropped_by:
            return f"dropped: {found.row['reason']}"
        for step in _SHARED[_SHARED.index(steps.SHARD) + 1 :]:
            if not self._has_run(found, step):
                return f"waits for the step {step.name}"
            if step.drops and (rejected := self._rejected(found, step)):
                return f"dropped: {rejected[0]['reason']}"
        counts = (f"{name} {self._count_items(found, name)}" for name in self._languages)
        return f"items: {', '.join(counts) or 'none yet'}"

    def _until_tested(self, found: Found) -> _Part:
        for step in filter(self._results.has, _SHARED):
            if step is found.dropped_by:
                yield from _dropped(step, found.row)
                return False
            if steps.STEPS.index(step) <= steps.STEPS.index(steps.SHARD):
                yield f"  {step.title}: kept."
            elif step is steps.GENERATE_DOCSTRINGS:
                for reply in self._replies(found, step, "", ""):
                    yield from ("  It had no documentation.", *_reply(reply))
            elif step is steps.GENERATE_TESTS:
                yield from self._written_tests(found)
            elif step.drops and step.filters and not (yield from self._passes(found, step)):
                return False
            if step is steps.TESTED_FUNCTIONS:
                yield from map(_tests, self._kept(found, step))
        return True

    def _passes(self, found: Found, step: Step, language: str = "") -> _Part:
        if not self._has_run(found, step, language):
            yield f"  {step.title}: this step has not run yet."
            return False
        if rejected := self._rejected(found, step, language):
            yield from _dropped(step, rejected[0])
            return False
        yield f"  {step.title}: kept."
        return True

    def _written_tests(self, found: Found) -> Iterator[str]:
        for name in self._results.rounds(steps.GENERATE_TESTS):
            yield from self._not_asked(
                found, steps.GENERATE_TESTS, "", name, f"Tests, round {name}"
            )
            for reply in self._replies(found, steps.GENERATE_TESTS, "", name):
                yield f"  Tests, round {name}, sample {reply['sample']}:"
                yield from _reply(reply)

    def _translations(self, found: Found, language: str) -> Iterator[str]:
        for step in _PER_LANGUAGE[: _PER_LANGUAGE.index(steps.REQUEST_TRANSLATIONS)]:
            if not (yield from self._passes(found, step, language)):
                return
        fates, seen = self._fates(found, language), {}
        step = steps.GENERATE_TRANSLATIONS
        for name in self._results.rounds(step):
            yield from self._not_asked(found, step, language, name, f"Round {name}")
            checked = self._kept(found, steps.CHECK_TRANSLATIONS, language, name)
            candidates = {row["sample"]: row for row in checked}
            for reply in self._replies(found, step, language, name):
                number, candidate = reply["sample"], candidates.get(reply["sample"])
                status = candidate["status"] if candidate else "not checked yet"
                yield f"  Round {name}, sample {number}: {status}. {fates.get(number, '')}".rstrip()
                if (first := seen.setdefault(reply["text"], number)) != number:
                    yield f"    The reply is the same as that of sample {first}."
                    continue
                yield from _reply(reply)
                if candidate:
                    yield from _code_and_failure(candidate)
        yield f"  Items in the data set: {self._count_items(found, language)}."

    def _not_asked(
        self, found: Found, replies: Step, language: str, round: str, label: str
    ) -> Iterator[str]:
        for step, verb in ((replies.predecessor, "not asked"), (replies, "no reply")):
            for row in self._rejected(found, step, language, round):
                yield f"  {label}: {verb} ({row['reason']}). {_explained(step, row)}".rstrip()

    def _replies(self, found: Found, step: Step, language: str, round: str) -> list[Row]:
        return [each for row in self._kept(found, step, language, round) for each in row["replies"]]

    def _fates(self, found: Found, language: str) -> dict[int, str]:
        """What became of each sample after it was run. A failed one's status says it all."""
        fates = dict.fromkeys(self._items(found, language) or (), "It is in the data set.")
        for step in _AFTER_VALIDATION[1:]:
            for row in self._rejected(found, step, language):
                fates[row["sample"]] = f"Dropped ({row['reason']}). {_explained(step, row)}"
        return fates

    def _items(self, found: Found, language: str) -> set[int] | None:
        """Goes by the reject files, which are far smaller than the data set."""
        if not self._has_run(found, steps.ITEMS, language):
            return None
        checked = self._kept(found, steps.CHECK_TRANSLATIONS, language)
        dropped = (
            row for step in _AFTER_VALIDATION for row in self._rejected(found, step, language)
        )
        return {row["sample"] for row in checked} - {row["sample"] for row in dropped}

    def _count_items(self, found: Found, language: str) -> str:
        items = self._items(found, language)
        return "not known yet" if items is None else str(len(items))

    def _has_run(self, found: Found, step: Step, language: str = "") -> bool:
        return all(map(Path.exists, self._results.tables(step, language, shard=found.shard)))

    def _kept(
        self, found: Found, step: Step, language: str = "", round: str | None = None
    ) -> list[Row]:
        return self._rows(found, self._results.tables(step, language, round, found.shard))

    def _rejected(
        self, found: Found, step: Step, language: str = "", round: str | None = None
    ) -> list[Row]:
        tables = self._results.tables(step, language, round, found.shard)
        return self._rows(found, list(map(rejects_path, tables)))

    def _rows(self, found: Found, tables: list[Path]) -> list[Row]:
        for table in set(tables) - set(self._read):
            self._read[table] = defaultdict(list)
            for row in rows_where(table, "id", self._ids):
                self._read[table][row["id"]].append(row)
        return [row for table in tables for row in self._read[table][found.row["id"]]]


def heading(row: Row) -> str:
    facts = ", ".join(filter(None, [place(row), row.get("id") and f"id {row['id']}"]))
    return f"{row.get('entrypoint', 'The whole file')} ({facts})"


def _dropped(step: Step, row: Row) -> Iterator[str]:
    yield f"  {step.title}: DROPPED ({row['reason']})."
    if explained := _explained(step, row):
        yield indent(explained, "    ")


def _explained(step: Step, row: Row) -> str:
    detail = row["detail"] and f"Detail: {row['detail']}"
    return f"{step.explanation(row['reason'])} {detail}".strip()


def _tests(row: Row) -> str:
    scores = (
        f"{key.replace('_', ' ')} {row[key]:.0%}" for key in _SCORES if row.get(key) is not None
    )
    tests = (
        f"{test}  # {origin}"
        for test, origin in zip(row["tests"], row["test_origins"], strict=True)
    )
    return f"  Its tests ({', '.join(scores)}):\n" + _quoted("\n".join(tests), 4)


def _reply(reply: Row) -> Iterator[str]:
    if reasoning := reply.get("reasoning"):
        yield from ("    The model's reasoning:", _quoted(reasoning, 6))
    cut_off = ", until it was cut off at the token limit" if reply["finish"] == "length" else ""
    yield from (f"    The model wrote{cut_off}:", _quoted(reply["text"], 6))


def _code_and_failure(candidate: Row) -> Iterator[str]:
    # The first release called this column `content`.
    code = candidate.get("code", candidate.get("content", ""))
    yield from ("    The code that was taken from it:", _quoted(code, 6))
    if not candidate["passed"] and (why := failure(candidate)):
        yield indent(why, "    ")


def _quoted(text: str, depth: int) -> str:
    return "\n".join(f"{' ' * depth}| {line}".rstrip() for line in text.strip("\n").split("\n"))
