"""The server back end against a real server: transformers' own, on this machine."""

import os
import socket
import subprocess
import time

import pytest
from small_models import smollm2

from codeferry.config.model import ModelSettings, Sampling
from codeferry.models import Request, open_model
from codeferry.stages.generate.endings import RepeatedAssertions

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("real server")]

GREEDY = Sampling(temperature=0, max_tokens=12)


@pytest.fixture(scope="module")
def url():
    with socket.create_server(("127.0.0.1", 0)) as free:
        host, port = free.getsockname()
    command = ["transformers", "serve", smollm2(), "--host", host, "--port", str(port)]
    env = os.environ | {"HF_HUB_OFFLINE": "1", "OMP_NUM_THREADS": "1"}
    with subprocess.Popen([*command, "--dtype", "float32"], env=env) as server:
        try:
            while not is_open(host, port):
                assert server.poll() is None
                time.sleep(0.2)
            yield f"http://{host}:{port}/v1"
        finally:
            server.kill()


def is_open(host, port):
    with socket.socket() as probe:
        return probe.connect_ex((host, port)) == 0


def replies(request, journal, **settings):
    with open_model(ModelSettings(name=str(smollm2()), **settings), journal) as model:
        [answer] = model.generate([request])
    return [(reply.text, reply.finish) for reply in answer.replies]


@pytest.mark.parametrize("chat", [False, True])
def test_it_says_what_the_model_says_in_process(url, tmp_path, chat):
    request = Request("def add(a, b):\n    return", "Count to 50.", ["\n"], sampling=GREEDY)
    served = replies(request, tmp_path / "served", url=url, chat=chat)
    assert served == replies(request, tmp_path / "own", backend="transformers", chat=chat)
    assert served[0][0].strip()


def test_it_gives_every_sample(url, tmp_path):
    sampling = Sampling(temperature=1.5, max_tokens=8)
    request = Request("Once", samples=range(3), sampling=sampling)
    # This server ignores `n`, and the temperature too unless it is told to sample.
    options = {"generation_config": '{"do_sample": true}'}
    drawn = replies(request, tmp_path, url=url, chat=False, options=options)
    assert len(drawn) == 3 and len(set(drawn)) > 1


def test_a_loop_is_ended_by_hanging_up(url, tmp_path):
    line, rule = "assert f(1) == 1\n", RepeatedAssertions(rule="assertions")
    request = Request(line * 14, sampling=Sampling(temperature=0, max_tokens=80), ending=rule)
    assert replies(request, tmp_path, url=url, chat=False) == [(line * 5, "stop")]
