"""A ladder of resistors and capacitors with RC = 1 s, which 1 V charges from one end.

As a federate it is the circuit. As a function it says by how much any voltage would still move in
the next `ahead` seconds.
"""

import json
import sys

STEP = 0.01


def integrate(voltages: list[float], seconds: float) -> list[float]:
    for _ in range(round(seconds / STEP)):
        around = [1.0, *voltages, voltages[-1]]
        voltages = [v + STEP * (around[i] - 2 * v + around[i + 2]) for i, v in enumerate(voltages)]
    return voltages


def answer(**keys: object) -> None:
    print(json.dumps(keys), flush=True)


def main() -> None:
    params = json.loads(input())["params"]
    answer()
    time, voltages = 0.0, [0.0] * params.get("nodes", 0)
    for request in map(json.loads, sys.stdin):
        if request["op"] == "step":
            time, voltages = request["time"], integrate(voltages, request["time"] - time)
            answer(set={"voltage": voltages})
        elif request["op"] == "evaluate":
            (now,) = request["arguments"]
            later = integrate(now, params["ahead"])
            answer(value=max(abs(b - a) for a, b in zip(now, later, strict=True)))
        else:
            break


if __name__ == "__main__":
    main()
