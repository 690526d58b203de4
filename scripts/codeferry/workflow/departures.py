"""How a run differs from the papers, whose settings are in configs/. See docs/differences.md."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache, reduce
from pathlib import Path

from codeferry.config.dedup import DedupMethod
from codeferry.config.evaluation import HUB_BENCHMARKS
from codeferry.config.sandbox import SandboxSettings
from codeferry.errors import UserError
from codeferry.workflow.config import Config
from codeferry.workflow.loading import ROOT, load_config, overlaid, read_config
from codeferry.workflow.wiring.common.training import what_is_learned
from codeferry.workflow.wiring.train import training_settings

PRESETS = ROOT / "configs/experiments"

Fact = Callable[[Config], object]

# Every other key is compared with the paper's, so a new setting is covered without a change here.
_NOT_OF_THE_METHOD = {
    *("corpus", "model", "languages", "variants"),
    *("training", "mixing", "comments", "evaluation", "experiments"),
    *("results", "seed", "shards", "gpu_jobs", "image_base", "cluster"),
    *SandboxSettings.model_fields,
}
_MODEL_KEYS = ("tests.model", "translation.model", "translation.repair_model")
# The tested functions do not depend on these.
_AFTER_THE_TESTS = ("translation.", *(f"dedup.{key}" for key in DedupMethod.model_fields))


def departing_settings(config: Config) -> list[str]:
    """The keys by which the main data sets are made otherwise than in MultiPL-T's final version."""
    ours, papers = _method(config), _method(papers_config(""))
    return [key for key in ours if ours[key] != papers[key]]


def _method(config: Config, variant: str = "") -> dict[str, object]:
    """By key, the settings that decide what a data set holds, but for the corpus and the models."""
    values = config.model_dump(exclude=_NOT_OF_THE_METHOD)
    for section, own in config.variant_as_written(variant).model_dump().items():
        values[section] |= own
    if config.decontaminate is None:
        values["decontaminate"] = list(HUB_BENCHMARKS)
    flat = {}
    for name, value in values.items():
        is_section = isinstance(value, dict)
        flat |= {f"{name}.{key}": value[key] for key in value} if is_section else {name: value}
    return {key: value for key, value in flat.items() if key not in _MODEL_KEYS}


@cache
def _presets() -> dict[Path, dict]:
    files = sorted(PRESETS.glob("*.yaml"))
    return {file: read_config(file) for file in files if not file.name.startswith("toy")}


def _declaring(experiment: str) -> list[Path]:
    return [
        file
        for file, preset in _presets().items()
        if experiment in preset.get("experiments", {}).get("comparisons", {})
    ]


@cache
def papers_config(experiment: str) -> Config:
    declaring = [_presets()[file] for file in _declaring(experiment)]
    common = [read_config(ROOT / "configs/paper.yaml"), _presets()[PRESETS / "multipl-t.yaml"]]
    return load_config(reduce(overlaid, common + declaring))


@dataclass(frozen=True)
class Departures:
    config: Config
    experiment: str

    def of_model(self, name: str) -> list[str]:
        def model(config: Config) -> object:
            subject = config.experiments.models[name]
            return subject.identity(), subject.revisions, subject.architecture, subject.vocabulary

        return self._differing({"model": model})

    def of_tuning(self, model: str, name: str) -> list[str]:
        def settings(config: Config) -> object:
            return what_is_learned(training_settings(config, model, name)) | {"seed": None}

        found = self.of_model(model) + self._differing({"training settings": settings})
        return found + [
            each for one in self.config.experiments.ancestry(name) for each in self._of_set(one)
        ]

    def of_benchmark(self, name: str) -> list[str]:
        def benchmark(config: Config) -> object:
            return config.evaluation.benchmark(name).model_dump(exclude={"k", "languages"})

        return self._differing({"benchmark": benchmark})

    def of_variant(self, name: str) -> list[str]:
        def models(config: Config) -> object:
            repairs = {False, config.variant(name).translation.repairs > 0}
            return [config.translation_model(name, repair=each).identity() for each in repairs]

        facts: dict[str, Fact] = {
            "translating model": models,
            "pipeline settings": lambda config: _method(config, name),
        }
        return self._of_functions() + self._differing(facts)

    def with_any_config(self) -> list[str]:
        """What no setting can make as it was in the paper. A user's own experiment has no paper."""
        files = _declaring(self.experiment)
        return list(dict.fromkeys(self._always_differing(files[0].stem))) if files else []

    def _always_differing(self, preset: str) -> Iterator[str]:
        experiments = self.config.experiments
        comparison = experiments.comparisons[self.experiment]
        trained = [
            (model, each) for model in comparison.models for each in comparison.training_sets
        ]
        sets = [
            experiments.training_sets[one]
            for _, each in trained
            for one in experiments.ancestry(each)
        ]
        if preset == "babelcode":
            yield "the wording of the prompts"
            yield "our own test drivers"
            yield "PyTorch in place of T5X"
        elif preset == "code-needs-comments":
            yield "line comments only, found by a parser"
        elif any(training_settings(self.config, *each).gpus > 1 for each in trained):
            yield "FSDP in place of DeepSpeed"
        if comparison.variants or any(each.is_translated or each.python for each in sets):
            yield "filters and checks that mend faults of the published code"
        if comparison.variants or any(each.is_translated for each in sets):
            yield "the wording of the prompts"
        if any(each.as_large_as for each in sets):
            yield "sizes that are matched in characters and not in tokens"
        if comparison.style:
            yield "the earlier of two equally common programs is graded"

    def _of_functions(self) -> list[str]:
        def settings(config: Config) -> object:
            found = _method(config).items()
            return {key: value for key, value in found if not key.startswith(_AFTER_THE_TESTS)}

        return self._differing(
            {
                "corpus": lambda config: config.corpus.model_dump(exclude={"parts"}),
                "model that wrote the tests": lambda config: config.test_model.identity(),
                "pipeline settings": settings,
            }
        )

    def _of_set(self, name: str) -> list[str]:
        def declaration(config: Config) -> object:
            return config.experiments.training_sets[name].model_dump(exclude={"seed", "training"})

        chosen = self.config.experiments.training_sets[name]
        found = self._differing({"training set": declaration})
        if chosen.self_instruction:
            return found + self.of_model(chosen.self_instruction.model)
        if chosen.mix:
            return found + self._differing({"mix": lambda config: config.mixing.model_dump()})
        if chosen.python:
            return found + self._of_functions()
        return found + (self.of_variant(chosen.variant or "") if chosen.is_translated else [])

    def _differing(self, facts: dict[str, Fact]) -> list[str]:
        return [name for name, fact in facts.items() if not self._agrees(fact)]

    def _agrees(self, fact: Fact) -> bool:
        paper = papers_config(self.experiment)
        try:
            return fact(self.config) == fact(paper)
        except (KeyError, UserError):  # The paper has nothing of that name.
            return False
