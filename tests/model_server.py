"""An OpenAI-compatible server on loopback, which records what it is asked."""

import json
import re
import select
import threading
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from codeferry.models.engines.probe import QUESTION

DROP = "drop the connection"
NO_TEMPLATE = 400, "The tokenizer does not define a chat template."


def chat_response(content, finish="stop", **message):
    choice = {"index": 0, "message": {"content": content, **message}, "finish_reason": finish}
    return 200, {"choices": [choice], "usage": {"prompt_tokens": 7, "completion_tokens": 3}}


class Server(ThreadingHTTPServer):
    request_queue_size = 128

    def __init__(self, reply, fault):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.reply, self.fault = reply, fault
        self.lock = threading.Lock()
        self.bodies, self.keys, self.paths = [], [], []
        self.samples = 0
        self.most_choices = None
        # How a stream counts tokens: "usage" or "timings" in each chunk, or only a "total".
        self.counting = "usage"
        # With a number, a stream waits after so many chunks for the client to hang up.
        self.pause_at = None
        self.hung_up = threading.Event()
        # The questions that find out what kind of model this is are kept apart from the others.
        self.probes = []
        self.probed = lambda body: NO_TEMPLATE

    def settings(self, **more):
        return {"name": "mock", "url": f"http://127.0.0.1:{self.server_port}/v1"} | more


class _Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        server = self.server
        body = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
        if QUESTION in (body.get("prompt"), body.get("messages", [{}])[0].get("content")):
            server.probes.append(body)
            return self._send(*server.probed(body))
        with server.lock:
            server.bodies.append(body)
            server.keys.append(self.headers["Authorization"])
            server.paths.append(self.path)
        if fault := server.fault(body):
            return None if fault == DROP else self._send(*fault)
        count = server.most_choices or body.get("n", 1)
        with server.lock:
            first, server.samples = server.samples, server.samples + count
        choices = []
        for index in range(count):
            text = server.reply(body, first + index)
            said = {"message": {"content": text}} if "messages" in body else {"text": text}
            finish = "length" if text.endswith("...") else "stop"
            choices.append(said | {"index": index, "finish_reason": finish})
        if body.get("stream"):
            return self._stream(_chunks(choices, server.counting))
        usage = {"prompt_tokens": 7, "completion_tokens": 3 * count}
        return self._send(200, {"choices": choices, "usage": usage})

    def _stream(self, chunks):
        with suppress(ConnectionError):
            self.send_response(200)
            self.send_header("Content-Type", "text/event-stream")
            self.end_headers()
            for number, chunk in enumerate(chunks):
                if number == self.server.pause_at and select.select([self.rfile], [], [], 60)[0]:
                    raise ConnectionResetError
                self.wfile.write(f"data: {json.dumps(chunk, ensure_ascii=False)}\n\n".encode())
            self.wfile.write(b"data: [DONE]\n\n")
            return
        self.server.hung_up.set()

    def _send(self, status, content, headers=()):
        data = (content if isinstance(content, str) else json.dumps(content)).encode()
        with suppress(ConnectionError):  # Some tests kill the client.
            self.send_response(status)
            for name, value in (dict(headers) | {"Content-Length": len(data)}).items():
                self.send_header(name, str(value))
            self.end_headers()
            self.wfile.write(data)

    def log_message(self, *_):
        pass


def tokens_in(text):
    return re.findall(r"(?s)\w{1,4}|.", text)


def _chunks(choices, counting):
    """The choices take turns, a token at a time."""
    texts = [
        tokens_in(each.get("text") or each.get("message", {}).get("content", ""))
        for each in choices
    ]
    for at in range(max(map(len, texts)) + 1):
        for choice, tokens in zip(choices, texts, strict=True):
            if at > len(tokens):
                continue
            token, count = "".join(tokens[at : at + 1]), min(at + 1, len(tokens))
            said = {"text": token} if "text" in choice else {"delta": {"content": token}}
            finish = None if token else choice["finish_reason"]
            counts = {
                "usage": {"usage": {"prompt_tokens": 7, "completion_tokens": count}},
                "timings": {"timings": {"cache_n": 3, "prompt_n": 4, "predicted_n": count}},
            }
            piece = said | {"index": choice["index"], "finish_reason": finish}
            yield {"choices": [piece]} | counts.get(counting, {})
    yield {"choices": [], "usage": {"prompt_tokens": 7, "completion_tokens": sum(map(len, texts))}}


@contextmanager
def serve(reply=lambda body, number: f"reply {number:04}", fault=lambda body: None):
    """`fault` may return DROP, or a status, a body and optionally headers, to send instead."""
    with Server(reply, fault) as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()
