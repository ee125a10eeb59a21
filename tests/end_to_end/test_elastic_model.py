"""The bundled workloads of Srinivasan and Reynolds' "Elastic Time"."""

import resource
import tomllib

import pytest
from harness import bundled, sets

FILE = bundled("elastic")
MEASURES = {f"measures.{name}": f"sum(lp.{name})" for name in ("sent", "created", "consumed")}

# For each workload, an end that gives it some hundred events, and how many timers are always set.
WORKLOADS = {
    "msg-bias": (5, 0),
    "lgrain": (5, 0),
    "phases-msg": (5, 0),
    "asym": (5, 0),
    "echo": (40, 2),
    "echo-system": (40, 2),
    "chase": (50, 1),
    "logic-nw": (30, 2),
    "pgrid": (5000, 1),
}


def run(lab, workload, until, settings=None, sync="sequential", status=0, **params):
    """Runs one federate, by default in one process and with no work."""
    params = {"workload": workload, "work": "false"} | params
    settings = {"federation.until": until, "elastic.count": 1} | MEASURES | (settings or {})
    settings |= {f"elastic.params.{name}": value for name, value in params.items()}
    return lab.run(*sets(settings), file=FILE, sync=sync, status=status)


@pytest.mark.parametrize("workload", WORKLOADS)
def test_a_workload_has_one_answer_and_loses_no_job(lab, workload):
    until, timers = WORKLOADS[workload]
    expected = run(lab, workload, until)
    for sync, count in [("timewarp", 4), ("lookahead", 3)]:
        assert run(lab, workload, until, {"elastic.count": count}, sync).answer == expected.answer

    measures, stats = expected["measures"], expected["stats"]
    assert measures["events"] == stats["events"] > 0
    assert stats["undelivered"] == measures["created"] - measures["consumed"] + timers


@pytest.mark.parametrize("workload", ["echo", "chase", "logic-nw", "pgrid"])
def test_a_split_over_federates_changes_no_measure(lab, workload):
    file, (until, _) = FILE.with_name(f"{workload}.toml"), WORKLOADS[workload]
    names = [federate["name"] for federate in tomllib.loads(file.read_text())["federate"]]
    settings = {f"{name}.params.work": "false" for name in names} | {"federation.until": until}
    first, *others = (
        lab.run(*sets(settings), file=file, sync=sync)
        for sync in ("sequential", "timewarp", "lookahead")
    )
    assert [other.answer for other in others] == [first.answer] * 2
    assert first["measures"].items() <= run(lab, workload, until)["measures"].items()


@pytest.mark.parametrize("workload", ["msg-bias", "lgrain", "phases-msg", "asym"])
def test_a_closed_workload_keeps_25_jobs_for_each_lp(lab, workload):
    result = run(lab, workload, 400)
    assert result["stats"]["undelivered"] == 100
    # Each job is a Poisson process of rate 1.
    events = result["measures"]["events"]
    assert events == pytest.approx(100 * 400, abs=4 * 200)
    local_events = 5 if workload == "lgrain" else 0
    assert result["measures"]["sent"] == pytest.approx(events / (1 + local_events), rel=0.05)


def test_the_bias_gives_two_lps_three_quarters_of_the_events(lab):
    # The flows between the sides balance: 0.3 * share = 0.9 * (1 - share).
    share = {"measures.share": "(lp[1].events + lp[2].events) / sum(lp.events)"}
    assert run(lab, "msg-bias", 400, share)["measures"]["share"] == pytest.approx(0.75, abs=0.01)


@pytest.mark.parametrize("workload", ["echo", "echo-system"])
def test_an_echo_has_one_event_a_second_and_no_timer_fires(lab, workload):
    settings = {f"measures.{name}": f"lp[{lp}].events" for lp, name in enumerate("abc")}
    measures = run(lab, workload, 40, settings | {"elastic.count": 3}, "timewarp")["measures"]
    assert [measures[name] for name in ("a", "b", "c", "events", "created")] == [21, 20, 0, 41, 1]


@pytest.mark.parametrize("lps", [3, 8, 16])
def test_five_jobs_go_round_the_ring(lab, lps):
    settings = {
        "measures.signals": "lp[0].created",
        "measures.last": f"lp[{lps - 1}].events",
    }
    measures = run(lab, "chase", 5000, settings, lps=lps)["measures"]
    assert measures["created"] - measures["signals"] == 5
    assert measures["consumed"] == pytest.approx(5000 / 5, rel=0.12)
    assert measures["last"] == pytest.approx(5 * 5000 / (lps - 1), rel=0.03)


def test_a_job_visits_each_stage_of_the_logic_network_one_and_a_quarter_times(lab):
    measures = run(lab, "logic-nw", 4000)["measures"]
    assert measures["events"] / measures["created"] == pytest.approx(2 + 3 * 1.25, rel=0.02)


@pytest.mark.parametrize(
    ("case", "to_workers", "interval"),
    [
        ("I-0.2", 0.4, 50.05),
        ("I-0.4", 0.8, 50.05),
        ("II-left", 0.7, 50.05),
        ("II-right", 0.7, 50.05),
        ("III", 0.8, 150),
    ],
)
def test_a_job_of_the_grid_visits_a_geometric_number_of_workers(lab, case, to_workers, interval):
    measures = run(lab, "pgrid", 10000 * interval, case=case)["measures"]
    assert measures["created"] == pytest.approx(10000, rel=0.03)
    visits = measures["events"] / measures["created"] - 2  # Less the source and the sink.
    assert visits == pytest.approx(1 / (1 - to_workers), rel=0.04)


def test_work_takes_processor_time_and_changes_no_answer(lab):
    def used():
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    before = used()
    result = run(lab, "echo-system", 49, work="true", speed=0.25)
    assert used() - before >= 50 * 0.001 / 0.25
    assert result.answer == run(lab, "echo-system", 49).answer


@pytest.mark.parametrize(
    ("workload", "params", "phrases"),
    [
        ("ecco", {}, ["workload", 'must be one of "msg-bias", "lgrain"']),
        ("pgrid", {"case": "IV"}, ["case", 'must be one of "I-0.2"']),
        ("asym", {"case": "III"}, ["case", 'only for the workload "pgrid"']),
        ("chase", {"lps": 2}, ["lps", "from 3 to 10000"]),
        ("asym", {"lps": 16}, ["lps", 'only for the workload "chase"']),
        ("asym", {"speed": 0}, ["speed", "at least 0.001"]),
        ("asym", {"parts": "elastic"}, ["parts", "each federate with its first LP"]),
        ("asym", {"parts": "elastic:1"}, ["parts", "must rise from 0"]),
        ("asym", {"parts": "elastic:0 rest:4"}, ["parts", "last LP is 3"]),
        ("asym", {"parts": "elastic:0 elastic:2"}, ["parts", "already has a part"]),
        ("asym", {"parts": "other:0"}, ["parts", 'must name "elastic"']),
    ],
)
def test_a_bad_parameter_is_refused(lab, workload, params, phrases):
    run(lab, workload, 1, status=2, **params).says(*phrases)
