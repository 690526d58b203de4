"""A tuning is one model trained on one training set: tuned/MODEL/TRAINING_SET/LANGUAGE."""

import json
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from codeferry.config.experiments import ExperimentModel
from codeferry.config.model import ModelSettings
from codeferry.config.section import explain
from codeferry.config.training import Training
from codeferry.errors import UserError, declared
from codeferry.workflow.config import Config
from codeferry.workflow.loading import RESULTS_MARK
from codeferry.workflow.stopping import stopping
from codeferry.workflow.wiring.common.arguments import options
from codeferry.workflow.wiring.common.models import Models
from codeferry.workflow.wiring.common.sources import for_language, located
from codeferry.workflow.wiring.common.training import checked
from codeferry.workflow.wiring.training_sets import TrainingSets


def training_settings(config: Config, model: str, training_set: str) -> Training:
    experiments = config.experiments
    merged = config.training.model_dump()
    for layer in (
        declared(experiments.models, model, "experiments.models"),
        declared(experiments.training_sets, training_set, "experiments.training_sets"),
    ):
        merged |= layer.training.model_dump(exclude_unset=True)
    try:
        return checked(Training(**merged), model)
    except ValidationError as error:
        raise UserError(f"{model} on {training_set}: {explain(error, Training)}") from None


@dataclass(frozen=True)
class Tunings:
    config: Config
    models: Models
    sets: TrainingSets

    def entry(self, name: str) -> ExperimentModel:
        return declared(self.config.experiments.models, name, "experiments.models")

    def base(self, name: str, language: str) -> ModelSettings:
        """The model before training."""
        entry = self.entry(name)
        own = entry.model_dump(include=set(ModelSettings.model_fields), exclude_unset=True)
        if entry.vocabulary:
            own["name"] = f"{RESULTS_MARK}/vocabularies/{entry.vocabulary}"
        if RESULTS_MARK in own["name"]:
            own["name"] = str(located(self.config, own["name"]).absolute())
        if entry.revisions:
            key = f"experiments.models.{name}.revisions"
            own["revision"] = for_language(entry.revisions, language, key)
        if tokenizer := self._tokenizer(name):
            own["options"] = entry.options | {"tokenizer": str(tokenizer[0])}
        return ModelSettings(**own)

    def base_inputs(self, name: str, language: str) -> list[Path]:
        entry = self.entry(name)
        if entry.vocabulary:
            return [self.config.results / f"vocabularies/{entry.vocabulary}"]
        if RESULTS_MARK in entry.name:
            # The rule that made a checkpoint declares the folder above it.
            return [located(self.config, re.sub(r"/(last|epoch-\d+)/?$", "", entry.name))]
        return self.models.inputs(self.base(name, language)) + self._tokenizer(name)

    def tuned(self, name: str, language: str) -> ModelSettings:
        """How a checkpoint is sampled, but for its folder."""
        base, entry = self.base(name, language), self.entry(name)
        own = {"revision": None, "chat": base.declared_chat, "options": entry.options}
        return base.model_copy(update=own)

    def check(self, model: str, training_set: str, language: str) -> None:
        training_settings(self.config, model, training_set)
        if not (base := self.base(model, language)).needs_gpu:
            raise UserError(
                f"{model} cannot be trained: {base.name} is stored replies or a server, and not a "
                "model's weights"
            )

    def settings(self, wildcards: Any) -> Training:
        return training_settings(self.config, wildcards.model, wildcards.training_set)

    @stopping()
    def inputs(self, wildcards: Any) -> list[Path]:
        self.check(wildcards.model, wildcards.training_set, wildcards.language)
        base = self.base_inputs(wildcards.model, wildcards.language)
        return self._data(wildcards) + base + self._mix_shares(wildcards)

    def arguments(self, wildcards: Any) -> list[str]:
        base = self.base(wildcards.model, wildcards.language)
        shape = self.entry(wildcards.model).architecture
        view = self.sets[wildcards.training_set].view or ""
        return [str(path / view) for path in self._data(wildcards)] + options(
            model=self.models.inputs(base)[0],
            architecture=json.dumps(shape) if shape else None,
            mix_shares=self._mix_shares(wildcards),
        )

    def writer(self, wildcards: Any) -> ModelSettings:
        """The model that instructs itself."""
        return self.base(self.sets.instruction(wildcards).model, wildcards.language)

    @stopping()
    def writer_inputs(self, wildcards: Any) -> list[Path]:
        return self.base_inputs(self.sets.instruction(wildcards).model, wildcards.language)

    def _data(self, wildcards: Any) -> list[Path]:
        return self.sets.tables(wildcards.training_set, wildcards.language)

    def _mix_shares(self, wildcards: Any) -> list[Path]:
        """For a mix with a cap, the file that says how often it repeats an example."""
        name = self.sets[wildcards.training_set].mix
        capped = name and declared(self.config.mixing.mixes, name, "mixing.mixes").max_epochs
        return [self.config.results / f"mixes/{name}.shares.json"] if capped else []

    def _tokenizer(self, name: str) -> list[Path]:
        tokenizer = self.entry(name).tokenizer
        return self.models.inputs(ModelSettings(name=tokenizer)) if tokenizer else []
