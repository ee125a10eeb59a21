"""A room that loses heat to the outside.

It reads and writes lines of JSON, and needs no library. Any language can do the same.
"""

import json
import sys

params = json.loads(input())["params"]
print(json.dumps({"declare": {"power": "W", "temperature": "degC"}}), flush=True)

time, power, temperature = 0.0, 0.0, params["outside"]
for request in map(json.loads, sys.stdin):
    if request["op"] == "stop":
        break
    for event in request["events"]:
        power = event["value"]
    flow = power - params["loss"] * (temperature - params["outside"])
    temperature += (request["time"] - time) * flow / params["capacity"]
    time = request["time"]
    print(json.dumps({"publish": [{"topic": "temperature", "value": temperature}]}), flush=True)
