"""vLLM in this process. We step its engine ourselves, to journal replies as they finish."""

import os
from itertools import count

from vllm import LLM, CompletionOutput, RequestOutput, SamplingParams, TokensPrompt
from vllm.platforms import current_platform
from vllm.sampling_params import RequestOutputKind
from vllm.v1.engine.exceptions import EngineDeadError

from codeferry.config.model import ModelSettings
from codeferry.errors import UserError
from codeferry.models.engines import Generation, Order
from codeferry.models.engines.tokens import Encoder, Job, file_separators
from codeferry.models.engines.watch import Watch
from codeferry.models.engines.watchdog import start_watchdog
from codeferry.models.interface import Reply
from codeferry.models.tokenizer_files import check_tokenizer

# The queue holds many times what the GPUs run at once, and is refilled as it drains, so they never
# wait.
_QUEUED_SAMPLES = 32_768


class Vllm:
    widest = 1024

    def __init__(
        self, settings: ModelSettings, source: str, revision: str | None, seed: int
    ) -> None:
        os.environ.setdefault("VLLM_NO_USAGE_STATS", "1")
        # FlashInfer compiles its sampler at start with nvcc, which most nodes lack.
        os.environ.setdefault("VLLM_USE_FLASHINFER_SAMPLER", "0")
        options = {
            "revision": revision,
            "tokenizer_revision": revision,
            "tensor_parallel_size": settings.gpus,
            "max_model_len": settings.context_length,
            "enable_prefix_caching": True,
            "seed": seed,
        }
        given = {name: value for name, value in options.items() if value is not None}
        self._watchdog = start_watchdog()
        try:
            self.llm = LLM(source, **given | settings.options)
        except BaseException:
            self._end_watchdog()
            raise
        self._tokenizer = self.llm.get_tokenizer()
        try:
            check_tokenizer(self._tokenizer, self.llm.model_config.tokenizer)
        except UserError:
            self.close()
            raise
        self._separators = file_separators(self._tokenizer)
        self._encoder = Encoder(self._tokenizer, settings, self.llm.model_config.max_model_len)
        self.device = "cpu" if current_platform.is_cpu() else "gpu"
        self._numbers = count()
        self._running: dict[str, tuple[Job, Watch]] = {}
        self._queued = 0

    @property
    def is_full(self) -> bool:
        return self._queued >= _QUEUED_SAMPLES

    def submit(self, order: Order) -> None:
        query = order.query
        job = Job(order, encoded := self._encoder.encode(query))
        kinds = RequestOutputKind
        # Of one request's samples, vLLM cannot end one alone.
        requests, samples = (order.draws, 1) if query.ending else (1, order.draws)
        parameters = SamplingParams(
            n=samples,
            temperature=query.sampling.temperature,
            top_p=query.sampling.top_p,
            max_tokens=encoded.room,
            stop=list(query.stop),
            stop_token_ids=list(self._separators),
            skip_special_tokens=not encoded.thinks,
            spaces_between_special_tokens=False,
            output_kind=kinds.CUMULATIVE if query.ending else kinds.FINAL_ONLY,
        )
        (prompt,) = self.llm.renderer.render_cmpl([TokensPrompt(prompt_token_ids=encoded.tokens)])
        for _ in range(requests):
            name = str(next(self._numbers))
            self.llm.llm_engine.add_request(name, prompt, parameters)
            self._running[name] = job, Watch(query.ending)
        self._queued += order.draws

    def finished(self) -> list[Generation]:
        try:
            outputs = self.llm.llm_engine.step()
        except EngineDeadError:
            raise UserError(
                "vLLM's engine died; its own messages above say why. The replies so far are kept."
            ) from None
        jobs = [self._take(each) for each in outputs if isinstance(each, RequestOutput)]
        return [job.generation() for job in jobs if job]

    def _take(self, output: RequestOutput) -> Job | None:
        """Returns the request's job if this completes it."""
        job, watch = self._running[output.request_id]
        if output.finished:
            job.replies += map(_reply, output.outputs)
        elif watch.is_finished(output.outputs[0].text, job.encoded.thinks):
            self.llm.llm_engine.abort_request([output.request_id])
            job.replies.append(_reply(output.outputs[0]).ended())
        else:
            return None
        del self._running[output.request_id]
        self._queued -= len(output.outputs)
        return job if len(job.replies) == job.order.draws else None

    def close(self) -> None:
        self.llm.llm_engine.engine_core.shutdown()
        self._end_watchdog()

    def _end_watchdog(self) -> None:
        self._watchdog.kill()
        self._watchdog.wait()


def _reply(output: CompletionOutput) -> Reply:
    if output.finish_reason in ("abort", "error"):
        raise UserError(f"vLLM gave up a request ({output.finish_reason}); its messages say why")
    finish = "stop" if output.finish_reason == "stop" else "length"
    # The reason is a number for an end token.
    stopped_at = output.stop_reason if isinstance(output.stop_reason, str) else None
    return Reply(output.index, output.text, finish, len(output.token_ids), stopped_at)
