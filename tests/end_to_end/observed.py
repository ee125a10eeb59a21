"""Federations with a planted cause, and a user who looks into them."""

import json

from harness import wait_until

RELAY = "return publish('x', time)"


def stuck_chain(lab, **keys):
    """source → first → second → last. `source` stands in its call at 3 s."""
    lab.stdio("source", on_step=f"time == 3 and hold(name)\n{RELAY}", step=1, lookahead=1)
    for name, sender in (("first", "source"), ("second", "first"), ("last", "second")):
        lab.stdio(name, on_step=RELAY, step=1, lookahead=1, inputs={"x": f"{sender}.x"})
    lab.federation(until=50, **keys)


def ask(lab, *words):
    return lab.tactus(*words, "--json").wait().json


def await_state(lab, state, *words):
    def reached():
        wait_until(lambda: list(lab.folder.rglob("contact")), "the run")
        status = ask(lab, "status", *words)
        return status["state"] == state and status

    return wait_until(reached, f"a run that is {state}")


def states(status):
    return {each["name"]: each["state"] for each in status["federates"]}


def json_lines(process):
    return [json.loads(line) for line in process.stdout.splitlines()]
