"""Replications, sweeps, and confidence intervals against the closed forms of an M/M/1 queue."""

import math
import signal
import statistics

import pandas
import pytest
from harness import bundled, query, sets, wait_until

QUEUE = bundled("queues")
SHORT = sets({"stop.when": "now >= 1000"})


def test_nominal_95_percent_intervals_cover_the_closed_form_at_about_that_rate(lab):
    settings = {
        "stop.when": "now >= 50_000",
        "measures.jobs_half_width": "half_width(time_avg(sum(queue.jobs)))",
    }
    batch = lab.run(*sets(settings), "--replications", "200", file=QUEUE)
    runs = [run["measures"] for run in batch["runs"]]
    # With 200 runs, a true rate of 95% gives from 181 to 198 in 997 cases of 1000.
    for name, theory in (("stay", 1 / (1 - 0.5)), ("jobs", 0.5 / (1 - 0.5))):
        assert 181 <= sum(abs(m[name] - theory) <= m[f"{name}_half_width"] for m in runs) <= 198
    summary = {row["measure"]: row for row in batch["summary"]}
    assert summary["stay_95"]["mean"] == pytest.approx(-2 * math.log(0.05), rel=0.01)


def test_a_run_stops_when_its_mean_is_known_to_one_percent(lab):
    run = lab.run(file=QUEUE)
    measures = run["measures"]
    assert 0.008 < measures["stay_half_width"] / measures["stay"] <= 0.01
    assert measures["stay"] == pytest.approx(2, rel=0.02)


def test_statistics_are_the_same_under_every_protocol(lab, sync):
    words = sets(
        {
            "stop.when": "now >= 2000",
            "queues.params.branches": 2,
            "measures.spread": "obs_variance(sink.stay)",
        }
    )
    alone = lab.run(*words, file=QUEUE, sync="sequential")
    assert lab.run(*words, "--set", "queues.count=3", file=QUEUE, sync=sync).answer == alone.answer


def test_a_sweep_runs_every_combination_and_sums_each_up(lab):
    rate, branches = "queues.params.arrival_rate", "queues.params.branches"
    words = ("--sweep", f"{rate}=0.25,0.5", "--sweep", f"{branches}=0, 2", "--replications", "3")
    batch = lab.run(*SHORT, *words, "--seed", "5", "--out", "out", file=QUEUE)
    points = [
        ({rate: r, branches: b}, seed) for r in (0.25, 0.5) for b in (0, 2) for seed in (5, 6, 7)
    ]
    assert [(run["settings"], run["seed"]) for run in batch["runs"]] == points
    alone = lab.run(*SHORT, *sets({branches: 2}), "--seed", "7", file=QUEUE)
    assert batch["runs"][-1]["digest"] == alone["digest"]
    assert query(lab.folder / "out" / "12", "SELECT seed, digest FROM run") == [
        (7, alone["digest"])
    ]

    stays = [run["measures"]["stay"] for run in batch["runs"][-3:]]
    table = pandas.read_csv(lab.folder / "out" / "summary.csv")
    row = table[(table[rate] == 0.5) & (table[branches] == 2) & (table.measure == "stay")].iloc[0]
    assert (row["runs"], row["mean"]) == (3, pytest.approx(statistics.mean(stays)))
    student = 4.303  # From its table, for two degrees of freedom.
    assert row["half_width"] == pytest.approx(student * statistics.stdev(stays) / 3**0.5, rel=1e-3)
    assert len(batch["summary"]) == len(table)


def test_runs_go_at_the_same_time(lab):
    lab.stdio("a", start='reach(f"seed-{seed}")\nhold("go")\nreturn {}')
    batch = lab.start("--replications", "2", "--jobs", "2")
    assert lab.reached("seed-1") != lab.reached("seed-2")
    lab.release("go")
    assert batch.wait()["status"] == "ok"


def test_a_run_that_fails_is_left_out_and_the_others_go_on(lab):
    lab.stdio("a", start='return {"error": "unlucky"} if seed == 2 else {"set": {"x": seed}}')
    lab.federation(measures={"x": "a.x"})
    batch = lab.run("--replications", "3", status=1).says("1 of 3 runs did not finish")
    assert "run 2: " in batch.stderr
    assert [run["status"] for run in batch["runs"]] == ["quiescent", "failed", "quiescent"]
    assert [(row["runs"], row["mean"]) for row in batch["summary"]] == [(2, 0), (2, 2)]


@pytest.mark.parametrize(
    ("words", "phrase"),
    [
        (["--sweep", "queues.count=1,0"], "--sweep queues.count=0:"),
        (["--sweep", "queues.count"], "write KEY=a,b,c"),
        (["--sweep", "queues.count=1,,2"], "no empty value"),
        (["--sweep", "queues.count=1", "--sweep", "queues.count=2"], "swept twice"),
        (["--replications", "0"], "--replications"),
    ],
)
def test_a_mistake_in_any_combination_starts_nothing(lab, words, phrase):
    lab.run(*words, file=QUEUE, status=2).says(phrase)
    assert not (lab.folder / "runs").exists()


def test_a_mistake_that_only_the_program_sees_starts_no_further_run(lab):
    batch = lab.run("--sweep", "queues.params.brances=1,2,3", "--jobs", "1", file=QUEUE, status=2)
    assert len(batch["runs"]) == 1


def test_a_comma_within_brackets_does_not_split_a_sweep(lab):
    batch = lab.run("--sweep", "stop.when=max(now, 1) >= 5,now >= 7", file=QUEUE)
    assert [run["time"] > 0 for run in batch["runs"]] == [True, True]


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGKILL])
def test_a_signal_ends_every_run_of_a_batch(lab, number):
    batch = lab.start("--set", "stop.when=", "--replications", "9", "--jobs", "2", file=QUEUE)
    wait_until(lambda: list(lab.processes().values()).count("tactus-queues") == 2, "two runs")
    batch.popen.send_signal(number)
    batch.wait(130 if number == signal.SIGINT else -number)
    lab.await_no_process()
    if number == signal.SIGINT:
        assert [run["status"] for run in batch["runs"]] == ["interrupted"] * 2
