"""What `codeferry doctor` tries. With a cluster profile, it tries them in jobs."""

import json
import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from typing import Literal, NamedTuple

from codeferry.checking import Checker
from codeferry.config.model import ModelSettings, Sampling
from codeferry.config.options import Output
from codeferry.errors import UserError
from codeferry.languages import get_language
from codeferry.models import Request, open_model
from codeferry.records import read_json, write_json
from codeferry.runtime.extras import has_extra
from codeferry.runtime.gpus import ALLOW_CPU, granted_gpus, try_gpus
from codeferry.workflow.launcher import PLAIN_COMMAND
from codeferry.workflow.loading import load_config
from codeferry.workflow.site.sandboxes import Sandboxes

Kind = Literal["cpu", "model", "training"]
# It returns what it found, or raises `UserError` with what to change.
Trial = Callable[[], str]

_LEAST_FREE_GB = 1
# Snakemake compares the times of files that different machines wrote.
_MOST_SECONDS_APART = 60
_TINY_MODEL = {
    "model_type": "llama",
    "hidden_size": 64,
    "intermediate_size": 128,
    "num_hidden_layers": 1,
    "num_attention_heads": 2,
}


class Finding(NamedTuple):
    subject: str
    is_ok: bool
    text: str


def attempt(subject: str, trial: Trial) -> Finding:
    try:
        return Finding(subject, True, trial())
    except UserError as error:
        return Finding(subject, False, str(error))


def try_job(
    kind: Kind, /, *, config: Path, output: Output, gpus: int = 0, weights: Path | None = None
) -> None:
    """Try on this node what a job of that kind needs, and write down the findings.

    Parameters
    ----------
    config
        The run's settings as JSON, in a folder that the job may write to.
    gpus
        How many GPUs the job has asked for.
    weights
        The folder that `download-model` made.
    """
    settings, folder = load_config(read_json(config)), config.parent / kind
    trials: dict[str, Trial] = {
        "shared folder": partial(_shared_folder, folder),
        "scratch space": _scratch_space,
    }
    if gpus:
        trials["GPUs"] = partial(_gpus, gpus)
    if kind == "cpu":
        trials |= language_trials(Sandboxes(settings, on_cluster=True))
    for key, model in settings.stage_models().items():
        if (kind == "model" and model == settings.largest_gpu_model) or (
            kind == "cpu" and model.url
        ):
            trials[key] = partial(_one_prompt, model, settings.seed, weights, folder)
    if kind == "training":
        trials["training"] = partial(_two_steps_of_training, gpus, folder)
    findings = [attempt(subject, trial) for subject, trial in trials.items()]
    node = os.environ.get("SLURMD_NODENAME") or socket.gethostname()
    write_json(output, {"node": node, "findings": findings})


def language_trials(sandboxes: Sandboxes) -> Mapping[str, Trial]:
    names = ["python", *sandboxes.languages()]
    return {name: partial(_language, sandboxes, name) for name in names}


def _language(sandboxes: Sandboxes, name: str) -> str:
    if problem := sandboxes.problem(name):
        raise UserError(problem)
    if (image := sandboxes.image(name)) and not image.exists():
        return f"the run will build {image}"
    with Checker(sandboxes.settings(name)) as checker:
        checker.prove_driver(get_language(name))
        return f"a known-good program passes in {checker.settings.sandbox}"


def _shared_folder(folder: Path) -> str:
    advice = "Set `results` to a folder on a file system that all nodes can write to."
    try:
        folder.mkdir(exist_ok=True)
        (draft := folder / "draft").write_text("x")
        written = draft.replace(folder / "file").stat().st_mtime
    except OSError as error:
        raise UserError(f"cannot write to {folder} ({error.strerror}). {advice}") from None
    if (seconds := abs(time.time() - written)) > _MOST_SECONDS_APART:
        raise UserError(
            f"the clocks of this node and of the file server are {seconds:,.0f} seconds apart, so "
            "Snakemake will take new files for old ones. Tell the cluster's administrators."
        )
    return f"can be written to, {_free_space(folder, advice)}"


def _scratch_space() -> str:
    # Python passes over a TMPDIR that it cannot write to, but Apptainer and compilers do not.
    folder = Path(os.environ.get("TMPDIR") or "/tmp")
    advice = "Before you start the run, set TMPDIR to a folder with room that every node has."
    try:
        tempfile.TemporaryFile(dir=folder).close()
    except OSError as error:
        raise UserError(f"cannot write to {folder} ({error.strerror}). {advice}") from None
    return f"{folder}, {_free_space(folder, advice)}"


def _free_space(folder: Path, advice: str) -> str:
    if (free := shutil.disk_usage(folder).free / 1e9) < _LEAST_FREE_GB:
        raise UserError(f"{folder} has only {1000 * free:.0f} MB free. {advice}")
    return f"with {free:,.0f} GB free"


def _gpus(wanted: int) -> str:
    if (granted := granted_gpus()) < wanted:
        raise UserError(
            f"the job needs {wanted}, but SLURM gave it {granted}. "
            "In `cluster.gpu_flags`, write {gpus} for the number of GPUs."
        )
    usable, description = try_gpus()
    if usable:
        return description
    if os.environ.get(ALLOW_CPU):
        return f"not used, which {ALLOW_CPU} allows: {description}"
    raise UserError(description)


def _one_prompt(model: ModelSettings, seed: int, weights: Path | None, folder: Path) -> str:
    if model.needs_gpu and model.backend == "auto" and has_extra("vllm"):
        # A run would fall back to transformers, which is so much slower that it counts as a fault.
        model = model.model_copy(update={"backend": "vllm"})
    request = Request("def add(a, b):", "Write a Python function.", sampling=Sampling(max_tokens=8))
    with open_model(model, folder / "journal", seed, weights) as opened:
        (answer,) = opened.generate([request])
    if answer.rejected:
        raise UserError(f"{model.name} refused a short prompt: {answer.rejected}")
    return f"{model.name} answers with {answer.replies[0].text!r}"


def _two_steps_of_training(gpus: int, folder: Path) -> str:
    """With a tiny model. This shows that the GPUs reach each other, not that a real model fits."""
    from tokenizers import ByteLevelBPETokenizer
    from transformers import PreTrainedTokenizerFast

    text, pieces = "def add(a, b): return a + b\n" * 8, ByteLevelBPETokenizer()
    pieces.train_from_iterator([text], 300, show_progress=False, special_tokens=["<end>"])
    PreTrainedTokenizerFast(tokenizer_object=pieces, eos_token="<end>").save_pretrained(folder)
    (folder / "data.jsonl").write_text(f"{json.dumps({'content': text})}\n" * gpus)
    command = [*PLAIN_COMMAND, "train", folder / "data.jsonl"]
    command += [f"--model={folder}", f"--architecture={json.dumps(_TINY_MODEL)}"]
    command += [f"--gpus={gpus}", f"--batch-size={gpus}", "--sequence-length=16"]
    command += ["--epochs=1", "--steps-per-epoch=2", f"--output={folder / 'trained'}"]
    done = subprocess.run(command, stderr=subprocess.PIPE, text=True)
    print(done.stderr, file=sys.stderr)
    if done.returncode:
        raise UserError(done.stderr.strip().rpartition("\n")[2].removeprefix("codeferry: "))
    return f"a tiny model takes two steps, shared by {gpus} process{'es' * (gpus > 1)}"
