"""A kept promise saves messages and changes nothing else; a broken one is always one error."""

import pytest

EVERY_PROTOCOL = ["sequential", "stepped", "piggyback", "superstep", "lookahead", "yawns", "tne"]
EVERY_PROTOCOL += ["bounded-lag", "conditional-events", "null-messages", "appointments"]
EVERY_PROTOCOL += ["event-horizon", "timewarp"]


def pair(lab, promise):
    """Two programs that work each second, and send each other something for each tenth second.

    `promise` is an expression for the keys that announce the send for the time `due`.
    """
    lab.federation(until=60)
    step = f"""
        other = 'b' if name == 'a' else 'a'
        now = 0 if op == 'start' else int(time)
        sends = now % 10 == 9
        due = (now + 1) // 10 * 10 + 10
        return (publish('x', now, delay=1) if sends else {{}}) | {{'next': now + 1}} | {promise}
    """
    for name, other in ("ab", "ba"):
        lab.stdio(name, start=step, on_step=step, lookahead=1, inputs={"x": f"{other}.x"})


def messages(run):
    return run["stats"]["control_messages"]


@pytest.mark.parametrize(
    ("promise", "sync"),
    [
        ("{'promise': due}", "lookahead"),
        ("{'promise': due}", "bounded-lag"),
        ("{'promise_unless_input': due}", "yawns"),
        ("{'promise_unless_input': due}", "conditional-events"),
        ("{'appoint': {other: due}}", "appointments"),
    ],
)
def test_a_kept_promise_saves_messages(lab, promise, sync):
    pair(lab, "{}")
    reference, plain = lab.run(sync="sequential"), lab.run(sync=sync)
    pair(lab, promise)
    promised = lab.run(sync=sync)
    assert promised.answer == reference.answer
    assert reference["stats"]["events"] == 12
    assert messages(promised) < messages(plain) / 2


def ring(lab, start):
    lab.federation(until=60)
    for name, other in ("ab", "ba"):
        step = "return publish('x', time, delay=10)"
        lab.stdio(name, start=start, on_step=step, step=1, inputs={"x": f"{other}.x"})


def link(lab, sender, receiver, lookahead):
    with lab.file.open("a") as file:
        file.write(f'[[link]]\nfrom = "{sender}"\nto = "{receiver}"\nlookahead = {lookahead}\n')


def test_a_lookahead_of_the_program_or_of_a_link_saves_messages(lab):
    ring(lab, {})
    reference, plain = lab.run(sync="sequential"), lab.run(sync="lookahead")
    link(lab, "a", "b", 10)
    link(lab, "b", "a", 10)
    linked = lab.run(sync="tne")
    ring(lab, {"lookahead": 10})
    for run in (linked, lab.run(sync="lookahead")):
        assert run.answer == reference.answer
        assert messages(run) < messages(plain) / 2


def test_the_default_delay_is_each_links_own_or_the_promised_one(lab):
    start = {"publish": [{"topic": "x"}], "lookahead": 3, "next": 10}
    lab.stdio("source", start=start, on_step={"publish": [{"topic": "x"}]}, lookahead=1)
    for name in ("near", "far"):
        lab.stdio(name, inputs={"x": "source.x"})
    link(lab, "source", "far", 5)
    lab.run()
    assert [step["time"] for step in lab.steps("near")] == [1, 13]
    assert [step["time"] for step in lab.steps("far")] == [5, 15]


@pytest.mark.parametrize(
    ("promise", "cause"),
    [
        ({"lookahead": 4}, "delay of 1 s, which is less than its lookahead of 4 s"),
        ({"promise": 9}, "event for 3 s, though it had promised none before 9 s"),
        ({"promise_unless_input": 9}, "none before 9 s unless it got one"),
        ({"appoint": {"sink": 9}}, "its appointment with the receiver is for 9 s"),
    ],
)
def test_a_broken_promise_is_the_same_error_under_every_protocol(lab, promise, cause):
    lab.federation(until=20)
    send = "return publish('x', delay=1)"
    lab.stdio("source", start=promise | {"next": 2, "rollback": True}, on_step=send, lookahead=1)
    lab.stdio("sink", start={"rollback": True}, step=1, inputs={"x": "source.x"})
    runs = [lab.run(sync=sync, status=1).says("source", cause) for sync in EVERY_PROTOCOL]
    assert {(run["time"], run["error"]) for run in runs} == {(2, runs[0]["error"])}


@pytest.mark.parametrize(
    ("promise", "cause"),
    [
        ({"lookahead": 0.5}, "lookahead to 0.5 s, which is less than the 1 s in the file"),
        ({"promise": -1}, "it cannot make a promise"),
        ({"appoint": {"snik": 9}}, '"snik", which is not one of its subscribers: sink'),
    ],
)
def test_a_promise_that_cannot_be_made_is_an_error(lab, promise, cause):
    lab.stdio("source", start=promise, lookahead=1)
    lab.stdio("sink", inputs={"x": "source.x"})
    lab.run(status=1).says(cause)


def test_a_native_program_promises_during_start_up(lab):
    lab.stdio("sink", inputs={"x": "source.x"})
    lab.native("source", "program", "promiser", {"at": 3}, lookahead=1)
    lab.run(sync="appointments")
    assert lab.calls("sink") == [(6, 0, [1])]
    lab.native("source", "program", "promiser", {"at": 1}, lookahead=1)
    lab.run(status=1).says("event for 4 s, though it had promised none before 5 s")
