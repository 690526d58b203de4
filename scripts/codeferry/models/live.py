"""A model that is asked for what its journal lacks."""

import re
import time
from collections.abc import Generator, Iterable, Iterator
from contextlib import closing
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from codeferry.config.model import ModelSettings
from codeferry.errors import Rejected
from codeferry.models.chat_or_base import kind_of
from codeferry.models.engines import Engine, Generation, Order
from codeferry.models.engines.local import start_local
from codeferry.models.entries import fill_in
from codeferry.models.interface import Answer, Model, OnReplies, Query, Request
from codeferry.models.journal import Journal
from codeferry.models.journal_folders import JournalFolders
from codeferry.models.reservations import turns
from codeferry.records import Row, digest
from codeferry.runtime.parallel import batched
from codeferry.runtime.progress import progress, warn

if TYPE_CHECKING:
    from codeferry.models.engines.server import Server


class LiveModel(Model):
    def __init__(
        self, settings: ModelSettings, journal: Path, seed: int, weights: Path | None
    ) -> None:
        self._settings, self._seed, self._weights = settings, seed, weights
        self._folders = JournalFolders(settings, journal)
        self._engine: Engine | None = None
        self._in_flight: dict[str, set[int]] = {}
        self._charged_until = time.monotonic()
        self._uncharged_loading = 0.0
        self._tokens = 0
        self._on_replies: OnReplies | None = None
        self._warnings: set[str] = set()

    def prepare(
        self, requests: Iterable[Request], total: int, on_replies: OnReplies | None = None
    ) -> None:
        self._charged_until, self._on_replies = time.monotonic(), on_replies
        with closing(self._in_turns(requests)) as done:
            for _ in progress(done, "requests", total, lambda: self._tokens):
                pass
        if self._engine:
            self._journal.refresh()

    def answer(self, request: Request) -> Answer:
        if not request.samples:  # Needs no look at the model.
            chat = request.query(bool(self._settings.declared_chat)).chat
            return Answer(self._settings.name, chat, stored=False)
        query = self._query(request)
        answer = Answer(self._settings.name, query.chat, stored=False)
        fill_in(answer, self._entries(query.key), request.samples)
        self._warn_of_refused(answer.left_out)
        return answer

    def has_replies(self, request: Request) -> bool:
        """Whether the journal can answer it without the model."""
        return not self._missing(request)

    def close(self) -> None:
        try:
            if "_journal" in vars(self):
                self._journal.close()
        finally:
            if self._engine:
                self._engine.close()

    @cached_property
    def _journal(self) -> Journal:
        kind = kind_of(self._settings, self._folders, self._weights, self._ask_server_for_kind)
        return self._folders.open(*kind)

    @property
    def _is_chat(self) -> bool:
        return self._journal.model["chat"]

    def _query(self, request: Request) -> Query:
        query = request.query_in(self._is_chat, self._journal.has_replies)
        if not self._settings.end_early:
            query = replace(query, ending=None, cap=None)
        # A server gets the last newline whatever `heal` says, so its replies are as good as new.
        if query.heal != request.heal and not query.chat and not self._settings.url:
            self._warn_once(
                f"An earlier release drew some of {self._settings.name}'s replies without healing "
                "the prompt's last newline, which lowers the scores of StarCoder and some others. "
                "They stay in use. To draw new ones, choose another `results` folder."
            )
        return query

    def _ask_server_for_kind(self) -> bool:
        self._engine = server = _server(self._settings)
        return server.runs_chat_model()

    def _start_engine(self, first: Order) -> Engine:
        if self._settings.url:
            return _server(self._settings)
        # An engine has one stream of random numbers. If every job started it from the user's
        # seed alone, a function's second round could repeat its first.
        seed = int(digest(self._seed, first.query.key, first.samples), 16) % 2**31
        settings = self._settings.model_copy(update={"chat": self._is_chat})
        engine = start_local(settings, self._weights, seed)
        now = time.monotonic()
        self._uncharged_loading, self._charged_until = now - self._charged_until, now
        return engine

    def _in_turns(self, requests: Iterable[Request]) -> Generator[None]:
        """Leaves to other jobs what they are drawing at this moment."""

        def key_if_missing(request: Request) -> str | None:
            return order.query.key if (order := self._missing(request)) else None

        shares = turns(lambda: self._journal, requests, key_if_missing, self._in_flight)
        with closing(shares):
            for number, share in enumerate(shares):
                if number:  # Time spent waiting for another job is no reply's cost.
                    self._charged_until = time.monotonic()
                yield from self._work(share)

    def _work(self, requests: Iterable[Request]) -> Iterator[None]:
        """Keeps the engine full. Yields once for each request that is done."""
        for request in requests:
            if not (order := self._missing(request)):
                yield
                continue
            self._engine = self._engine or self._start_engine(order)
            self._submit(self._engine, order)
            while self._engine.is_full:
                yield from self._collect(self._engine)
        while self._engine and self._in_flight:
            yield from self._collect(self._engine)

    def _missing(self, request: Request) -> Order | None:
        if not request.samples:
            return None
        query = self._query(request)
        entries = self._entries(key := query.key)
        had = {reply["sample"] for entry in entries for reply in entry.get("replies", [])}
        had |= self._in_flight.get(key, set())
        missing = [sample for sample in request.samples if sample not in had]
        if not missing or any("rejected" in entry for entry in entries):
            return None
        return Order(query, missing, request.task, request.id)

    def _entries(self, key: str) -> list[Row]:
        """A prompt that was too long stays so for the same context length. A server's length is
        unknown to us, and may have changed."""
        # Earlier releases did not record the device.
        usual = {"device": "server"} if self._settings.url else {}
        return [
            usual | entry
            for entry in self._journal.entries(key)
            if "rejected" not in entry
            or entry["own"]
            or (not self._settings.url and entry["context"] == self._settings.context_length)
        ]

    def _submit(self, engine: Engine, order: Order) -> None:
        self._in_flight.setdefault(order.query.key, set()).update(order.samples)
        greedy = order.query.sampling.temperature == 0
        try:
            _check_text(order.query.text + order.query.opening)
            for samples in batched(order.samples, len(order.samples) if greedy else engine.widest):
                engine.submit(replace(order, samples=samples))
        except Rejected as why:
            self._record(Generation(order, rejected=why), 0, engine.device)

    def _collect(self, engine: Engine) -> Iterator[None]:
        if not (results := engine.finished()):
            return
        # Requests overlap, so each is charged the time since the last: the sum is then right.
        now = time.monotonic()
        seconds, self._charged_until = (now - self._charged_until) / len(results), now
        for result in results:
            self._record(result, seconds, engine.device)
            if result.order.query.key not in self._in_flight:
                yield

    def _record(self, result: Generation, seconds: float, device: str) -> None:
        order, key = result.order, result.order.query.key
        entry: Row = {"task": order.task, "id": order.id}
        replies = result.numbered_replies()
        if why := result.rejected:
            entry |= {"rejected": why.args, "context": self._settings.context_length}
        else:
            gpus = self._settings.gpus if device == "gpu" else 1
            entry |= {"seconds": round(seconds, 4), "gpus": gpus, "device": device}
            rare = {"load_seconds": round(self._uncharged_loading, 4), "left_out": result.left_out}
            entry |= {name: value for name, value in rare.items() if value}
            self._uncharged_loading = 0
            entry["prompt_tokens"] = result.prompt_tokens
            entry["replies"] = [reply.as_row() for reply in replies]
        self._journal.append(key, entry)
        if waiting := self._in_flight.pop(key) - set(order.samples):
            self._in_flight[key] = waiting
        self._tokens += sum(reply.tokens for reply in result.drawn)
        self._warn_of_refused(result.left_out)
        if self._on_replies:
            self._on_replies(order.task, order.query.chat, replies)

    def _warn_of_refused(self, settings: list[str]) -> None:
        for setting in sorted(settings):
            self._warn_once(
                f"The server refuses `{setting}` for {self._settings.name}, so it was left out "
                "and the server's own default applies."
            )

    def _warn_once(self, warning: str) -> None:
        if warning not in self._warnings:
            self._warnings.add(warning)
            warn(warning)


def _server(settings: ModelSettings) -> "Server":
    # Its HTTP library takes a while to import.
    from codeferry.models.engines.server import Server

    return Server(settings)


def _check_text(text: str) -> None:
    if not text:
        raise Rejected("empty prompt")
    if re.search("[\ud800-\udfff]", text):
        raise Rejected("prompt is not valid Unicode")
