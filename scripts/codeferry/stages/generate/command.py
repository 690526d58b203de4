"""`codeferry generate`."""

import sys
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Literal

from pydantic import Field, NonNegativeInt, PositiveInt, ValidationError

from codeferry.config.model import Sampling
from codeferry.config.options import Output
from codeferry.config.section import explain
from codeferry.errors import UserError
from codeferry.models import Model, Request, open_model
from codeferry.models.cut_off import CutOffWatch
from codeferry.models.live import LiveModel
from codeferry.models.options import ModelOption
from codeferry.records import Row, Sieve, read_table
from codeferry.stages.generate.endings import Rule


class _RequestRow(Sampling):
    prompt: str
    instruction: str | None = None
    stop: list[str] = Field(default=[])
    heal: bool = False
    formerly: dict[Literal["prompt", "instruction", "heal"], str | bool] = Field(default={})
    ending: Rule | None = None
    cap: PositiveInt | None = None
    first_sample: NonNegativeInt = 0
    samples: NonNegativeInt = 1
    task: str = ""
    id: str = ""
    entrypoint: str = ""


def generate(
    *tables: Path,
    output: Output,
    model: ModelOption,
    journal: Path,
    seed: int = 0,
    weights: Path | None = None,
) -> None:
    """Write each table into the output folder, with `model`, `chat`, `stored` and `replies`.

    The model is loaded once, and only if the journal lacks something.

    Parameters
    ----------
    tables
        Rows with `prompt`, and optionally `instruction`, `stop`, `heal`, `first_sample`,
        `samples`, `temperature`, `top_p`, `max_tokens`, `cap`, `ending`, `task` and `id`.
    journal
        The folder that keeps every reply.
    weights
        The folder that `download-model` made.
    """
    _check_names(tables, output)
    # Reads every row, so that a bad one ends the job before it has cost anything.
    total = sum(1 for table in tables for _ in _requests(table))
    with open_model(model, journal, seed, weights) as opened:
        watch = CutOffWatch(model.name)
        requests = (request for table in tables for _, request in _requests(table))
        opened.prepare(requests, total, watch.count_and_judge)
        # Now all replies are judged together, with those that the journal already had.
        watch.start_over()
        for table in tables:
            _write_replies(opened, table, output / table.name, watch)
        watch.finish()


def is_answered(
    *tables: Path, model: ModelOption, journal: Path, seed: int = 0, weights: Path | None = None
) -> None:
    """Exit with 1 if `generate`, with these arguments, would have to load the model."""
    with LiveModel(model, journal, seed, weights) as opened:
        requests = (request for table in tables for _, request in _requests(table))
        if not all(map(opened.has_replies, requests)):
            sys.exit(1)


def _check_names(tables: Sequence[Path], output: Path) -> None:
    if not tables:
        raise UserError("give at least one table of requests")
    # Tables that differ only in their extension would share a counts file.
    names = Counter(table.name.removesuffix(".gz").rpartition(".")[0] for table in tables)
    if repeated := [name for name, times in names.items() if times > 1]:
        raise UserError(f"several tables are named {repeated[0]}, and {output} can hold only one")
    if any(table.resolve() == (output / table.name).resolve() for table in tables):
        raise UserError(f"{output} holds the requests. Write the replies to another folder.")


def _requests(table: Path) -> Iterator[tuple[Row, Request]]:
    for number, row in enumerate(read_table(table, {"prompt": str}), 1):
        given = {name: row[name] for name in _RequestRow.model_fields if row.get(name) is not None}
        try:
            asked = _RequestRow(**given)
        except ValidationError as error:
            raise UserError(f"{table}, row {number}: {explain(error, _RequestRow)}") from None
        samples = range(asked.first_sample, asked.first_sample + asked.samples)
        sampling = Sampling(**asked.model_dump(include=set(Sampling.model_fields)))
        rest = asked.model_dump(
            exclude={"first_sample", "samples", "ending", *Sampling.model_fields}
        )
        yield row, Request(samples=samples, sampling=sampling, ending=asked.ending, **rest)


def _write_replies(model: Model, table: Path, output: Path, watch: CutOffWatch) -> None:
    with Sieve(output) as sieve:
        for row, request in _requests(table):
            answer = model.answer(request)
            if answer.rejected:
                sieve.reject(row, answer.rejected)
                continue
            watch.count(request.task, answer.chat, answer.replies)
            replies = [reply.as_row() for reply in answer.replies]
            for reply in replies:
                del reply["stopped_at"]
            origin = {"model": answer.model, "chat": answer.chat, "stored": answer.stored}
            left_out = {"left_out": answer.left_out} if answer.left_out else {}
            sieve.keep(row | origin | left_out | {"replies": replies})
            sieve.tallies.update(answer.tallies)
