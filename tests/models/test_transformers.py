"""The transformers back end against the library's own `generate`."""

import shutil
import sys
from collections import Counter
from types import SimpleNamespace

import pytest
import small_models

from codeferry.config.model import ModelSettings, Sampling
from codeferry.errors import UserError
from codeferry.models import Request, open_model
from codeferry.models.engines.tokens import Encoder
from codeferry.records import write_json

torch = pytest.importorskip("torch")
transformers = pytest.importorskip("transformers")

GREEDY = Sampling(temperature=0, max_tokens=12)
PROMPTS = ["def add(a, b):\n    return", "x", "import re\n\n\ndef words(text):\n", "é = '"]
ARCHITECTURES = {
    "llama": {"intermediate_size": 64},
    "gpt2": {},
    "gpt_bigcode": {},
    "mistral": {"intermediate_size": 64, "num_key_value_heads": 1, "sliding_window": 6},
}


@pytest.fixture(autouse=True)
def one_thread():
    threads = torch.get_num_threads()
    torch.set_num_threads(1)
    yield
    torch.set_num_threads(threads)


def make_model(folder, kind="llama", seed=0, context=256):
    """With weights so large that each token and position changes what follows."""
    tokenizer = transformers.AutoTokenizer.from_pretrained(small_models.tiny_model())
    sizes = {"hidden_size": 32, "num_hidden_layers": 2, "num_attention_heads": 2}
    config = transformers.AutoConfig.for_model(
        kind,
        vocab_size=len(tokenizer),
        max_position_embeddings=context,
        initializer_range=0.5,
        bos_token_id=0,
        eos_token_id=0,
        **sizes | ARCHITECTURES[kind],
    )
    torch.manual_seed(seed)
    network = transformers.AutoModelForCausalLM.from_config(config).eval()
    network.save_pretrained(folder)
    tokenizer.save_pretrained(folder)
    return network, tokenizer


def opened(folder, journal, seed=0, **settings):
    settings = ModelSettings(name=str(folder), **{"backend": "transformers"} | settings)
    return open_model(settings, journal, seed)


def reference(network, tokenizer, prompt, tokens=GREEDY.max_tokens):
    start = tokenizer(prompt, return_tensors="pt")
    whole = network.generate(**start, do_sample=False, max_new_tokens=tokens, pad_token_id=0)
    return tokenizer.decode(whole[0, start.input_ids.shape[1] :], skip_special_tokens=True)


def texts(answers):
    return [reply.text for answer in answers for reply in answer.replies]


@pytest.mark.parametrize("kind", ARCHITECTURES)
def test_batches_and_cached_prefixes_change_no_reply(kind, tmp_path):
    parts = make_model(tmp_path / "model", kind)
    prompts = PROMPTS
    with opened(tmp_path / "model", tmp_path / "journal") as model:
        for step in range(3):
            # Rows leave the batch at different times.
            limits = [reference(*parts, prompt)[3 + at :][:2] for at, prompt in enumerate(prompts)]
            requests = [
                Request(prompt, stop=[stop], sampling=GREEDY)
                for prompt, stop in zip(prompts, limits, strict=True)
            ]
            expected = [reference(*parts, r.prompt).split(r.stop[0])[0] for r in requests]
            assert texts(model.generate(requests)) == expected
            prompts = [f"{prompt}{' y' * at}\n" for at, prompt in enumerate(prompts)]
            prompts.append(f"new {step}")


def test_a_prompt_that_extends_an_earlier_one_is_read_only_from_there(tmp_path):
    make_model(tmp_path / "model")
    read = []

    def count_tokens(module, arguments):
        if isinstance(module, torch.nn.Embedding):
            read.append(arguments[0].numel())

    one_token = Sampling(max_tokens=1)
    with (
        torch.nn.modules.module.register_module_forward_pre_hook(count_tokens),
        opened(tmp_path / "model", tmp_path / "journal") as model,
    ):
        for ending in ("", "y"):
            model.generate([Request("x = 1\n" * 20 + ending, sampling=one_token, samples=range(5))])
    assert read[0] > 40
    assert read[1:] == [1]


def test_a_chat_model_gets_its_template_and_the_opening(tmp_path):
    parts = make_model(tmp_path / "model")
    requests = [
        Request("raw", "Add.", sampling=GREEDY),
        Request("raw", "Add.", sampling=GREEDY, opening="def  "),
        Request("raw", sampling=GREEDY),
    ]
    seen = ["User: Add.\nAssistant:", "User: Add.\nAssistant:def  ", "raw"]
    with opened(tmp_path / "model", tmp_path / "journal", chat=True) as model:
        answers = list(model.generate(requests))
    assert texts(answers) == [reference(*parts, prompt) for prompt in seen]
    assert [answer.chat for answer in answers] == [True, True, False]


def test_a_newline_that_joins_with_indentation_is_left_for_the_model_to_write(tmp_path):
    network, tokenizer = make_model(tmp_path / "model")
    (newline_and_indentation,) = tokenizer.encode("\n   ")
    # This model always writes that token.
    network.model.norm.weight.data[:] = torch.eye(32)[0]
    network.model.embed_tokens.weight.data[:, 0] = 1e4
    network.lm_head.weight.data[newline_and_indentation, 0] = 1e4
    network.save_pretrained(tmp_path / "model")
    one_token = Sampling(temperature=0, max_tokens=1)
    requests = [Request("f()\n", sampling=one_token, heal=heal) for heal in (False, True)]
    with opened(tmp_path / "model", tmp_path / "journal") as model:
        plain, healed = model.generate(requests)
    assert texts([plain, healed]) == ["\n   ", "   "]
    assert healed.tallies["prompt tokens"] == plain.tallies["prompt tokens"] - 1


def test_a_newline_that_is_a_token_of_its_own_stays_in_the_prompt():
    by_character = SimpleNamespace(encode=lambda text: list(text.encode()))
    query = Request("f()\n", heal=True).query(chat_model=False)
    assert Encoder(by_character, ModelSettings(name="m"), 99).encode(query).tokens == list(b"f()\n")


def test_the_context_rejects_one_prompt_and_shortens_the_reply_to_another(tmp_path):
    network, tokenizer = make_model(tmp_path / "model", "gpt2", context=32)
    prompts = ["~" * 32, "~" * 29, "x", "", "\ud800"]
    with opened(tmp_path / "model", tmp_path / "journal") as model:
        long, tight, short, *bad = model.generate(Request(p, sampling=GREEDY) for p in prompts)
    assert str(long.rejected) == "prompt too long: 32 tokens, and the context holds 32"
    assert [(reply.tokens, reply.finish) for reply in tight.replies] == [(3, "length")]
    assert texts([short]) == [reference(network, tokenizer, "x")]
    assert [a.rejected.reason for a in bad] == ["empty prompt", "prompt is not valid Unicode"]


def test_a_rejection_is_remembered_until_the_context_grows(tmp_path, capsys):
    def ask(context):
        with opened(small_models.tiny_model(), tmp_path, context_length=context) as model:
            (answer,) = model.generate([Request("~" * 20, sampling=GREEDY)])
        return bool(answer.rejected), "Loading" in capsys.readouterr().err

    assert [ask(10), ask(10), ask(40)] == [(True, True), (True, False), (False, True)]


def start_of_a_reply(network, tokenizer):
    """A prompt, and the two tokens that follow it. They differ, so that the second can end it."""
    for prompt in "xyzabc":
        tokens = network.generate(torch.tensor([tokenizer.encode(prompt)]), max_new_tokens=2)
        if (first := tokens[0, -2]) != (second := tokens[0, -1]):
            return prompt, first, second
    pytest.fail("the model repeats its first token after every prompt")


def test_the_end_token_ends_a_reply_and_is_not_in_it(tmp_path):
    network, tokenizer = make_model(tmp_path / "model")
    prompt, first, second = start_of_a_reply(network, tokenizer)
    network.generation_config.eos_token_id = [0, int(second)]
    network.save_pretrained(tmp_path / "model")
    with opened(tmp_path / "model", tmp_path / "journal") as model:
        ((reply,),) = (a.replies for a in model.generate([Request(prompt, sampling=GREEDY)]))
    assert (reply.text, reply.finish) == (tokenizer.decode(first), "stop")


def test_a_file_separator_ends_a_reply(tmp_path):
    network, tokenizer = make_model(tmp_path / "model")
    tokenizer.add_tokens(["<file_sep>"], special_tokens=True)
    network.resize_token_embeddings(len(tokenizer), mean_resizing=False)
    prompt, first, second = start_of_a_reply(network, tokenizer)
    network.lm_head.weight.data[-1] = network.lm_head.weight.data[second] * 1.01
    network.save_pretrained(tmp_path / "model")
    tokenizer.save_pretrained(tmp_path / "model")
    with opened(tmp_path / "model", tmp_path / "journal") as model:
        ((reply,),) = (a.replies for a in model.generate([Request(prompt, sampling=GREEDY)]))
    assert (reply.text, reply.finish) == (tokenizer.decode(first), "stop")


def test_a_tokenizer_that_loses_spaces_is_refused(tmp_path):
    folder = shutil.copytree(small_models.tiny_model(), tmp_path / "model")
    write_json(folder / "tokenizer_config.json", {"tokenizer_class": "LlamaTokenizerFast"})
    with pytest.raises(UserError, match="loses spaces"), opened(folder, tmp_path / "j") as model:
        model.generate([Request("x")])


def test_rounds_differ_and_a_seed_repeats(tmp_path):
    def draw(journal, samples, seed=0):
        request = Request("x", samples=samples, sampling=Sampling(max_tokens=6))
        with opened(small_models.tiny_model(), tmp_path / journal, seed, concurrency=3) as model:
            return texts(model.generate([request]))

    first = draw("a", range(5))
    assert len({*first, *draw("a", range(5, 10)), *draw("b", range(5), seed=1)}) == 15
    assert draw("c", range(5)) == first


@pytest.mark.parametrize("vocabulary", [4, 2000])
def test_tokens_are_drawn_from_the_nucleus_in_proportion(vocabulary):
    from codeferry.models.engines.decoding import choose

    chances = torch.tensor([0.1, 0.5, 0.3] + [0.1 / (vocabulary - 3) * 0.99] * (vocabulary - 3))
    logits, random = chances.log().repeat(1000, 1) / 2, torch.Generator().manual_seed(0)
    drawn = Counter(choose(logits, Sampling(temperature=0.5, top_p=0.7), random))
    assert drawn == pytest.approx({1: 625, 2: 375}, abs=50)
    wide = choose(logits, Sampling(temperature=0.5, top_p=1), random)
    assert sum(token > 2 for token in wide) == pytest.approx(100, abs=30)
    assert max(wide) > vocabulary / 2


def test_a_folder_is_known_by_its_weights_and_not_by_its_path(tmp_path):
    def journalled(folder):
        with opened(tmp_path / folder, tmp_path / "journal") as model:
            (answer,) = model.generate([Request("x", sampling=GREEDY)])
        return answer.tallies["samples from the journal"]

    make_model(tmp_path / "model")
    assert journalled("model") == 0
    shutil.copytree(tmp_path / "model", tmp_path / "moved")
    assert journalled("moved") == 1
    make_model(tmp_path / "model", seed=1)
    assert journalled("model") == 0


def test_a_lora_adapter_answers_as_its_merged_model_does(tmp_path):
    peft = pytest.importorskip("peft")
    plain, tokenizer = make_model(tmp_path / "base")
    base = transformers.AutoModelForCausalLM.from_pretrained(tmp_path / "base")
    adapters = peft.LoraConfig(target_modules="all-linear", init_lora_weights=False, lora_alpha=64)
    tuned = peft.get_peft_model(base, adapters)
    tuned.save_pretrained(tmp_path / "adapter")
    with opened(tmp_path / "adapter", tmp_path / "journal", backend="auto") as model:
        (text,) = texts(model.generate([Request("x", sampling=GREEDY)]))
    assert text == reference(tuned.merge_and_unload(), tokenizer, "x")
    assert text != reference(plain, tokenizer, "x")


def test_the_tokenizer_may_come_from_another_folder(tmp_path):
    parts = make_model(tmp_path / "model")
    for file in (tmp_path / "model").glob("tokenizer*"):
        file.unlink()
    options = {"tokenizer": str(small_models.tiny_model())}
    with opened(tmp_path / "model", tmp_path / "journal", options=options) as model:
        assert texts(model.generate([Request("x", sampling=GREEDY)])) == [reference(*parts, "x")]


@pytest.mark.parametrize(
    ("damaged", "message"),
    [("model.safetensors", "cannot be loaded"), ("chat_template.jinja", "no chat template")],
)
def test_a_damaged_folder_is_explained(tmp_path, damaged, message):
    shutil.copytree(small_models.tiny_model(), tmp_path / "model")
    (tmp_path / "model" / damaged).write_text("")
    with (
        pytest.raises(UserError, match=message),
        opened(tmp_path / "model", tmp_path / "journal", chat=True) as model,
    ):
        model.generate([Request("x", "Say x.")])


def test_a_thinking_model_gets_room_and_keeps_the_tokens_that_mark_thoughts(tmp_path):
    network, tokenizer = make_model(tmp_path / "model")
    favourite = tokenizer.convert_ids_to_tokens(300)
    tokenizer.add_special_tokens({"additional_special_tokens": [favourite]})
    tokenizer.chat_template = "{{ messages[0].content + eos_token }}<think>"
    tokenizer.save_pretrained(tmp_path / "model")
    # This model always writes that token.
    network.model.norm.weight.data[:] = torch.eye(32)[0]
    network.model.embed_tokens.weight.data[:, 0] = 1e4
    network.lm_head.weight.data[300, 0] = 1e4
    network.save_pretrained(tmp_path / "model")
    request = Request("", "Add.", sampling=Sampling(temperature=0, max_tokens=1))
    with opened(tmp_path / "model", tmp_path / "journal", thinking_tokens=2) as model:
        assert texts(model.generate([request])) == ["<think>\n" + tokenizer.decode([300] * 3)]
    with opened(tmp_path / "model", tmp_path / "journal", thinking=False) as model:
        (answer,) = model.generate([request])
    assert (answer.chat, answer.replies[0].text, answer.replies[0].tokens) == (True, "", 1)


def test_loading_and_time_on_a_cpu_are_tallied_apart(tmp_path):
    make_model(tmp_path / "model")
    with opened(tmp_path / "model", tmp_path / "journal", options={"device_map": "cpu"}) as model:
        first, second = model.generate(Request(text, sampling=GREEDY) for text in "ab")
    assert first.tallies["loading seconds"] > 0 == second.tallies["loading seconds"]
    assert first.tallies["model seconds on a CPU"] == first.tallies["model seconds"] > 0


@pytest.mark.parametrize(
    ("settings", "falls_back"),
    [
        ({"backend": "auto", "options": {"enforce_eager": True}}, True),
        ({"backend": "auto", "options": {"quantization": "fp8"}}, False),
        ({"backend": "vllm"}, False),
    ],
)
def test_auto_takes_transformers_if_vllm_cannot_start(
    tmp_path, monkeypatch, capsys, settings, falls_back
):
    parts = make_model(tmp_path / "model")
    (tmp_path / "vllm.py").write_text("raise ImportError('libcuda.so.1: no such file')")
    monkeypatch.syspath_prepend(tmp_path)
    for name in ("vllm", "codeferry.models.engines.vllm"):
        monkeypatch.delitem(sys.modules, name, raising=False)
    with opened(tmp_path / "model", tmp_path / "journal", **settings) as model:
        if falls_back:
            answers = model.generate([Request("x", sampling=GREEDY)])
            assert texts(answers) == [reference(*parts, "x")]
            assert "vLLM cannot start here (libcuda" in capsys.readouterr().err
        else:
            with pytest.raises(UserError, match="libcuda"):
                model.generate([Request("x")])


def test_an_ending_or_a_cap_ends_each_sample_by_itself(tmp_path):
    make_model(tmp_path / "model")
    ending = SimpleNamespace(applies_to=lambda chat: True, is_finished=lambda text, _: "e" in text)
    sampling = Sampling(temperature=2, max_tokens=100)
    requests = [
        Request("x", samples=range(6), sampling=sampling, ending=ending),
        Request("y", sampling=GREEDY, cap=3),
    ]
    with opened(tmp_path / "model", tmp_path / "journal") as model:
        ended, capped = model.generate(requests)
    assert {(reply.finish, reply.ended_early) for reply in ended.replies} == {("stop", True)}
    lengths = {reply.tokens for reply in ended.replies}
    assert len(lengths) > 1 and max(lengths) < 50
    assert [(reply.finish, reply.tokens) for reply in capped.replies] == [("length", 3)]
