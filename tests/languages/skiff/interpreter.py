"""An interpreter for Skiff, a made-up stack language that notes.md describes."""

import operator
import re
from collections import ChainMap
from collections.abc import Iterator
from typing import Any

Code = list[Any]  # Words, and an (opener, code) pair for each bracket.

TOKEN = re.compile(r"\{~.*?~\}|`[^`\n]*`|\S+", re.DOTALL)
CLOSERS = {"[": "]", "(": ")", "::": ";;"}
BUILT_IN = {
    "aye": (0, lambda: True),
    "nay": (0, lambda: False),
    "flip": (1, operator.not_),
    "size": (1, len),
    "+": (2, operator.add),
    "-": (2, operator.sub),
    "*": (2, operator.mul),
    "%": (2, operator.mod),
    "=": (2, operator.eq),
    "<": (2, operator.lt),
    ">": (2, operator.gt),
    "at": (2, operator.getitem),
}


def parse(tokens: Iterator[str], closer: str | None = None) -> Code:
    code = []
    for token in tokens:
        if token == closer:
            return code
        if token in CLOSERS:
            code.append((token, parse(tokens, CLOSERS[token])))
        elif token in CLOSERS.values():
            raise SyntaxError(f"{token} closes nothing")
        elif not token.startswith("{~"):
            code.append(token)
    if closer:
        raise SyntaxError(f"{closer} is missing")
    return code


def take(stack: list, count: int) -> list:
    if len(stack) < count:
        raise IndexError("the stack has too few values")
    return [stack.pop() for _ in range(count)][::-1]


class Interpreter:
    def __init__(self) -> None:
        self.functions: dict[str, tuple[list[str], Code]] = {}
        self.globals: dict[str, Any] = {}

    def load(self, source: str) -> list:
        """Run source text, and return what it leaves on the stack."""
        return self.run(parse(iter(TOKEN.findall(source))), [], ChainMap(self.globals))

    def call(self, name: str, stack: list) -> Any:
        parameters, body = self.functions[name]
        arguments = dict(zip(parameters, take(stack, len(parameters)), strict=True))
        results = self.run(body, [], ChainMap(arguments, self.globals))
        if len(results) != 1:
            raise ValueError(f"{name} leaves {len(results)} values instead of one")
        return results[0]

    def run(self, code: Code, stack: list, variables: ChainMap) -> list:
        for step in code:
            match step:
                case ("::", [name, ("(", parameters), *body]):
                    self.functions[name] = (parameters, body)
                case ("(", items):
                    stack.append(self.run(items, [], variables))
                case ("[", block):
                    stack.append(block)
                case "choose":
                    condition, then, otherwise = take(stack, 3)
                    self.run(then if condition else otherwise, stack, variables)
                case "walk":
                    items, block = take(stack, 2)
                    for item in items:
                        stack.append(item)
                        self.run(block, stack, variables)
                case "hail":
                    print(*take(stack, 1))
                case str() if step.startswith("->"):
                    scope = self.globals if step.startswith("->@") else variables
                    [scope[step[2:]]] = take(stack, 1)
                case str():
                    stack.append(self.value(step, stack, variables))
                case _:
                    raise SyntaxError("a definition starts with :: NAME ( PARAMETERS )")
        return stack

    def value(self, word: str, stack: list, variables: ChainMap) -> Any:
        if re.fullmatch(r"-?\d+", word):
            return int(word)
        if re.fullmatch(r"`.*`", word):
            return re.sub(r"\^([0-9a-f]+);", lambda escape: chr(int(escape[1], 16)), word[1:-1])
        if word in variables:
            return variables[word]
        if word in self.functions:
            return self.call(word, stack)
        if word in BUILT_IN:
            count, operation = BUILT_IN[word]
            return operation(*take(stack, count))
        raise NameError(f"{word} is not defined")
