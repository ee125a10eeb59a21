"""An air force whose aircraft each score hits at random. It speaks the line protocol."""

import json
import random
import sys


def main() -> None:
    start = json.loads(input())
    dice = random.Random(start["stream"])
    survivors = start["params"]["aircraft"]
    rate = start["params"]["kills_an_hour"] / 3600

    def answer(time: float, **keys: object) -> None:
        # The wait has no memory, so it may be drawn anew at every step.
        wake = time + dice.expovariate(rate * survivors) if survivors > 0 else None
        print(json.dumps({"set": {"survivors": survivors}, "next": wake, **keys}), flush=True)

    answer(0, declare={"survivors": "", "hit": ""})
    for request in map(json.loads, sys.stdin):
        if request["op"] == "stop":
            break
        survivors = max(survivors - len(request["events"]), 0)
        answer(request["time"], publish=[] if request["events"] else [{"topic": "hit"}])


if __name__ == "__main__":
    main()
