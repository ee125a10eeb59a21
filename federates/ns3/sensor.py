"""Sends the time at intervals and measures how long it takes to arrive, by the line protocol."""

import json
import sys


def answer(**keys: object) -> None:
    print(json.dumps(keys), flush=True)


def main() -> None:
    params = json.loads(input())["params"]
    times = [round(params["interval"] * (n + 1), 9) for n in range(params["messages"])]
    answer(declare={"message": "", "received": "", "latency": "s"}, next=times[0])

    received = 0
    for request in map(json.loads, sys.stdin):
        if request["op"] == "stop":
            break
        now, attributes, messages = request["time"], {}, []
        for event in request["events"]:
            received += 1
            attributes = {"received": received, "latency": round(now - event["value"][0], 9)}
        if times and now == times[0]:
            messages.append({"topic": "message", "value": [times.pop(0)]})
        answer(publish=messages, set=attributes, next=times[0] if times else None)


if __name__ == "__main__":
    main()
