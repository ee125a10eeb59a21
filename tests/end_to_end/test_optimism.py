"""Every optimistic variant, with a straggler that is certain, against `sequential`."""

import pytest
from chain import STYLES, TICKS, UNDONE, Chain
from harness import bundled, sets

every_style = pytest.mark.parametrize("style", STYLES)

VARIANTS = {
    "timewarp": ("timewarp", {}),
    "tuned": ("elastic", {}),
    "no_scale": ("elastic", {"federation.elastic_scale": 0}),
    "small_scale": ("elastic", {"federation.elastic_scale": 0.0001}),
    "zeta": ("zeta", {}),
    "direct": ("timewarp", {"federation.routing": "direct"}),
    "tuned_direct": ("elastic", {"federation.routing": "direct"}),
}


@every_style
@pytest.mark.parametrize("variant", VARIANTS)
def test_a_straggler_starts_a_cascade(lab, style, variant):
    sync, settings = VARIANTS[variant]
    result = Chain(lab, style).check(*sets(settings), sync=sync)
    # The head holds 5 from 7.5 s on, and adds it to each later tick.
    tail = 0
    for tick in range(1, TICKS + 1):
        tail = (31 * tail + tick + (5 if tick > 7.5 else 0)) % 1_000_003
    assert result["measures"] == {"head": 5, "tail": tail}
    assert result["stats"]["anti_messages"] == UNDONE
    assert result["stats"]["rolled_back"] >= 2 * UNDONE


@every_style
def test_a_huge_scale_leaves_nothing_to_undo(lab, style):
    # A wait of months for each second ahead, which only news from the others can end.
    chain = Chain(lab, style, ahead=[])
    stats = chain.check("--set", "federation.elastic_scale=1e7", sync="elastic")["stats"]
    assert (stats["rolled_back"], stats["elastic_scale"]) == (0, pytest.approx(1e7))


@every_style
@pytest.mark.parametrize("routing", ["rti", "direct"])
@pytest.mark.parametrize(
    ("cancellation", "sensitive_from", "taken_back"),
    [("aggressive", 99, UNDONE), ("lazy", 99, 0), ("lazy", 15, 6), ("lazy", 0, UNDONE)],
)
def test_lazy_cancellation_takes_back_only_what_changes(
    lab, style, routing, cancellation, sensitive_from, taken_back
):
    chain = Chain(lab, style, {"sensitive_from": sensitive_from}, cancellation=cancellation)
    lab.federation(routing=routing)
    stats = chain.check()["stats"]
    assert stats["anti_messages"] == taken_back
    assert stats["rolled_back"] >= UNDONE + taken_back


@every_style
@pytest.mark.parametrize("sync", ["timewarp", "elastic", "zeta"])
def test_with_no_risk_a_rollback_stays_in_its_process(lab, style, sync):
    stats = Chain(lab, style, ahead=["head"], risk=0).check(sync=sync)["stats"]
    assert (stats["rolled_back"], stats["anti_messages"]) == (UNDONE, 0)


@every_style
def test_with_some_risk_only_the_nearer_sends_go_out(lab, style):
    # The horizon is at 0.5 s, so the ticks up to 10 s send. Three of them are undone.
    chain = Chain(lab, style, risk=10)
    chain.stage("tail", {"ticks": 0, "mark": 10}, inputs={"in": "head.x"})
    assert chain.check()["stats"]["anti_messages"] == 3


@every_style
def test_a_longer_checkpoint_interval_saves_less_and_coasts(lab, style):
    def stats(interval):
        chain = Chain(lab, style, checkpoint_interval=interval)
        tail = {"ticks": 0, "mark": TICKS}
        chain.stage("tail", tail, inputs={"in": "head.x"}, checkpoint_interval=interval)
        return chain.check()["stats"]

    each, fourth, once = stats(1), stats(4), stats(1000)
    assert each["coasted"] == 0
    assert each["saved_states"] >= 2 * TICKS > fourth["saved_states"]
    # Each stage goes back to its state before 5 s, or before 1 s, and coasts through 7 s.
    assert fourth["coasted"] >= 2 * 3
    assert once["coasted"] >= 2 * 7


@pytest.mark.parametrize("style", ["entity", "program"])
def test_the_interval_adapts_to_a_state_that_is_dear_to_save(lab, style):
    chain = Chain(lab, style, {"ticks": 400, "mark": 400, "ballast": 100_000}, ahead=["head"])
    chain.stage("tail", {"ticks": 0, "mark": 0}, inputs={"in": "head.x"}, sync="sequential")
    stats = chain.check()["stats"]
    assert stats["rolled_back"] == 400 - 7
    assert stats["saved_states"] < 400 / 2


@every_style
def test_a_replay_that_strays_fails_the_run(lab, style):
    Chain(lab, style, {"twist": "stray"}, checkpoint_interval=4)
    lab.run(sync="timewarp", status=1).says("head", "run again from a saved state")


@every_style
def test_an_error_that_is_rolled_back_does_not_fail_the_run(lab, style):
    chain = Chain(lab, style, {"twist": "throw_if_unfed", "mark": 10}, ahead=["head"])
    result = chain.check()
    assert result.ending == ("quiescent", TICKS)
    assert result["stats"]["rolled_back"] >= 3


@every_style
def test_a_condition_that_holds_only_in_a_state_that_is_rolled_back_does_not_stop_the_run(
    lab, style
):
    chain = Chain(lab, style)
    head = "head_stage" if style == "entity" else "head"
    lab.federation(stop=f"{head}.local_clock >= 8 and {head}.messages_received == 0", until=99)
    result = chain.check()
    assert result.ending == ("quiescent", TICKS)
    assert result["stats"]["rolled_back"] >= UNDONE


@every_style
def test_an_error_that_comes_again_and_commits_does(lab, style):
    chain = Chain(lab, style, {"twist": "throw_if_unfed", "mark": 10}, ahead=["head"], value=0)
    expected = chain.reference(status=1)
    result = lab.run(sync="timewarp", status=1).says("head", "10 s", "it is unfed")
    assert (result.ending, result["error"]) == (expected.ending, expected["error"])


@pytest.mark.parametrize("sync", ["timewarp", "elastic", "zeta"])
def test_all_the_keys_together_on_a_model_with_cycles(lab, sync):
    model = {"phold.count": 3, "phold.lookahead": 0, "phold.params.entities": 24}
    expected = lab.run(*sets(model), sync="sequential", file=bundled("phold")).answer
    for keys in (
        {"phold.cancellation": "lazy", "phold.checkpoint_interval": 3},
        {"phold.cancellation": "lazy", "phold.risk": 0.05, "federation.routing": "direct"},
        {"phold.risk": 0, "phold.checkpoint_interval": 7},
    ):
        assert lab.run(*sets(model | keys), sync=sync, file=bundled("phold")).answer == expected
