"""Which model answers, how it is reached, and how it is sampled."""

import os
import re
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import Field, NonNegativeInt, PositiveInt, field_validator, model_validator

from codeferry.config.section import PassedOn, Section
from codeferry.records import is_table

# Marks the folder of one model's replies within a journal.
JOURNAL_MARKER = "journal.json"


_CHAT_NAME = re.compile(r"instruct|chat|[-_]it\b", re.IGNORECASE)
# As in Qwen3-8B-Base, starcoderbase-1b and gemma-3-4b-pt, but not in a-base-sft.
_BASE_NAME = re.compile(r"(base|[-_]pt)([-_]v?[\d.]+[bm]?)*$", re.IGNORECASE)
# An engine's other options are about speed and memory.
OPTIONS_THAT_CHANGE_REPLIES = (
    "dtype",
    "hf_overrides",
    "kv_cache_dtype",
    "quantization",
    "quantization_config",
    "tokenizer",
)


class Sampling(Section):
    temperature: Annotated[float, Field(ge=0, le=2)] = 0.8
    """How freely the model samples. 0 always takes the likeliest token."""

    top_p: Annotated[float, Field(gt=0, le=1)] = 0.95
    """Sample among the likeliest tokens that together have this probability."""

    max_tokens: PositiveInt = 512
    """The most tokens in a reply."""


class ModelSettings(Section):
    name: Annotated[str, Field(min_length=1)]
    """A model on the hub, in a folder or on the server; or stored replies (table or journal)."""

    backend: Literal["auto", "vllm", "transformers"] = "auto"
    """What runs a model from the hub or a folder. `auto` is vLLM if that can start."""

    revision: str | None = None
    """A commit, tag or branch on the hub. Prefer a commit, because the journal cannot tell when a
    branch has moved."""

    chat: bool | None = None
    """True for a model that follows instructions, false for a base model, which continues code.

    Unset, it is learned from the model's name, its files or its server. In doubt the run stops.
    """

    thinking: bool | Literal["minimal", "low", "medium", "high"] | None = None
    """Turns a reasoning model's thinking on or off, or sets its effort. Unset: its own habit."""

    thinking_tokens: NonNegativeInt | None = None
    """How many tokens a reply may have on top of `max_tokens`, for its thoughts.

    Unset, a model that thinks gets 8,192. Minimal, low and high effort get 1,024, 4,096 and 32,768.
    """

    end_early: bool = True
    """End a reply once the rest would be thrown away: prose after the code, a loop of assertions,
    or many times its function's length. A server is then asked to stream. See docs/rounds.md."""

    context_length: PositiveInt | None = None
    """The most tokens in a prompt and its reply. Unset: the model's own limit. Lower it if vLLM
    runs out of memory."""

    gpus: PositiveInt = 1
    """How many GPUs share this model."""

    url: str | None = None
    """An OpenAI-compatible server, such as http://localhost:8000/v1."""

    key_variable: str = "OPENAI_API_KEY"
    """The environment variable that holds the server's key."""

    concurrency: PositiveInt = 32
    """Requests to the server at a time, or sequences in one batch of transformers."""

    options: PassedOn = Field(default={})
    """Passed on to vLLM's `LLM`, to `from_pretrained`, or in each request to the server, where
    `null` removes a field. `tokenizer` names another folder to take the tokenizer from."""

    @model_validator(mode="before")
    @classmethod
    def _from_name(cls, value: Any) -> Any:
        return {"name": os.fspath(value)} if isinstance(value, str | Path) else value

    @field_validator("name")
    @classmethod
    def _with_home_folder(cls, name: str) -> str:
        return str(Path(name).expanduser()) if name.startswith("~/") else name

    @field_validator("url")
    @classmethod
    def _is_address(cls, url: str | None) -> str | None:
        if url is not None and not re.match(r"https?://[^/\s]+\S*$", url):
            raise ValueError("must be an address such as http://localhost:8000/v1")
        return url

    @model_validator(mode="after")
    def _url_fits_backend(self) -> Self:
        if self.url and self.backend != "auto":
            raise ValueError("a model at a `url` runs on that server, so it takes no `backend`")
        return self

    @model_validator(mode="after")
    def _only_chat_models_think(self) -> Self:
        if self.chat is False and (self.thinking or self.thinking_tokens):
            raise ValueError("only a chat model can think, and this one has `chat: false`")
        return self

    @classmethod
    def parse(cls, text: str) -> Self:
        """From a command line, which gives a name or all the settings as JSON."""
        as_json = text.lstrip().startswith("{")
        return cls.model_validate_json(text) if as_json else cls.model_validate(text)

    @property
    def is_stored(self) -> bool:
        path = Path(self.name)
        return not self.url and (is_table(path) or bool(journal_folders(path)))

    @property
    def declared_chat(self) -> bool | None:
        """What the settings or the name say. None if only the model's files or server can tell."""
        if self.chat is not None:
            return self.chat
        name = Path(self.name).name
        if self.thinking or self.thinking_tokens or _CHAT_NAME.search(name):
            return True
        return False if _BASE_NAME.search(name) else None

    @property
    def needs_gpu(self) -> bool:
        """Whether the model runs in the job's own process, which a cluster should give GPUs."""
        return not self.url and not self.is_stored

    @property
    def needs_download(self) -> bool:
        is_path = self.name.startswith(("/", ".")) or self.name.count("/") > 1
        return self.needs_gpu and not is_path and not Path(self.name).exists()

    def identity(self) -> dict[str, Any]:
        """What decides the replies. The back end, the address and the hardware do not."""
        decisive = self.options if self.url else OPTIONS_THAT_CHANGE_REPLIES
        # Only where they are set, so that journals from before these settings are still found.
        thinking = self.model_dump(include={"thinking", "thinking_tokens"}, exclude_none=True)
        return thinking | {
            "name": self.name,
            "revision": self.revision,
            "chat": self.declared_chat,
            "context_length": self.context_length,
            "options": {key: self.options[key] for key in sorted(decisive) if key in self.options},
        }


def journal_folders(path: Path) -> list[Path]:
    """The folder of each model in a journal, or that one folder if `path` names it."""
    markers = [*path.glob(JOURNAL_MARKER), *path.glob(f"*/{JOURNAL_MARKER}")]
    return sorted(marker.parent for marker in markers)
