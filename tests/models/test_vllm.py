"""Real vLLM, loaded once, against transformers on the same weights."""

import json
import os

import pytest
import small_models
from support import codeferry

from codeferry.config.model import ModelSettings, Sampling
from codeferry.models import Request, open_model
from codeferry.records import read_json, read_table, write_table

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("vllm")]

CONTEXT = 128
GREEDY = {"prompt": "def add(a, b):\n", "temperature": 0, "max_tokens": 8}
STOP = ["e", "t", "a", "n", "o", "r"]
ASSERTION = "assert f(1) == 1\n"
ROWS = {
    "greedy": GREEDY | {"samples": 3},
    "chat": GREEDY | {"instruction": "Add two numbers."},
    "first round": {"prompt": "x", "samples": 5, "max_tokens": 8},
    "second round": {"prompt": "x", "first_sample": 5, "samples": 5, "max_tokens": 8},
    "stopped": {"prompt": "x", "samples": 5, "stop": STOP, "max_tokens": 100},
    "separated": GREEDY | {"prompt": "last"},
    "looping": GREEDY | {"prompt": "loop", "max_tokens": 100, "ending": {"rule": "assertions"}},
    "watched": {"prompt": "y", "samples": 3, "cap": 4, "ending": {"rule": "assertions"}},
    "tight": GREEDY | {"prompt": "~" * (CONTEXT - 2)},
    "too long": {"prompt": "~" * CONTEXT},
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("vllm")


@pytest.fixture(scope="module")
def weights(folder):
    """StarCoderBase's architecture, which vLLM leaves to transformers' code."""
    words = small_models.tiny_model()
    import torch
    from transformers import AutoTokenizer, GPTBigCodeConfig, GPTBigCodeForCausalLM

    tokenizer = AutoTokenizer.from_pretrained(words)
    tokenizer.add_tokens(["<file_sep>"], special_tokens=True)
    tokenizer.add_tokens([ASSERTION, "loop"])
    shape = {"n_embd": 64, "n_layer": 2, "n_head": 2, "tie_word_embeddings": False}
    config = GPTBigCodeConfig(vocab_size=len(tokenizer), bos_token_id=0, eos_token_id=0, **shape)
    torch.manual_seed(0)
    network = GPTBigCodeForCausalLM(config).eval()
    # After `loop` this model writes one assertion for ever.
    separator, assertion, loop = tokenizer.convert_tokens_to_ids(["<file_sep>", ASSERTION, "loop"])
    words, head = network.transformer.wte.weight.data, network.lm_head.weight.data
    words[assertion] = words[loop] = 100 * torch.eye(64)[0]
    head[assertion] = 0.05 * torch.eye(64)[0]
    head[:assertion, 0] = head[loop, 0] = 0
    # The separator takes the place of the token that would follow this prompt.
    prompt = torch.tensor([tokenizer.encode(ROWS["separated"]["prompt"])])
    head[separator] = head[network(prompt).logits[0, -1].argmax()] * 1.01
    network.save_pretrained(folder / "model")
    tokenizer.save_pretrained(folder / "model")
    return folder / "model"


@pytest.fixture(scope="module")
def run(folder, weights):
    model = small_models.vllm_settings(weights)
    model |= {"chat": True, "context_length": CONTEXT}
    model["options"]["dtype"] = "float32"
    write_table(folder / "0.jsonl", ({"id": name} | row for name, row in ROWS.items()))
    command = ["generate", "0.jsonl", "-o", "out", "--journal", "journal", "--model"]
    # The engine gets a process of its own, as it does on a GPU.
    env = os.environ | small_models.VLLM_ENV | {"VLLM_ENABLE_V1_MULTIPROCESSING": "1"}
    return lambda: codeferry(*command, json.dumps(model), cwd=folder, env=env).stderr


@pytest.fixture(scope="module")
def replies(run, folder):
    assert "with vllm" in run()
    return {row["id"]: row["replies"] for row in read_table(folder / "out/0.jsonl")}


def test_greedy_replies_are_those_of_transformers(replies, weights, tmp_path):
    settings = ModelSettings(name=str(weights), backend="transformers", chat=True)
    sampling = Sampling(temperature=0, max_tokens=GREEDY["max_tokens"])
    with open_model(settings, tmp_path) as model:
        for name in ("greedy", "chat"):
            request = Request(GREEDY["prompt"], ROWS[name].get("instruction"), sampling=sampling)
            (expected,) = next(model.generate([request])).replies
            # vLLM leaves out half a character at the end.
            texts = {reply["text"].rstrip("\ufffd") for reply in replies[name]}
            assert texts == {expected.text.rstrip("\ufffd")}
    assert len(replies["greedy"]) == 3
    assert replies["chat"][0]["text"] != replies["greedy"][0]["text"]


def test_samples_are_numbered_and_differ(replies):
    both = replies["first round"] + replies["second round"]
    assert [reply["sample"] for reply in both] == list(range(10))
    assert len({reply["text"] for reply in both}) == 10


def test_the_engine_itself_stops_at_a_stop_string(replies):
    for reply in replies["stopped"]:
        assert (reply["finish"], set(reply["text"]) & set(STOP)) == ("stop", set())
        assert reply["tokens"] < 50


def test_a_file_separator_ends_a_reply(replies):
    (reply,) = replies["separated"]
    assert (reply["text"], reply["finish"], reply["tokens"]) == ("", "stop", 1)


def test_the_context_shortens_one_reply_and_rejects_one_prompt(replies, folder):
    assert [(reply["tokens"], reply["finish"]) for reply in replies["tight"]] == [(2, "length")]
    assert read_json(folder / "out/0.counts.json")["rejected"] == {"prompt too long": 1}


def test_a_loop_is_ended_and_its_tokens_are_counted(replies):
    (reply,) = replies["looping"]
    assert (reply["text"], reply["finish"], reply["ended_early"]) == (ASSERTION * 5, "stop", True)
    assert reply["tokens"] == 5


def test_samples_that_no_rule_ends_run_to_their_cap(replies):
    assert [(each["sample"], each["tokens"]) for each in replies["watched"]] == [
        (0, 4),
        (1, 4),
        (2, 4),
    ]
    assert len({reply["text"] for reply in replies["watched"]}) == 3


def test_a_second_run_does_not_load_the_model(run, replies, folder):
    before = (folder / "out/0.jsonl").read_bytes()
    assert "Loading" not in run()
    assert (folder / "out/0.jsonl").read_bytes() == before
