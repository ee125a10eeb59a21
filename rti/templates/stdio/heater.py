"""A heater whose power is proportional to how far the room is below its target."""

import json
import sys

params = json.loads(input())["params"]
print(json.dumps({"declare": {"temperature": "degC", "power": "W"}}), flush=True)

temperature = 0.0
for request in map(json.loads, sys.stdin):
    if request["op"] == "stop":
        break
    for event in request["events"]:
        temperature = event["value"]
    power = max(0.0, params["gain"] * (params["target"] - temperature))
    print(json.dumps({"publish": [{"topic": "power", "value": power}]}), flush=True)
