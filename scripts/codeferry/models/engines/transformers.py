"""transformers, for machines without vLLM."""

import sys
from functools import partial
from pathlib import Path
from typing import Any

import torch
from transformers import AutoModelForCausalLM, AutoTokenizer, logging

from codeferry.config.model import ModelSettings
from codeferry.models.engines import Generation, Order
from codeferry.models.engines.decoding import Decoder
from codeferry.models.engines.tokens import Encoder, Job, file_separators
from codeferry.models.engines.watch import Watch
from codeferry.models.interface import Reply
from codeferry.models.tokenizer_files import check_tokenizer
from codeferry.records import read_json

# Some tokenizers drop the space at the start of what they decode, so it starts in the prompt.
_LEAD_TOKENS = 4


class Transformers:
    def __init__(
        self, settings: ModelSettings, source: str, revision: str | None, seed: int
    ) -> None:
        logging.disable_progress_bar()
        device = torch.accelerator.current_accelerator(check_available=True)
        # Most CPUs are slow at half precision.
        options = {"dtype": "auto" if device else "float32", "revision": revision}
        options |= {"device_map": "auto" if settings.gpus > 1 else device} | settings.options
        # As in vLLM, this option names another folder to take the tokenizer from.
        words = options.pop("tokenizer", None) or _tokenizer_source(source)
        network: Any = AutoModelForCausalLM.from_pretrained(source, **options).eval()
        trust = bool(settings.options.get("trust_remote_code"))
        self._tokenizer: Any = AutoTokenizer.from_pretrained(
            words, revision=revision if words == source else None, trust_remote_code=trust
        )
        check_tokenizer(self._tokenizer, words)
        own = getattr(network.config.get_text_config(), "max_position_embeddings", None)
        context = min(settings.context_length or sys.maxsize, own or sys.maxsize)
        self._encoder = Encoder(self._tokenizer, settings, context)
        self.device = "cpu" if network.device.type == "cpu" else "gpu"
        ends = network.generation_config.eos_token_id
        self._ends = {self._tokenizer.eos_token_id, *(ends if isinstance(ends, list) else [ends])}
        self._ends.update(file_separators(self._tokenizer))
        self._decoder = Decoder(network, seed)
        self._waiting: list[Job] = []
        self.widest = settings.concurrency

    @property
    def is_full(self) -> bool:
        # Several batches' worth, so that prompts of like length can go together.
        return sum(job.order.draws for job in self._waiting) >= 8 * self.widest

    def submit(self, order: Order) -> None:
        self._waiting.append(Job(order, self._encoder.encode(order.query)))

    def finished(self) -> list[Generation]:
        first, batch, size = self._waiting[0], [], 0
        for job in sorted(self._waiting, key=lambda job: abs(len(job.prompt) - len(first.prompt))):
            alike = job.order.query.sampling == first.order.query.sampling
            if alike and size + job.order.draws <= self.widest:
                batch.append(job)
                size += job.order.draws
        samples = [
            (job, Watch(job.order.query.ending)) for job in batch for _ in range(job.order.draws)
        ]
        self._decoder.sample(
            [job.prompt for job in batch],
            [job.order.draws for job in batch],
            first.order.query.sampling,
            lambda at, tokens: self._goes_on(*samples[at], tokens),
        )
        self._waiting = [job for job in self._waiting if not job.replies]
        return [job.generation() for job in batch]

    def close(self) -> None:
        del self._decoder
        if torch.cuda.is_available():
            torch.cuda.empty_cache()

    def _goes_on(self, job: Job, watch: Watch, tokens: list[int]) -> bool:
        """Whether the sample goes on. One that has ended becomes a reply."""
        ended, stop = tokens[-1] in self._ends, job.order.query.stop
        is_full = len(tokens) == job.encoded.room
        if not (ended or stop or is_full or job.order.query.ending):
            return True
        text = self._decode(job, tokens[:-1] if ended else tokens)
        reply = Reply(0, text, "stop" if ended else "length", len(tokens))
        if not (ended or is_full or any(each in text for each in stop)):
            if not watch.is_finished(text, job.encoded.thinks):
                return True
            reply = reply.ended()
        job.replies.append(reply)
        return False

    def _decode(self, job: Job, tokens: list[int]) -> str:
        decode = partial(
            self._tokenizer.decode,
            skip_special_tokens=not job.encoded.thinks,
            clean_up_tokenization_spaces=False,
        )
        lead = job.prompt[-_LEAD_TOKENS:]
        return decode(lead + tokens)[len(decode(lead)) :]


def _tokenizer_source(source: str) -> str:
    adapter = Path(source, "adapter_config.json")
    if adapter.exists() and not Path(source, "tokenizer_config.json").exists():
        return read_json(adapter)["base_model_name_or_path"]
    return source
