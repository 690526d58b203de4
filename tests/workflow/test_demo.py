"""The demo as a newcomer runs it, and what each kind of change then reruns."""

import hashlib
import os
import shutil

import pytest
from projects import Project
from support import ROOT, codeferry, refusal, run

from codeferry.records import read_json, read_table, rejects_path

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("demo")]

LANGUAGES = ["lua", "racket", "ocaml"]
LAST = {"report", "manifest"}
FROM_DEDUP = {"dedup_prompts", "dedup_across", "export"} | LAST
FROM_REPLIES = {"generate", "check_translations", "request_translations", "collect_translations"}
FROM_PROMPTS = {"prompts"} | FROM_REPLIES | FROM_DEDUP


def test_it_gives_the_documented_results(demo):
    assert "as expected" in codeferry("check-demo", "results", cwd=demo.folder).stdout


def test_the_console_is_short_and_ends_with_the_funnel(demo):
    lines = demo.said.splitlines()
    assert len(lines) <= 60
    assert "Functions in the corpus" in "\n".join(lines[-20:])
    assert lines[-2].startswith("Stored replies: not a reproduction")
    assert lines[-1] == "Report: results/report.html"


def test_its_archive_is_replayed_in_another_folder(demo, tmp_path):
    author = demo.copy(tmp_path / "author")
    author.run("archive", languages=["lua", "ocaml"])
    (evaluator := tmp_path / "evaluator").mkdir()
    shutil.move(author.folder / "results/archive.tar.gz", evaluator)
    shutil.rmtree(author.folder)

    said = codeferry("replay", "archive.tar.gz", cwd=evaluator).stdout
    for name in ("datasets/lua", "datasets/ocaml", "functions"):
        assert f"{name}: the same" in said
    # The replay is the demo's own run, down to the reasons for which functions were dropped.
    assert "as expected" in codeferry("check-demo", "replay/results", cwd=evaluator).stdout


def test_the_check_notices_a_difference(demo, tmp_path):
    changed = demo.copy(tmp_path / "copy").folder
    (changed / "results/datasets/lua").rename(changed / "lua")
    shutil.copytree(changed / "results/datasets/racket", changed / "results/datasets/lua")
    assert "lua" in refusal("check-demo", "results", cwd=changed)


@pytest.mark.parametrize("language", LANGUAGES)
def test_items_stand_alone_and_know_their_origin(demo, language, tmp_path):
    from datasets import load_dataset

    folder = demo.folder / "results/datasets" / language
    items = load_dataset(str(folder), split="train", cache_dir=tmp_path).to_list()
    assert len(items) > 15
    for item in items:
        assert f"def {item['entrypoint']}(" in item["python"]
        assert f"def {item['entrypoint']}(" not in item["content"]
        assert item["tests"] and item["stored"] and item["licence"] == "MIT"


def test_no_row_is_lost_between_stages(demo):
    def counted(table):
        path = demo.folder / "results" / f"{table}.jsonl.gz"
        return len(list(read_table(path))), len(list(read_table(rejects_path(path))))

    functions = ["corpus/extracted/00000", "corpus/sharded/000", "corpus/filtered/000"]
    functions += ["corpus/distinct/000", "tests/tested/000", "translations/ocaml/prompts/000"]
    items = ["translations/ocaml/items/000", "dedup/ocaml/within/000", "dedup/ocaml/across"]
    for chain in (functions, items):
        counts = list(map(counted, chain))
        assert [kept for kept, _ in counts[:-1]] == list(map(sum, counts[1:]))


def test_stored_replies_are_checked_in_one_round(demo):
    rounds = (demo.folder / "results/translations/lua").glob("round-*")
    assert [each.name for each in rounds] == ["round-1"]


def test_the_manifest_has_the_config_and_checksums(demo):
    manifest = read_json(demo.folder / "results/manifest.json")
    assert manifest["config"]["translation"]["samples"] == 50
    assert "snakemake" in manifest["packages"] and "demo/replies.jsonl" in manifest["sha256"]
    for name, data in demo.datasets().items():
        assert manifest["sha256"][f"datasets/{name}"] == hashlib.sha256(data).hexdigest()


def test_snakemakes_own_report(demo, tmp_path):
    demo.run("--report", tmp_path / "snakemake.html")
    assert "check_translations" in (tmp_path / "snakemake.html").read_text()


def test_a_second_run_does_nothing(demo):
    assert "Nothing to be done" in demo.run().stderr


def test_cores_partitions_and_memory_rerun_nothing(demo):
    cluster = {"cpu_partition": "a", "gpu_partition": "b", "memory_gb_per_gpu": 1}
    options = ("--cores", 1, "--set-resources", "filter:mem_mb=9000")
    assert demo.planned(*options, cluster=cluster | {"cpus": 9, "account": "lab"}) == {}
    model = {"name": "demo/replies.jsonl", "gpus": 4}
    assert set(demo.planned(model=model)) == {"manifest"}


def test_the_dedup_threshold_reruns_dedup_and_what_follows(demo):
    assert set(demo.planned(dedup={"threshold": 0.7})) == FROM_DEDUP


def test_a_new_language_runs_alone(demo):
    jobs = demo.planned(languages=[*LANGUAGES, "PHP"])
    assert set(jobs) == FROM_PROMPTS
    assert all("/php" in output for rule in set(jobs) - LAST for output in jobs[rule])


def test_more_samples_rerun_translation_and_what_follows(demo):
    assert set(demo.planned(translation={"samples": 80})) == FROM_REPLIES | FROM_DEDUP


def test_a_variant_shares_all_that_it_can(demo):
    variants = {"all": {"translation": {"keep": "all"}}, "raw": {"dedup": {"method": "none"}}}
    jobs = demo.planned(
        *(f"results/variants/{v}/datasets/lua" for v in variants), variants=variants
    )
    assert set(jobs) == FROM_DEDUP - LAST | {"collect_translations"}
    assert len(jobs["collect_translations"]) == 1


def test_editing_a_template_reruns_that_language(demo, tmp_path):
    shutil.copytree(ROOT / "scripts/codeferry/languages/lua", tmp_path / "lua")
    env = os.environ | {"CODEFERRY_LANGUAGES": str(tmp_path)}
    with (tmp_path / "lua/calls.j2").open("a") as template:
        template.write("-- edited\n")
    jobs = demo.planned(env=env)
    assert set(jobs) == FROM_PROMPTS
    assert all("/lua" in output for rule in set(jobs) - LAST for output in jobs[rule])


def test_editing_a_module_reruns_the_rules_that_import_it(demo, tmp_path):
    for name in ("scripts", "rules", "envs", "configs"):
        shutil.copytree(ROOT / name, tmp_path / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("Snakefile", "config.yaml"):
        shutil.copy(ROOT / name, tmp_path)
    with (tmp_path / "scripts/codeferry/stages/export/schema.py").open("a") as module:
        module.write("EDITED = True\n")
    # Every command imports this module, but a comment is no change.
    with (tmp_path / "scripts/codeferry/errors.py").open("a") as module:
        module.write("# Edited.\n")
    env = os.environ | {"PYTHONPATH": str(tmp_path / "scripts")}
    assert set(demo.planned(env=env)) == {"export", "export_functions"} | LAST


def test_the_workflow_is_a_module(tmp_path):
    project = Project.small(tmp_path)
    (tmp_path / "Snakefile").write_text(
        f"module ferry:\n    snakefile: {str(ROOT / 'Snakefile')!r}\n"
        f"    config: {project.config | {'results': 'ferried'}!r}\n"
        "use rule * from ferry as ferry_*\n"
        "rule mine:\n    input: 'ferried/datasets/lua'\n    output: 'listing'\n"
        "    shell: 'ls {input} > {output}'\n"
    )
    run("snakemake", "--cores", 2, "mine", cwd=tmp_path)
    assert "train-00000.parquet" in (tmp_path / "listing").read_text()
