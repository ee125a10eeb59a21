"""Gives green to the road with the longer queue. It speaks the line protocol."""

import json
import sys

GREEN = {"west": "Gr", "south": "rG"}


def answer(**keys: object) -> None:
    print(json.dumps(keys), flush=True)


def main() -> None:
    params = json.loads(input())["params"]
    least_green, yellow = params["least_green"], params["yellow"]
    answer(declare={"state": "", "switches": ""})

    queues = {"west": 0, "south": 0}
    served, waiting = "west", "south"
    state = GREEN[served]
    since = 0.0
    switches = 0
    for request in map(json.loads, sys.stdin):
        if request["op"] == "stop":
            break
        queues |= {event["input"]: event["value"] for event in request["events"]}
        now = request["time"]
        if "y" in state and now - since >= yellow:
            served, waiting = waiting, served
            state, since = GREEN[served], now
            switches += 1
        elif "G" in state and now - since >= least_green and queues[waiting] > queues[served]:
            state, since = state.replace("G", "y"), now
        answer(publish=[{"topic": "state", "value": state}], set={"switches": switches})


if __name__ == "__main__":
    main()
