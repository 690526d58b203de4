"""The whole config. After a change to it, `make settings` rewrites config.yaml and the docs."""

from functools import cached_property
from pathlib import Path
from typing import Any, Literal

from pydantic import NonNegativeInt, PositiveInt, field_validator, model_validator

from codeferry.config.cluster import ClusterSettings
from codeferry.config.comments import CommentSettings
from codeferry.config.corpus import DEMO_CORPUS, PythonCorpus
from codeferry.config.dedup import DedupMethod, DedupSettings
from codeferry.config.evaluation import EvaluationSettings
from codeferry.config.experiments import ExperimentSettings
from codeferry.config.extraction import Extraction
from codeferry.config.mixing import MixingSettings
from codeferry.config.model import JOURNAL_MARKER, ModelSettings, journal_folders
from codeferry.config.sandbox import SandboxSettings
from codeferry.config.section import Listed, Name, Section, Share
from codeferry.config.testgen import TestSettings
from codeferry.config.training import Training
from codeferry.config.translation import TranslationSettings
from codeferry.errors import UserError, declared
from codeferry.languages.registry import register_language
from codeferry.workflow.placeholders import has_placeholder


class Variant(Section):
    """Another way to make data sets from the same functions. What it leaves out is inherited."""

    translation: TranslationSettings = TranslationSettings()
    """What differs from the section `translation`."""

    dedup: DedupMethod = DedupMethod()
    """What differs from the section `dedup`."""


class Config(SandboxSettings):
    corpus: PythonCorpus = PythonCorpus(source=DEMO_CORPUS)
    """The Python code to translate: a folder, a table with a column `content`, an archive or a
    hub data set. A table of functions that have `tests` gets no tests from the model. See
    docs/corpus.md."""

    languages: Listed[str] | None = None
    """The target languages, by name or by the path of a folder of your own: `[lua, ./mylang]`.
    Unset: Lua, Racket and OCaml, and Julia and R where they are installed."""

    model: ModelSettings = ModelSettings(name="demo/replies.jsonl")
    """The model that writes tests and translations: one on the hub, in a folder or on a server, or
    stored replies, as in the demo. `tests` and `translation` may name their own. See
    docs/models.md."""

    results: Path = Path("results")
    """The folder that a run writes to."""

    seed: NonNegativeInt = 0
    """Decides the model's samples, new test inputs, random groups and mixes."""

    extraction: Extraction = Extraction()
    """Which functions are taken from the corpus. See docs/corpus.md."""

    decontaminate: Listed[str] | None = None
    """Functions that are in these benchmarks are dropped: `humaneval`, `mbpp`, or files. Unset: the
    first two, or for the demo's corpus the demo's own benchmark. With `[]`, only those that you
    list in `evaluation.benchmarks` are checked."""

    tests: TestSettings = TestSettings()
    """How the Python functions get their tests. See docs/tests.md."""

    translation: TranslationSettings = TranslationSettings()
    """How many translations the model is asked for, and how. See docs/rounds.md."""

    dedup: DedupSettings = DedupSettings()
    """How near-duplicates are removed. See docs/dedup.md."""

    validation_split: Share = 0
    """Hold out this share of the functions, such as 0.05, as the split `validation`. They are the
    same ones in every language and view. See docs/datasets.md."""

    variants: dict[Name, Variant] = {}  # noqa: RUF012
    """More data sets from the same functions, each in `results/variants/NAME/`. For example,
    `{unvalidated: {translation: {keep: all}}}` also makes one without validation."""

    training: Training = Training()
    """How models are trained. The defaults are MultiPL-T's for 1B parameters. See
    docs/training.md."""

    mixing: MixingSettings = MixingSettings()
    """The target `mixes` makes training sets over several languages. See docs/mixes.md."""

    comments: CommentSettings = CommentSettings()
    """In the targets `comments` and `self_augmentation`, a model adds comments to code. See
    docs/comments.md."""

    evaluation: EvaluationSettings = EvaluationSettings()
    """The target `evaluate` scores models on benchmarks. See docs/evaluation.md."""

    experiments: ExperimentSettings = ExperimentSettings()
    """The targets `experiments` and `experiment-NAME` train models and compare them. The papers'
    own are in `configs/experiments/`. See docs/experiments.md."""

    shards: PositiveInt = 1
    """How many CPU jobs share each step. This changes no result."""

    gpu_jobs: PositiveInt = 1
    """How many model jobs share each step. Each loads the model once. This changes no result."""

    image_base: Literal["auto", "docker", "debootstrap"] = "auto"
    """Where an Apptainer image gets its base system from. See docs/sandbox.md."""

    cluster: ClusterSettings = ClusterSettings()
    """What `--profile slurm` asks SLURM for. None of it reruns anything. See docs/cluster.md."""

    @model_validator(mode="before")
    @classmethod
    def _without_empty_sections(cls, given: dict[str, Any]) -> dict[str, Any]:
        """YAML reads a section as null when all of its keys are commented out."""
        defaults = {key: field.default for key, field in cls.model_fields.items()}
        sections = {key for key, each in defaults.items() if isinstance(each, Section | dict)}
        optional = sections - {"corpus", "model"}
        return {k: value for k, value in given.items() if value is not None or k not in optional}

    @field_validator("languages")
    @classmethod
    def _by_their_own_names(cls, names: list[str] | None) -> list[str] | None:
        if names is None:
            return None
        if not names:
            raise ValueError("name at least one")
        try:
            chosen = dict.fromkeys(map(register_language, names))
        except UserError as error:
            raise ValueError(str(error)) from None
        if len({language.name.lower() for language in chosen}) < len(chosen):
            raise ValueError("two of these folders have the same name")
        return [language.name for language in chosen]

    @field_validator("results", "images", mode="before")
    @classmethod
    def _as_folder(cls, value: Any) -> Any:
        if not isinstance(value, str | int | float):
            return value
        if not str(value).strip() or {"{", "}"} & set(str(value)) or has_placeholder(value):
            raise ValueError("must be a folder's name, without braces or angle brackets")
        return Path(str(value)).expanduser()

    def variant(self, name: str = "") -> Variant:
        """The settings of a variant, or of the main data sets, with the rounds chosen."""
        written = self.variant_as_written(name)
        translation = written.translation.planned(
            stored=(written.translation.model or self.model).is_stored,
            begun_by_first_release=self._has_first_releases_journal,
        )
        return written.model_copy(update={"translation": translation})

    def variant_as_written(self, name: str = "") -> Variant:
        chosen = declared(self.variants, name, "variants") if name else Variant()
        own = {key: getattr(chosen.translation, key) for key in chosen.translation.model_fields_set}
        dedup = self.dedup.model_dump(include=set(DedupMethod.model_fields))
        return Variant(
            translation=self.translation.model_copy(update=own),
            dedup=DedupMethod(**dedup | chosen.dedup.model_dump(exclude_unset=True)),
        )

    @cached_property
    def _has_first_releases_journal(self) -> bool:
        """Later releases note in a journal how they learned the model's kind."""
        folders = journal_folders(self.results / "journal")
        return any(b"chat_from" not in (each / JOURNAL_MARKER).read_bytes() for each in folders)

    @property
    def test_model(self) -> ModelSettings:
        return self.tests.model or self.model

    def translation_model(self, variant: str = "", *, repair: bool = False) -> ModelSettings:
        settings = self.variant(variant).translation
        return (settings.repair_model if repair else None) or settings.model or self.model

    def stage_models(self, *, with_variants: bool = True) -> dict[str, ModelSettings]:
        """Each model that the data sets need, once, under the key that sets it."""
        asked = {"tests.model": self.test_model}
        for name in ["", *(self.variants if with_variants else [])]:
            section = f"variants.{name}.translation" if name else "translation"
            asked[f"{section}.model"] = self.translation_model(name)
            if self.variant(name).translation.repairs:
                asked[f"{section}.repair_model"] = self.translation_model(name, repair=True)
        is_used = self.model in asked.values() or self.extraction.keep_undocumented
        distinct = {"model": self.model} if is_used else {}
        for key, model in asked.items():
            if model not in distinct.values():
                distinct[key] = model
        return distinct

    @property
    def largest_gpu_model(self) -> ModelSettings | None:
        on_gpus = (model for model in self.stage_models().values() if model.needs_gpu)
        return max(on_gpus, key=lambda model: model.gpus, default=None)
