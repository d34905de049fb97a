"""Times calls into a generated Python module. Run it in the project that holds the module."""

import importlib
import json
import re
import sys
import timeit
from collections.abc import Callable
from pathlib import Path
from typing import Any

import chevron
from pydantic_core import from_json

sys.path.insert(0, ".")
prompts = importlib.import_module("generated.prompts")
work = json.loads(Path("workloads.json").read_text())
review = prompts.get_prompt("@bench/review")
rows: dict[str, dict[str, dict[str, list[float]]]] = {}


def compare(row: str, calls: dict[str, Callable[[], object]], same: bool = True) -> None:
    answers = [call() for call in calls.values()]
    if same and any(answer != answers[0] for answer in answers):
        raise AssertionError(f"{row}: the answers differ")
    timers = {name: timeit.Timer(call) for name, call in calls.items()}
    counts = {name: max(1, timer.autorange()[0] // 8) for name, timer in timers.items()}
    rows[row] = {name: {"samples": []} for name in calls}
    for _ in range(15):
        for name, timer in timers.items():
            rows[row][name]["samples"].append(timer.timeit(counts[name]) / counts[name] * 1000)


def by_hand(given: dict[str, Any]) -> str:
    guidance = work["guidance"]
    rules = "".join([f"- {rule['name']}: {rule['why']}\n" for rule in given["rules"]])
    return (
        f"You review {given['language']} code for {given['team']}.\n{guidance}"
        f"Be {'strict' if given['strict'] else 'kind'}.\nThe rules:\n{rules}"
        f"{guidance}The diff:\n{given['diff']}\n"
    )


def compare_querychat(files: dict[str, str], given: dict[str, Any]) -> None:
    prompt = prompts.get_prompt("@bench/querychat")
    # The least that any code could do: join the finished pieces.
    texts = "|".join(re.escape(value) for value in given.values() if isinstance(value, str))
    pieces = re.split(f"({texts})", prompt.render("prompt", given)["prompt"])
    calls: dict[str, Callable[[], object]] = {
        "sufleur": lambda: prompt.render("prompt", given)["prompt"],
        "chevron": lambda: chevron.render(files["prompt"], given, partials_dict=files),
        "a bare join": lambda: "".join(pieces),
    }
    compare("querychat", calls)


def compare_sizes(row: str, call: Callable[[Any], object], large: object, small: object) -> None:
    compare(row, {"large": lambda: call(large), "a tenth": lambda: call(small)}, same=False)


def follow_stream(chunks: list[str]) -> object:
    stream, partial = review.stream_output(), None
    for chunk in chunks:
        stream.push(chunk)
        partial = stream.partial
    stream.finish()
    return partial


def read_totals(events: list[object]) -> object:
    for update in prompts.get_prompt("@bench/totals").read_stream("anthropic", events):
        if update.result:
            return update.result["data"]
    raise AssertionError("maps: there is no result")


def compare_streams(chunks: list[str], step: int) -> None:
    """The peer is too slow to be timed on every chunk, so it gets one in `step`, evenly spread."""
    reply = "".join(chunks)
    if from_json(reply) != follow_stream(chunks):
        raise AssertionError("stream: the answers differ")

    def parse_again() -> None:
        for index in range(step // 2, len(chunks), step):
            from_json(reply[: index * 4], allow_partial="trailing-strings")

    calls = {"sufleur": lambda: follow_stream(chunks), "`from_json`": parse_again}
    compare("stream", calls, same=False)
    peer = rows["stream"]["`from_json`"]
    peer["samples"] = [sample * step for sample in peer["samples"]]


template, partials, given = work["review"].values()
compare(
    "render",
    {
        "sufleur": lambda: review.render("main", given)["prompt"],
        "chevron": lambda: chevron.render(template, given, partials_dict=partials),
        "by hand": lambda: by_hand(given),
    },
)
if "querychat" in work:
    compare_querychat(work["querychat"], work["querychatInput"])
model, reply = prompts.BenchReviewOutput, work["reply"]
compare(
    "parse",
    {
        "sufleur": lambda: review.parse_output(reply)["data"],
        "`model_validate_json`": lambda: model.model_validate_json(reply),
    },
)
compare_sizes("lists", lambda rules: review.render("main", rules), *work["lists"])
compare_sizes("replies", lambda raw: review.parse_output(raw)["data"], *work["replies"])
compare_sizes("unclosed", lambda raw: review.parse_output(raw)["error"], *work["unclosed"])
compare_streams(work["streams"][0], 50)
compare_sizes("streams", follow_stream, *work["streams"])
compare_sizes("maps", read_totals, *work["mapEvents"])
print(json.dumps(rows))
