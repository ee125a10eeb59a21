"""One model and seed give one answer, however they are run."""

import random

import pytest
from harness import ALL_PROTOCOLS, PROTOCOLS, TRANSPORTS, bundled, sets

# Small enough for `sequential`. A lookahead far below the mean delay, with most sends crossing
# processes, makes hundreds of stragglers under `timewarp`.
SMALL = {
    "torus": {
        "torus.params.side": 4,
        "torus.params.jobs": 3,
        "torus.params.service_min": 1,
        "torus.lookahead": 1,
        "stop.when": "sum(server.served) >= 1000",
    },
    "phold": {
        "phold.params.entities": 28,
        "phold.params.initial_events": 2,
        "phold.params.remote": 0.9,
        "phold.lookahead": 0.01,
        "federation.until": 30,
        "measures.checksum": "sum(node.checksum)",
    },
}
NO_LOOKAHEAD = {
    "torus": {"torus.params.service_min": 0, "torus.lookahead": 0},
    "phold": {"phold.lookahead": 0},
}


def run_small(lab, model, sync, count, settings=None):
    settings = SMALL[model] | {f"{model}.count": count} | (settings or {})
    return lab.run(*sets(settings), sync=sync, file=bundled(model))


def assert_one_answer(lab, model, sync, settings):
    reference = run_small(lab, model, "sequential", 1, settings | {"federation.transport": "ipc"})
    assert reference["stats"]["events"] > 1000
    for count in (1, 2, 4, 7):
        result = run_small(lab, model, sync, count, settings)
        assert result.answer == reference.answer, f"on {count} processes"
        assert (result["sync"], result.stderr) == (sync, "")
        if sync != "timewarp":
            assert result["stats"]["rolled_back"] == 0
        elif count > 1:
            assert result["stats"]["rolled_back"] > 0


@pytest.mark.parametrize("transport", TRANSPORTS)
@pytest.mark.parametrize("model", SMALL)
def test_protocol_transport_and_split_change_nothing(lab, model, transport, sync):
    assert_one_answer(lab, model, sync, {"federation.transport": transport})


@pytest.mark.parametrize("model", SMALL)
def test_nor_do_they_with_zero_lookahead(lab, model, sync):
    assert_one_answer(lab, model, sync, NO_LOOKAHEAD[model])


def test_nor_do_they_when_coarse_ticks_make_ties_and_microsteps(lab, sync):
    assert_one_answer(lab, "phold", sync, NO_LOOKAHEAD["phold"] | {"federation.resolution": 0.5})


@pytest.mark.parametrize("model", SMALL)
def test_seeds_matter(lab, model):
    results = [run_small(lab, model, "auto", 2, {"federation.seed": seed}) for seed in (1, 2, 3)]
    assert len({result["digest"] for result in results}) == 3
    assert len({str(result["measures"]) for result in results}) == 3


def test_the_default_torus_stops_at_the_hundred_thousandth_job(lab):
    results = [lab.run(sync=sync, file=bundled("torus")) for sync in ["auto", *PROTOCOLS[1:]]]
    for result in results:
        assert (result["status"], result["measures"]["served"]) == ("stopped", 100000)
        assert result.answer == results[0].answer
    earlier = {"federation.until": f"{round(results[0]['time'] * 1e9) - 1} ns"}
    assert lab.run(*sets(earlier), file=bundled("torus"))["measures"]["served"] == 99999


@pytest.mark.parametrize(
    ("model", "names"),
    [("tank", ["pump", "tank"]), ("phold", ["phold"]), ("phold", ["phold[1]", "phold[0]"])],
)
def test_rti_and_join_give_the_answer_of_run(lab, model, names):
    rti = lab.rti(file=bundled(model))
    for join in [lab.join(name, rti.address, file=bundled(model)) for name in names]:
        assert join.wait().stderr == ""
    assert rti.wait().answer == lab.run(file=bundled(model)).answer


@pytest.mark.parametrize("model", ["tank", *SMALL])
def test_verify_agrees_on_a_good_model(lab, model):
    result = lab.tactus("verify", bundled(model), "--json", *sets(SMALL.get(model, {}))).wait()
    assert (result["status"], result.complaints) == ("ok", "")
    unfit = {"event-horizon"} if model == "tank" else set()  # It cannot roll back.
    assert {run["sync"] for run in result["runs"]} == {"auto", *ALL_PROTOCOLS} - unfit
    assert len({run["digest"] for run in result["runs"]}) == 1


@pytest.mark.parametrize("seed", range(4))
def test_verify_agrees_on_a_mix_of_every_kind_of_federate(lab, seed):
    # Each call is a function of all that the program has seen, so any difference spreads.
    gossip = """
        state["n"] = n = (state.get("n", stream) * 48271 + sum(values) + microstep) % 2147483647
        answer = {"set": {"n": n % 1000}, "next": int(time) + 1 + n % 2, "done": n % 97 == 0}
        sends = publish("x", n % 50, delay=n // 7 % 4 / 2 + params["least"], priority=n % 3)
        return answer | (sends if n // 5 % 4 == 0 else {})"""
    inputs = {"x": ["eager.x", "plain.x", "stepped.x"]}
    for name, start, keys in [
        ("eager", {"rollback": True}, {"count": 2}),
        ("plain", {}, {"lookahead": 0.5}),
        ("stepped", {"rollback": True}, {"step": 1.5}),
    ]:
        params = {"least": keys.get("lookahead", 0)}
        lab.stdio(name, start | {"next": 0}, gossip, inputs=inputs, params=params, **keys)
    lab.native("field", "entities", "sensors", inputs={"order": "eager.x"}, count=2)
    lab.federation(
        seed=seed,
        until=30,
        stop="now > 10 and sum(eager.n) + plain.n > 2600",
        measures={"mean": "time_avg(stepped.n)", "read": "sum(sensor.reading)"},
    )
    assert lab.tactus("verify", lab.file, "--json").wait()["runs"][0]["stats"]["events"] > 30


def test_verify_shows_the_first_event_that_differs(lab):
    lab.stdio("a", on_step='return publish("x", time if time < 3 else os.getpid())', step=1)
    lab.stdio("b", inputs={"heard": "a.x"})
    lab.federation(until=5)
    result = lab.tactus("verify", lab.file, "--json").wait(1)
    result.says("sequential", "stepped", "at 3 s", 'b gets its event 4: "heard" from a')
    assert "at 4 s" not in result["error"]


def test_verify_shows_a_measure_that_differs(lab):
    lab.stdio("a", 'return {"set": {"x": os.getpid()}}')
    lab.federation(measures={"luck": "a.x"})
    lab.tactus("verify", lab.file, "--json").wait(1).says("luck = ")


def test_200_runs_with_random_sleeps_and_launch_orders_give_the_same_grants(lab):
    names = ["a", "b", "c"]
    for name in names:
        others = [f"{other}.out" for other in names if other != name]
        lab.native(name, "program", "jitter", inputs={"in": others})
    lab.federation(until=3)
    shuffler = random.Random(1)

    def launch(sync):
        address = lab.reserve_address()
        return {
            name: lab.rti("--sync", sync, listen=address)
            if name == "rti"
            else lab.by_hand(lab.program("program"), name, address)
            for name in shuffler.sample(["rti", *names], 4)
        }

    outcomes = []
    for _ in range(25):
        for run in [launch(sync) for sync in 2 * PROTOCOLS]:
            outcomes.append((run["rti"].wait().answer, [run[name].wait().stdout for name in names]))
    assert outcomes == 200 * outcomes[:1]
    assert all(len(grants.splitlines()) > 5 for grants in outcomes[0][1])


def test_a_terminal_a_trace_or_a_digest_changes_nothing(lab, terminal):
    words = [bundled("torus"), "--json", *sets(SMALL["torus"])]
    plain = lab.tactus("run", *words, "--digest").wait()
    shown = lab.tactus("run", *words, "--digest", stderr=terminal.device).wait()
    assert shown.answer == plain.answer
    traced = lab.tactus("verify", *words).wait()["runs"]
    assert {run["digest"] for run in traced} == {plain["digest"]}
    bare = lab.tactus("run", *words).wait()
    assert (bare.ending, bare["measures"]) == (plain.ending, plain["measures"])


def test_logging_changes_nothing(lab):
    body = 'print("chatter\\n" * params["lines"], end="")\nreturn publish("x", time + sum(values))'
    lab.stdio("m", on_step=body, step=1, inputs={"x": "m.x"}, lookahead=1, count=2)
    lab.federation(until=10)
    quiet, loud = (lab.run("--set", f"m.params.lines={lines}") for lines in (0, 10000))
    assert loud.answer == quiet.answer
