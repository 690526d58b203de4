"""From the journal's entries for a request to its answer."""

from collections import Counter
from collections.abc import Sequence

from codeferry.errors import Rejected
from codeferry.models.cut_off import cut_off_tally
from codeferry.models.interface import Answer, Reply
from codeferry.records import Row

# The tallies that say how much of `model seconds` was not spent on the job's own GPUs, by device.
SECONDS_WITHOUT_A_GPU = {"cpu": "model seconds on a CPU", "server": "model seconds at a server"}


def fill_in(answer: Answer, entries: Sequence[Row], samples: range) -> Answer:
    """Tallies what the replies cost when they were drawn, so that a rerun reports the same."""
    replies: dict[int, Reply] = {}
    cost: Counter[str] = Counter()
    for entry in entries:
        drawn = entry.get("replies", [])
        used = [each for each in drawn if each["sample"] in samples]
        if not (used := [Reply(**each) for each in used if each["sample"] not in replies]):
            continue
        replies |= {reply.sample: reply for reply in used}
        cost["samples"] += len(used)
        cost["samples from the journal"] += 0 if entry["own"] else len(used)
        cost["prompt tokens"] += entry["prompt_tokens"]
        cost["generated tokens"] += sum(reply.tokens for reply in used)
        cost.update(_time(entry, len(used) / len(drawn)))
        cost.update(cut_off_tally(used))
        cost.update("samples ended early" for reply in used if reply.ended_early)
        for setting in entry.get("left_out", []):
            cost[f"samples without {setting}"] += len(used)
            answer.left_out = sorted({*answer.left_out, setting})
    refusals = [entry["rejected"] for entry in entries if "rejected" in entry]
    if refusals and len(replies) < len(samples):
        answer.rejected = Rejected(*refusals[-1])
    else:
        answer.replies = [replies[sample] for sample in sorted(replies)]
        answer.tallies = Counter(cost)
    return answer


def _time(entry: Row, share: float) -> dict[str, float]:
    seconds = entry["seconds"] * entry["gpus"] * share
    tallies = {"model seconds": seconds}
    if name := SECONDS_WITHOUT_A_GPU.get(entry.get("device", "")):
        tallies[name] = seconds
    if loading := entry.get("load_seconds"):
        tallies["loading seconds"] = loading * entry["gpus"] * share
    return tallies
