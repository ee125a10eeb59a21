"""What `auto` chooses, and that it says why."""

import functools
import os
import re

from harness import bundled, sets, unsanitized

# A conservative round has less than one event for each process.
SPARSE = {"phold.lookahead": 0.001, "phold.params.entities": 64, "federation.until": 100}


def run_phold(lab, settings, sync=None):
    return lab.run(*sets(settings), sync=sync, file=bundled("phold"))


def assert_told(result):
    """Standard error and the result tell the same story."""
    choices = result["choices"]
    told = re.findall(r"^auto: (\S+) from .*? on: (.*)\.$", result.stderr, re.MULTILINE)
    assert told == [(choice["sync"], choice["why"]) for choice in choices]
    assert result["sync"] == choices[-1]["sync"]
    assert result["stats"]["switches"] == len(choices) - 1
    times = [choice["time"] for choice in choices]
    assert times == sorted(times) and times[0] == 0


@unsanitized
def test_with_little_lookahead_it_turns_to_elastic(lab):
    expected = run_phold(lab, SPARSE | {"phold.count": 1}, "sequential").answer
    # Trials go by the wall clock, so another program that takes a core can spoil those of a run.
    for _ in range(4):
        result = run_phold(lab, SPARSE)
        assert result.answer == expected
        assert_told(result)
        if result["sync"] == "elastic":
            break
    first, *_, last = result["choices"]
    assert (first["sync"], last["sync"]) == ("lookahead", "elastic")
    assert re.search("times as fast as .* in each lookahead; it rolls back", last["why"])


def test_with_no_lookahead_it_starts_under_elastic_if_there_are_cores_for_that(lab):
    settings = SPARSE | {"phold.lookahead": 0, "federation.until": 2}
    expected = run_phold(lab, settings, "sequential").answer
    usable = sorted(os.sched_getaffinity(0))
    for cores in (usable, usable[:1]):
        pin = functools.partial(os.sched_setaffinity, 0, cores)
        result = lab.run(*sets(settings), file=bundled("phold"), preexec_fn=pin)
        assert result.answer == expected
        assert result["choices"][0]["sync"] == ("elastic" if len(cores) > 1 else "lookahead")
        assert_told(result)


def test_it_never_speculates_with_a_model_that_cannot_roll_back(lab):
    lab.native("pack", "entities", "uncopyable_watchdogs", count=2)
    lab.federation(until=500)
    result = lab.run()
    assert result.answer == lab.run(sync="sequential").answer
    assert {choice["sync"] for choice in result["choices"]} == {"lookahead"}
    assert result["stats"]["saved_states"] == 0
    assert_told(result)


def test_it_starts_with_appointments_if_the_model_makes_them(lab):
    lab.native("pair", "entities", "emitters", {"rate": 2}, count=2)
    lab.federation(until=5)
    result = lab.run()
    assert result.answer == lab.run(sync="sequential").answer
    assert result["choices"][0]["sync"] == "appointments"
    assert "makes appointments" in result["choices"][0]["why"]
    assert_told(result)


def test_a_fixed_protocol_makes_no_choices(lab):
    result = run_phold(lab, {"federation.until": 1}, "elastic")
    assert (result["sync"], result.json.get("choices")) == ("elastic", None)
    assert "auto:" not in result.stderr
