"""An OpenAI-compatible server."""

import re
import threading
from dataclasses import replace
from functools import cached_property, partial
from queue import SimpleQueue

from codeferry.config.model import ModelSettings
from codeferry.errors import Rejected, UserError
from codeferry.models.chat_or_base import in_doubt
from codeferry.models.engines import Generation, Order
from codeferry.models.engines.client import BadRequest, Client, NotFound
from codeferry.models.engines.probe import CHAT_PROBE, TEXT_PROBE, Probe
from codeferry.models.engines.request_body import RequestBodies
from codeferry.models.engines.responses import Response, read_response
from codeferry.models.engines.streams import gather
from codeferry.models.engines.thinking import room_to_think
from codeferry.models.interface import THOUGHT_START, Reply
from codeferry.records import Row
from codeferry.runtime.progress import warn

_TOO_LONG = re.compile(
    r"context[ _](length|size|window)|maximum model length|(prompt|input) is too long"
    r"|^too large:|must have less than \d+ tokens|tokens \+ `max_new_tokens`",
    re.IGNORECASE,
)
_REPLY_LIMIT = re.compile(r"max_(completion_|new_)?tokens")
_NO_CHAT = re.compile(r"chat[ _]template|not a chat model", re.IGNORECASE)
_FEWEST_THINKING_TOKENS = 256
# How often a request is sent while the server reports a failure within status 200.
_ATTEMPTS = 6
# When so many requests in a row have failed like that, the server is broken, and not one prompt.
_FAILURES_IN_A_ROW = 3


class Server:
    widest = 128
    device = "server"

    def __init__(self, settings: ModelSettings) -> None:
        self._settings = settings
        self._client = Client(settings)
        self._bodies = RequestBodies(settings)
        self._slots = threading.Semaphore(settings.concurrency)
        # Results, and then None or an error for each order.
        self._events: SimpleQueue[Generation | Exception | None] = SimpleQueue()
        self._orders = 0
        self._failure: Exception | None = None
        self._failures_in_a_row = 0
        self._thinks = self._opens_thought = False
        self._warned_of_room = False

    def runs_chat_model(self) -> bool:
        """Raises an error that asks for `chat` where the server's answers fit both kinds."""
        if (probe := self._probe) is None:
            return False
        if probe.obeys or probe.thinks:
            return True
        try:
            self._request(Order(TEXT_PROBE, [0]), 0)
        except (BadRequest, NotFound):
            return True
        raise in_doubt(self._settings, f"asked for 2 + 3, it answered {probe.answer[:80]!r}")

    @property
    def is_full(self) -> bool:
        return self._orders >= self._settings.concurrency or self._failure is not None

    def submit(self, order: Order) -> None:
        thinking_tokens = self._thinking_tokens if order.query.may_think else 0
        self._orders += 1
        # Daemons, so that Ctrl-C does not wait for a slow reply.
        threading.Thread(target=self._serve, args=[order, thinking_tokens], daemon=True).start()

    def finished(self) -> list[Generation]:
        """After a failure, replies that are under way are still taken: they are paid for."""
        if self._failure and not self._orders:
            raise self._failure
        if isinstance(event := self._events.get(), Generation):
            return [event]
        self._orders -= 1
        self._failure = self._failure or event
        if self._failure:
            self._client.give_up()
        return []

    def close(self) -> None:
        self._client.give_up()
        self._client.close()

    @cached_property
    def _probe(self) -> Probe | None:
        """None if the server takes no chat requests for this model."""
        try:
            return Probe.of(self._request(Order(CHAT_PROBE, [0]), 0)[0])
        except NotFound:
            return None
        except BadRequest as error:
            return None if _NO_CHAT.search(error.message) else Probe(error.message)

    @cached_property
    def _thinking_tokens(self) -> int:
        probe, thinking = self._probe or Probe(), self._settings.thinking
        self._thinks, self._opens_thought = probe.thinks or bool(thinking), probe.opens_thought
        if probe.thinks and thinking is False:
            warn(f"{self._settings.name} still thinks: its server cannot turn that off.")
        return room_to_think(self._settings, self._thinks)

    def _serve(self, order: Order, thinking_tokens: int) -> None:
        failure = None
        try:
            # Some servers give one choice, however many were asked for.
            while order.samples:
                with self._slots:
                    result = self._ask(order, thinking_tokens)
                self._events.put(result)
                order = replace(order, samples=order.samples[len(result.order.samples) :])
        except Exception as error:
            failure = error
        self._events.put(failure)

    def _ask(self, order: Order, thinking_tokens: int) -> Generation:
        try:
            response, left_out = self._request(order, thinking_tokens)
        except BadRequest as error:
            if _TOO_LONG.search(error.message):
                return Generation(order, rejected=Rejected("prompt too long", error.message))
            if re.search("continue_final_message|add_generation_prompt", error.message):
                raise UserError(
                    f"{error}. This server cannot continue a reply that codeferry has begun. "
                    "Use a base model, or a server such as vLLM's."
                ) from None
            raise
        if not (replies := response.replies[: order.draws]):
            return self._given_up(order, self._client.without_key(response.failure))
        self._failures_in_a_row = 0
        if self._opens_thought and order.query.may_think:
            replies = list(map(_with_thought_start, replies))
        covered = order.samples if len(replies) == order.draws else order.samples[: len(replies)]
        done = replace(order, samples=covered)
        return Generation(done, replies, response.prompt_tokens, left_out=left_out)

    def _given_up(self, order: Order, failure: str) -> Generation:
        self._failures_in_a_row += 1
        if self._failures_in_a_row >= _FAILURES_IN_A_ROW:
            raise UserError(
                f"{self._settings.url} keeps sending failures in place of replies ({failure}). "
                "The replies so far are kept, so run the same command again once it works."
            )
        warn(
            f"{self._settings.url} failed {_ATTEMPTS} times on one prompt, which is left out. "
            "The reject file beside the replies has the server's message."
        )
        return Generation(order, rejected=Rejected("server failed", failure))

    def _request(self, order: Order, thinking_tokens: int) -> tuple[Response, list[str]]:
        """Asks until the server takes the request and answers it. Also says what was left out."""
        path = "chat/completions" if order.query.chat else "completions"
        address, failures = self._client.address(path), 0
        read_stream = partial(gather, order.query, self._thinks and order.query.may_think)
        while True:
            body = self._bodies.body(order, thinking_tokens)
            try:
                sent = self._client.post(path, body, read_stream)
                response = read_response(sent, order.query, address)
                if not response.replies and _TOO_LONG.search(response.failure):
                    raise BadRequest(address, self._client.without_key(response.failure))
            except BadRequest as error:
                thinking_tokens = self._adapt(order, body, error, thinking_tokens)
                continue
            failures += not response.replies
            if response.replies or failures == _ATTEMPTS:
                return response, self._bodies.left_out(order.query, body)
            self._client.pause(failures, f"{address} sent no reply: {response.failure}")

    def _adapt(self, order: Order, body: Row, error: BadRequest, thinking_tokens: int) -> int:
        """Changes the next request to suit a refusal, or raises it. Returns the room to think."""
        too_long = _TOO_LONG.search(error.message)
        lacks_room = too_long or _REPLY_LIMIT.search(error.message)
        if not too_long:
            self._bodies.learn(body, error.message)
        # Not every server says which field it does not know.
        if not lacks_room and self._bodies.body(order, thinking_tokens) == body:
            self._bodies.stream_more_simply(body)
        # The user's `options` may put back what was refused.
        if self._bodies.body(order, thinking_tokens) != body:
            return thinking_tokens
        if not (thinking_tokens and lacks_room):
            raise error
        if not self._warned_of_room:
            self._warned_of_room = True
            warn(
                f"The server has too little room for all the thinking tokens of "
                f"{self._settings.name}, so replies get as many as fit."
            )
        return thinking_tokens * 3 // 4 if thinking_tokens > _FEWEST_THINKING_TOKENS else 0


def _with_thought_start(reply: Reply) -> Reply:
    """Without the tag, a thought that was cut off would be read as an answer."""
    is_thought = "</think>" in reply.text or reply.finish == "length"
    if not is_thought or reply.text.lstrip().startswith(THOUGHT_START):
        return reply
    return replace(reply, text=f"{THOUGHT_START}\n{reply.text}")
