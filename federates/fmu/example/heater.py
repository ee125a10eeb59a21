"""The example's heater, on the line protocol: it gives less power as the room nears its target."""

import json
import sys

params: dict[str, float] = {}
temperature = 0.0
for line in sys.stdin:
    request = json.loads(line)
    if request["op"] == "start":
        params = request["params"]
        print(json.dumps({"declare": {"power": "kW"}}), flush=True)
    elif request["op"] == "step":
        for event in request["events"]:
            temperature = event["value"]
        power = max(0.0, params["gain"] * (params["target"] - temperature))
        print(json.dumps({"publish": [{"topic": "power", "value": power}]}), flush=True)
