"""A contact that closes and opens in turn at given times. It speaks the line protocol."""

import json


def main() -> None:
    flips = json.loads(input())["params"]["flips"]
    publish = [
        {"topic": "closed", "value": number % 2 == 0, "delay": time}
        for number, time in enumerate(flips)
    ]
    print(json.dumps({"declare": {"closed": ""}, "publish": publish, "done": True}), flush=True)


if __name__ == "__main__":
    main()
