"""A tank that leaks in proportion to its level. It speaks the line protocol."""

import json
import sys


def answer(**keys: object) -> None:
    print(json.dumps(keys), flush=True)


def main() -> None:
    params = json.loads(input())["params"]
    area, leak = params["area"], params["leak"]
    answer(declare={"level": "m", "inflow": "m^3/s"})

    time = level = inflow = 0.0
    for request in map(json.loads, sys.stdin):
        if request["op"] == "stop":
            break
        # A flow arrives one step after the pump chose it: it covers the step just past.
        for event in request["events"]:
            inflow = event["value"]
        level += (request["time"] - time) * (inflow - leak * level) / area
        time = request["time"]
        answer(publish=[{"topic": "level", "value": level}])


if __name__ == "__main__":
    main()
