"""Delay, jitter and loss on a link."""

import math
import statistics

import pytest
from harness import ALL_PROTOCOLS, bundled, sets

SENDS = 2000


def couple(lab, count=1, **link):
    """`source` sends its number at each second, with a lookahead of 1 s. Returns the options."""
    sends = [{"topic": "x", "value": n, "delay": n + 1} for n in range(SENDS)]
    lab.stdio("source", {"publish": sends}, lookahead=1)
    lab.stdio("sink", count=count, inputs={"in": "source.x"})
    return sets({f"link.source.sink.{key}": value for key, value in link.items()})


def lateness(lab, name="sink"):
    """How much later than it was sent for each value came."""
    return {value: time - value - 1 for time, _, values in lab.calls(name) for value in values}


def test_a_delay_is_added_to_every_send(lab):
    lab.run(*couple(lab, delay="250 ms"))
    assert lateness(lab) == dict.fromkeys(range(SENDS), 0.25)


def test_jitter_is_uniform_and_may_reorder(lab):
    lab.run(*couple(lab, delay=1, jitter=3))
    late = lateness(lab)
    assert sorted(late) == list(range(SENDS)) != list(late)
    assert 1 <= min(late.values()) < 1.02 and 3.98 < max(late.values()) <= 4
    assert statistics.mean(late.values()) == pytest.approx(2.5, abs=4 * math.sqrt(0.75 / SENDS))
    assert statistics.variance(late.values()) == pytest.approx(0.75, rel=0.1)


def test_loss_is_binomial_and_independent_for_each_receiver(lab):
    result = lab.run(*couple(lab, count=2, loss=0.25))
    first, second = (set(lateness(lab, f"sink[{index}]")) for index in range(2))
    for got, chance in ((first, 0.75), (second, 0.75), (first & second, 0.75**2)):
        assert abs(len(got) - chance * SENDS) < 4 * math.sqrt(SENDS * chance * (1 - chance))
    assert result["stats"]["undelivered"] == 2 * SENDS - len(first) - len(second)


def test_the_seed_chooses_what_is_lost(lab):
    words = couple(lab, loss=0.5)
    one, again, other = (lab.run(*words, "--seed", seed)["digest"] for seed in (1, 1, 2))
    assert one == again != other


def test_a_total_loss_delivers_nothing(lab):
    assert lab.run(*couple(lab, loss=1))["stats"]["events"] == 0


def test_a_loop_over_bad_links_has_one_answer(lab):
    links = {"link.tank.pump.jitter": "300 ms", "link.tank.pump.loss": 0.3}
    links |= {"link.pump.tank.delay": "150 ms", "link.pump.tank.loss": 0.1}
    words = sets(links | {"pump.rollback": "fork", "federation.until": 20})
    expected = lab.run(*words, sync="sequential", file=bundled("tank"))
    assert (
        expected["digest"]
        != lab.run("--set", "federation.until=20", file=bundled("tank"))["digest"]
    )
    for sync in set(ALL_PROTOCOLS) - {"event-horizon"}:  # The tank cannot roll back.
        assert lab.run(*words, sync=sync, file=bundled("tank")).answer == expected.answer, sync


@pytest.mark.parametrize(
    ("link", "cause"),
    [
        ({"loss": 5}, "a probability from 0 to 1"),
        ({"loss": "5%"}, "a probability from 0 to 1"),
        ({"delay": -1}, "negative"),
        ({"jitter": "soon"}, "jitter"),
    ],
)
def test_a_wrong_value_is_a_mistake(lab, link, cause):
    lab.run(*couple(lab, **link), status=2).says("--set link.source.sink", cause)


def test_a_link_that_after_implies_cannot_be_delayed(lab):
    words = couple(lab, delay=1) + sets({"sink.after": "source"})
    lab.run(*words, status=2).says("must have a delay of 0", "comes after")
