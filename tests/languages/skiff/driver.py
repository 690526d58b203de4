"""Calls a Skiff translation once for each line of arguments, and reports what it returns."""

import sys
import time
from pathlib import Path

from interpreter import Interpreter


def encode(value: object) -> str:
    match value:
        case bool():
            return "t" if value else "f"
        case int():
            return f"i{value}"
        case str():
            return "s" + value.encode().hex()
        case list():
            return " ".join(["[", *map(encode, value), "]"])
    return "?"


def main() -> None:
    name, *calls = Path("calls.skiff").read_text().splitlines()
    skiff = Interpreter()
    try:
        skiff.load(Path("translation.skiff").read_text())
    except Exception as error:
        sys.exit(str(error))
    if name not in skiff.functions:
        sys.exit(f"{name} is not defined")

    with Path("report").open("w") as report:
        print("ready", file=report, flush=True)
        for call in calls:
            [arguments] = skiff.load(call)
            start = time.process_time()
            try:
                outcome, words = "value", encode(skiff.call(name, arguments))
            except Exception as error:
                outcome, words = "error", str(error).encode().hex()
            print(outcome, f"{time.process_time() - start:.6f}", words, file=report, flush=True)


if __name__ == "__main__":
    main()
