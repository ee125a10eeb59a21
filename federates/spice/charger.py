"""Turns a supply off at a high voltage and on at a low one. It speaks the line protocol."""

import json
import sys


def answer(**keys: object) -> None:
    print(json.dumps(keys), flush=True)


def main() -> None:
    params = json.loads(input())["params"]
    answer(declare={"supply": "V", "voltage": "V", "charges": ""})

    charging = False
    charges = 0
    for request in map(json.loads, sys.stdin):
        if request["op"] == "stop":
            break
        voltage = request["events"][-1]["value"]
        publish = []
        if voltage >= params["high"] if charging else voltage <= params["low"]:
            charges += charging
            charging = not charging
            publish.append({"topic": "supply", "value": params["supply"] if charging else 0})
        answer(publish=publish, set={"charges": charges})


if __name__ == "__main__":
    main()
