"""HTTP requests to a model's server, tried again where that can help."""

import os
import random
import re
import threading
import time
from collections.abc import Callable, Iterator
from email.utils import parsedate_to_datetime
from itertools import count

import httpx

from codeferry.config.model import ModelSettings
from codeferry.errors import UserError
from codeferry.records import Row
from codeferry.runtime.progress import say

FIRST_PAUSE = 0.5
_LONGEST_PAUSE, _LONGEST_RETRY_AFTER = 60, 3600
# Retries last some minutes, so that a server can restart. An address that has never answered gets
# only seconds.
_ATTEMPTS, _ATTEMPTS_AT_FIRST = 14, 4
# A request for many long samples may wait in a busy server's queue.
_TIMEOUT = httpx.Timeout(1800, connect=30)


class BadRequest(UserError):
    def __init__(self, address: str, message: str) -> None:
        super().__init__(f"{address} refused the request: {message}")
        self.message = message


class NotFound(UserError):
    """The server has no such path, or no such model."""


class Client:
    def __init__(self, settings: ModelSettings) -> None:
        self._settings = settings
        self._key = os.environ.get(settings.key_variable, "").strip()
        if not (self._key.isascii() and self._key.isprintable()):
            raise UserError(
                f"The API key in the environment variable {settings.key_variable} has characters "
                "other than printable ASCII. Check that it was copied correctly."
            )
        self._http = httpx.Client(
            headers={"Authorization": f"Bearer {self._key}"} if self._key else {},
            timeout=_TIMEOUT,
            limits=httpx.Limits(max_connections=None, max_keepalive_connections=None),
        )
        self._given_up = threading.Event()
        self._has_answered = False
        self._quiet_until = 0.0

    def address(self, path: str) -> str:
        return f"{str(self._settings.url).rstrip('/')}/{path}"

    def post(self, path: str, body: Row, gather: Callable[[Iterator[str]], Row]) -> Row:
        """`gather` makes a response of a stream's lines. Once it returns, we hang up."""
        address = self.address(path)
        for attempt in count(1):
            if self._given_up.is_set():
                break
            least_pause = 0
            try:
                with self._http.stream("POST", address, json=body) as response:
                    kind = response.headers.get("Content-Type", "")
                    if response.is_success and kind.startswith("text/event-stream"):
                        self._has_answered = True
                        return gather(_lines(response))
                    response.read()
            except httpx.RequestError as error:
                trouble = str(error) or type(error).__name__
                self._has_answered |= not isinstance(
                    error, httpx.ConnectError | httpx.ConnectTimeout
                )
            else:
                self._has_answered = True
                if response.is_success:
                    return _json(response, address)
                trouble = self._passing_trouble(response, address)
                least_pause = _retry_after(response)
            if attempt >= (_ATTEMPTS if self._has_answered else _ATTEMPTS_AT_FIRST):
                raise UserError(f"{address}: no reply in {attempt} attempts ({trouble})")
            self.pause(attempt, f"{address}: {trouble}", least_pause)
        raise UserError(f"{address}: the request was given up, since another one had failed")

    def pause(self, attempt: int, trouble: str, at_least: float = 0) -> None:
        """Waits longer after each failed attempt, and now and then tells the user why."""
        usual = min(FIRST_PAUSE * 2 ** (attempt - 1), _LONGEST_PAUSE) * random.uniform(0.5, 1)
        seconds = max(usual, at_least)
        if time.monotonic() >= self._quiet_until:
            self._quiet_until = time.monotonic() + 30
            say(f"{self.without_key(trouble)}. Trying again in {seconds:.1f} s.")
        self._given_up.wait(seconds)

    def without_key(self, message: str) -> str:
        """Shortened for a log. Some servers quote the key, and logs get shared."""
        return (message.replace(self._key, "<key>") if self._key else message)[:500]

    def give_up(self) -> None:
        self._given_up.set()

    def close(self) -> None:
        self._http.close()

    def _passing_trouble(self, response: httpx.Response, address: str) -> str:
        """Describes a failure that is worth a retry. Raises an error for one that is not."""
        status, variable = response.status_code, self._settings.key_variable
        message = self.without_key(" ".join(response.text.split()) or response.reason_phrase)
        if status in (401, 403):
            problem = (
                f"refused the key in {variable}" if self._key else f"needs a key in {variable}"
            )
            raise UserError(f"{address} {problem} (status {status}: {message})")
        # Some servers answer 500 for a model that has no chat template.
        if status in (400, 413, 422) or (status == 500 and re.search("chat.template", message)):
            raise BadRequest(address, f"too large: {message}" if status == 413 else message)
        # TGI answers 424 when a model's process fails.
        if (status in (408, 424, 429) or status >= 500) and "insufficient_quota" not in message:
            return f"status {status}"
        if status in (404, 405):
            raise NotFound(
                f"{address}: status {status}: {message}. "
                "Check the model's `name` and `chat`, and that `url` ends in /v1."
            )
        raise UserError(f"{address}: status {status}: {message}.")


def _lines(response: httpx.Response) -> Iterator[str]:
    """`iter_lines` would also split at U+2028 and the like, which JSON may hold as they are."""
    rest = ""
    for text in response.iter_text():
        *lines, rest = (rest + text).split("\n")
        yield from lines
    yield rest


def _json(response: httpx.Response, address: str) -> Row:
    try:
        return response.json()
    except ValueError:
        raise UserError(f"{address} sent text that is not JSON: {response.text[:100]!r}") from None


def _retry_after(response: httpx.Response) -> float:
    """The header gives seconds or a date."""
    header = response.headers.get("Retry-After", "0")
    try:
        seconds = float(header)
    except ValueError:
        try:
            seconds = parsedate_to_datetime(header).timestamp() - time.time()
        except ValueError:
            return 0
    return min(_LONGEST_RETRY_AFTER, seconds)
