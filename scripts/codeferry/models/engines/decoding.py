"""Sampling from a transformers model, a batch at a time.

The library's own `generate` reads a prompt once for each sample, keeps finished samples in the
batch, and mixes in the model's defaults (top-k, repetition penalty). This loop does none of it.
"""

import inspect
from collections.abc import Callable
from typing import Any

import torch
from torch import Tensor

from codeferry.config.model import Sampling
from codeferry.models.engines.prefixes import Prefixes

# Sorting a whole vocabulary takes as long as a small model's step, and the nucleus is mostly small.
_LIKELY_NUCLEUS = 512


class Decoder:
    def __init__(self, network: Any, seed: int) -> None:
        self._network = network
        self._accepts = inspect.signature(network.forward).parameters
        # Later releases of transformers have the shorter name.
        self._cache_name = "cache" if "cache" in self._accepts else "past_key_values"
        self._random = torch.Generator().manual_seed(seed)
        self._prefixes = Prefixes()

    @torch.inference_mode()
    def sample(
        self,
        prompts: list[list[int]],
        draws: list[int],
        sampling: Sampling,
        goes_on: Callable[[int, list[int]], bool],
    ) -> None:
        """After each token, `goes_on` gets the sample's position among all, and its tokens."""
        logits, mask, cache = self._read(prompts)
        # For each running sample, its row in the cache. At first a prompt's samples share one.
        rows = [row for row, count in enumerate(draws) for _ in range(count)]
        running: list[tuple[int, list[int]]] = [(at, []) for at in range(len(rows))]
        logits = logits[rows]
        while True:
            chosen = choose(logits, sampling, self._random)
            for (_, tokens), token in zip(running, chosen, strict=True):
                tokens.append(token)
            if not (going := [at for at, sample in enumerate(running) if goes_on(*sample)]):
                return
            if (rows := [rows[at] for at in going]) != list(range(len(mask))):
                cache.reorder_cache(self._tensor(rows))
            mask = torch.nn.functional.pad(mask[rows], (0, 1), value=1)
            running, rows = [running[at] for at in going], list(range(len(going)))
            logits, cache = self._step(self._tensor([[chosen[at]] for at in going]), mask, cache)

    def _read(self, prompts: list[list[int]]) -> tuple[Tensor, Tensor, Any]:
        known, cache = self._prefixes.cache_for(prompts)
        rests = [prompt[length:] for prompt, length in zip(prompts, known, strict=True)]
        parts = ([[1] * length for length in known], [[1] * len(rest) for rest in rests])
        mask = torch.cat([self._left_padded(part) for part in parts], dim=1)
        logits, cache = self._step(self._left_padded(rests), mask, cache)
        self._prefixes.remember(prompts, mask, cache)
        return logits, mask, cache

    def _step(self, tokens: Tensor, mask: Tensor, cache: Any) -> tuple[Tensor, Any]:
        positions = (mask.cumsum(1) - 1).clamp(min=0)[:, -tokens.shape[1] :]
        optional = {"position_ids": positions, "logits_to_keep": 1}
        extra = {name: value for name, value in optional.items() if name in self._accepts}
        extra[self._cache_name] = cache
        output = self._network(tokens, attention_mask=mask, use_cache=True, **extra)
        return output.logits[:, -1].float(), output[self._cache_name]

    def _left_padded(self, rows: list[list[int]]) -> Tensor:
        width = max(map(len, rows))
        return self._tensor([[0] * (width - len(row)) + row for row in rows])

    def _tensor(self, values: list[Any]) -> Tensor:
        return torch.tensor(values, dtype=torch.long, device=self._network.device)


def choose(logits: Tensor, sampling: Sampling, random: torch.Generator) -> list[int]:
    """One token for each row, from the fewest likeliest whose probability reaches top-p."""
    if not sampling.temperature:
        return logits.argmax(1).tolist()
    chances = (logits / sampling.temperature).softmax(1)
    top, tokens = chances.topk(min(_LIKELY_NUCLEUS, chances.shape[1]))
    if top.sum(1).min() < sampling.top_p:
        top, tokens = chances.sort(descending=True)
    nucleus = top * (top.cumsum(1) - top < sampling.top_p)
    picks = nucleus.cpu().multinomial(1, generator=random)
    return tokens.cpu().gather(1, picks)[:, 0].tolist()
