"""Federates under different protocols in one run."""

import pytest
from chain import STYLES, TICKS, UNDONE, Chain
from harness import ALL_PROTOCOLS, bundled, sets

TAIL = {"ticks": 0, "mark": 0}
MIXABLE = [sync for sync in ALL_PROTOCOLS if sync != "null-messages"]


def check(lab, chain, syncs, federations):
    """Gives the federates their own protocols only after the reference has run without."""
    expected = chain.reference().answer, chain.files()
    result = lab.run(*sets({f"{name}.sync": syncs[name] for name in syncs}), sync=federations)
    assert (result.answer, chain.files()) == expected
    assert (result["sync"], result["federate_sync"]) == (federations, syncs)
    return result["stats"]


@pytest.mark.parametrize("style", STYLES)
@pytest.mark.parametrize("optimistic", ["timewarp", "elastic", "zeta"])
def test_optimistic_conservative_and_stepped_federates_share_a_run(lab, style, optimistic):
    chain = Chain(lab, style, ahead=["head"])
    lab.stdio("meter", inputs={"x": "head.x"}, step=4)
    lab.federation(until=TICKS, step=1)
    stats = check(lab, chain, {"head": optimistic, "meter": "stepped"}, "lookahead")
    # Only the head rolls back, and the others never see what it has undone.
    assert stats["rolled_back"] == UNDONE
    seen = [value for _, _, values in lab.calls("meter") for value in values]
    assert seen == [*range(1, 8), *range(8 + 5, TICKS + 5)]


@pytest.mark.parametrize("sync", MIXABLE)
def test_every_protocol_can_follow_a_federate_that_rolls_back(lab, sync):
    chain = Chain(lab, "program", ahead=["head"], lookahead=0.25)
    chain.stage("tail", TAIL, inputs={"in": "head.x"}, lookahead=0.25)
    lab.federation(step=1, lag=2)
    assert check(lab, chain, {"tail": sync}, "timewarp")["rolled_back"] >= UNDONE


@pytest.mark.parametrize("routing", ["rti", "direct"])
@pytest.mark.parametrize("pump", ["yawns", "stepped", "elastic", "auto"])
def test_a_mixed_cycle(lab, routing, pump):
    expected = lab.run(sync="sequential", file=bundled("tank")).answer
    settings = {"pump.sync": pump, "tank.sync": "timewarp", "federation.routing": routing}
    assert lab.run(*sets(settings), sync="lookahead", file=bundled("tank")).answer == expected


def test_null_messages_cannot_be_mixed(lab):
    lab.stdio("a", 'return publish("x", 1)', lookahead=1, sync="null-messages")
    lab.stdio("b", inputs={"x": "a.x"}, lookahead=1)
    lab.run(sync="lookahead", status=2).says(lab.place_of("null-messages"), "cannot share a run")
    assert lab.run(sync="null-messages")["stats"]["events"] == 1


def test_verify_runs_each_protocol_for_all_and_then_the_mixture(lab):
    Chain(lab, "program", ahead=[], sync="zeta")
    lab.federation(sync="lookahead")
    result = lab.tactus("verify", lab.file, "--json").wait()
    syncs = [run["sync"] for run in result["runs"]]
    assert (result["status"], syncs[0], syncs[-1]) == ("ok", "sequential", "mixed")
    assert len({run["digest"] for run in result["runs"]}) == 1
    assert result["runs"][0]["stats"]["saved_states"] == 0
