"""Every protocol gives the answer of `sequential`, at the cost that its paper predicts."""

import pytest
from harness import ALL_PROTOCOLS, TRANSPORTS, bundled, sets

MODELS = {
    "torus": {"torus.params.side": 6, "stop.when": "sum(server.served) >= 500"},
    "phold": {"phold.count": 3, "phold.params.entities": 24, "federation.until": 3},
    "wargame": {"wargame.count": 4, "federation.until": 200},
}
NO_LOOKAHEAD = {"phold.lookahead": 0, "federation.until": 0.5}


@pytest.mark.parametrize("routing", ["rti", "direct"])
@pytest.mark.parametrize(
    ("model", "more"),
    [(model, {}) for model in MODELS] + [("phold", NO_LOOKAHEAD)],
    ids=[*MODELS, "no lookahead"],
)
def test_all_give_one_answer(lab, model, more, routing):
    words = sets(MODELS[model] | more)
    reference = lab.run(*words, file=bundled(model), sync="sequential")
    for index, sync in enumerate(ALL_PROTOCOLS):
        how = {"federation.routing": routing, "federation.transport": TRANSPORTS[index % 3]}
        result = lab.run(*words, *sets(how), file=bundled(model), sync=sync)
        assert (result["sync"], result.answer, result.stderr) == (sync, reference.answer, "")


def test_a_protocol_that_cannot_run_a_model_names_those_that_can(lab):
    result = lab.run(file=bundled("tank"), sync="event-horizon", status=2)
    result.says("needs rollback", '"pump"')
    named = result["error"].partition("These can: ")[2].split(", ")
    assert set(named) == {"auto", *ALL_PROTOCOLS} - {"event-horizon"}


def test_verify_passes_over_a_protocol_that_does_not_fit(lab):
    result = lab.tactus("verify", bundled("tank"), "--json").wait()
    assert {run["sync"] for run in result["runs"]} == {"auto", *ALL_PROTOCOLS} - {"event-horizon"}


def wargame(lab, sync, count, coverage, steps, more=None):
    settings = {"wargame.count": count, "wargame.params.coverage": coverage}
    settings |= {"federation.until": steps - 1} | (more or {})
    return lab.run(*sets(settings), file=bundled("wargame"), sync=sync)


@pytest.mark.parametrize("count", [4, 8, 16])
@pytest.mark.parametrize("coverage", [0.05, 0.5, 1])
def test_piggybacking_costs_the_coverage_times_what_stepping_does(lab, count, coverage):
    steps = 400
    stepped, piggyback = (
        wargame(lab, sync, count, coverage, steps) for sync in ("stepped", "piggyback")
    )
    scans = piggyback["measures"]["scans"]
    spread = (count * steps * coverage * (1 - coverage)) ** 0.5
    assert abs(scans - coverage * count * steps) <= 4 * spread
    # Besides, each federate sends a first request, and may be handed its last mail at the end.
    # Stepping ends with the last step that has work.
    idle_tail = 2 * count * (0 if coverage == 1 else 25)
    assert -idle_tail <= stepped["stats"]["control_messages"] - 2 * count * steps <= 3 * count
    assert count <= piggyback["stats"]["control_messages"] - 2 * scans <= 3 * count


def test_super_stepping_switches_each_way_with_the_phases(lab):
    phases = {"wargame.params.phase_steps": 200, "federation.superstep_cap": 10}
    result = wargame(lab, "superstep", 4, 0.05, 1000, phases)
    stats = result["stats"]
    assert (stats["switches_to_stepped"], stats["switches_to_piggyback"]) == (2, 2)
    assert result.answer == wargame(lab, "sequential", 4, 0.05, 1000, phases).answer


def test_null_messages_keep_the_rti_out_of_the_way(lab):
    words = sets({"stop.when": "sum(server.served) >= 40000"})
    direct, brokered = (
        lab.run(*words, file=bundled("torus"), sync=sync) for sync in ("null-messages", "yawns")
    )
    assert direct.answer == brokered.answer
    assert direct["measures"]["served"] == 40000
    assert direct["stats"]["null_messages"] > 0 == brokered["stats"]["null_messages"]


@pytest.mark.parametrize("protocol", ["lookahead", "null-messages"])
def test_what_is_sent_on_a_direct_link_before_resigning_arrives(lab, protocol):
    burst = '{"publish": [{"topic": "x", "value": "v" * 100000}] * 200, "done": True}'
    lab.stdio("a", f"return {burst}", lookahead=1)
    lab.stdio("b", inputs={"x": "a.x"})
    lab.federation(routing="direct")
    result = lab.run(sync=protocol)
    assert (result.ending, result["stats"]["events"]) == (("quiescent", 1), 200)


@pytest.mark.parametrize("protocol", ["null-messages", "stepped", "superstep"])
def test_a_gap_of_a_billion_lookaheads_is_crossed_at_once(lab, protocol):
    lab.stdio("a", {"next": 1}, 'return publish("x", 1) if time == 1 else {}', inputs={"x": "b.x"})
    lab.stdio("b", on_step='return publish("x", 2, delay=1)', inputs={"x": "a.x"})
    result = lab.run("--set", "a.lookahead=1 ns", "--set", "b.lookahead=1 ns", sync=protocol)
    assert result.ending == ("quiescent", 2.000000001)


def test_direct_links_work_between_joined_federates(lab):
    words = sets(MODELS["torus"])
    rti = lab.rti(*words, "--sync", "null-messages", file=bundled("torus"))
    join = lab.join("torus", rti.address, file=bundled("torus"))
    assert rti.wait().answer == lab.run(*words, file=bundled("torus")).answer
    join.wait()


def test_a_crash_ends_a_run_over_direct_links(lab):
    lab.native("a", "ticker", "crash", {"at": 3}, inputs={"x": "b.x"}, lookahead=1)
    lab.native("b", "ticker", "tick", {"at": 0}, inputs={"x": "a.x"}, lookahead=1)
    lab.run(sync="null-messages", status=1).says('"a"', "SIGSEGV")
