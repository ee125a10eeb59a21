"""Speaks the line protocol for a test's script, and records every request in NAME.requests.

The script defines `on_start`, `on_step` and `on_commit`. They can use the keys of the start line
and of the current request as variables, `values` for a step's events' values, the dictionary
`state`, which is saved and restored, and the modules and functions of this file.
"""

import json
import os
import sys
from time import sleep


def publish(topic, value=None, **keys):
    return {"publish": [{"topic": topic, "value": value} | keys]}


def reach(point):
    with open(f"{point}.reached", "w") as file:
        file.write(str(os.getpid()))


def await_file(name):
    while not os.path.exists(name):
        sleep(0.003)


def hold(point):
    """Stands still, as a long computation does, until the test releases the point."""
    reach(point)
    await_file(f"{point}.released")


def after(point):
    """Waits until another program has reached the point."""
    await_file(f"{point}.reached")


def answer(request, script):
    if request["op"] == "save":
        return {"state": script["state"]}
    script.update(request)
    if request["op"] == "restore":
        return {}
    if request["op"] != "commit":
        script["values"] = [event["value"] for event in request.get("events", [])]
    return script["on_" + request["op"]]() or {}


def main():
    script = globals() | {"state": {}}
    with open(sys.argv[1]) as source:
        exec(compile(source.read(), sys.argv[1], "exec"), script)
    line = sys.stdin.readline()
    if not line:
        return
    start = json.loads(line)
    name = start["name"] + (f"[{start['index']}]" if start["count"] > 1 else "")
    with open(f"{name}.requests", "w", buffering=1) as record:
        while line:
            record.write(line)
            request = json.loads(line)
            if request["op"] == "stop":
                return
            print(json.dumps(answer(request, script)), flush=True)
            line = sys.stdin.readline()


if __name__ == "__main__":
    main()
