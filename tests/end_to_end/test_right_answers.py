"""Results against theory."""

import math
import statistics

import pytest
from harness import bundled, sets

SEEDS = range(1, 11)
T_99 = 3.25  # Student's t for a 99% interval from ten replications.


def assert_meets(results, measure, expected):
    samples = [result["measures"][measure] for result in results]
    half_width = T_99 * statistics.stdev(samples) / math.sqrt(len(samples))
    assert half_width < 0.06 * expected, "the interval is too wide to show anything"
    assert statistics.mean(samples) == pytest.approx(expected, abs=half_width), measure


def test_a_tandem_of_mm1_queues_meets_its_closed_form(lab):
    rates = {"first": 2.0, "second": 1.5}
    lab.native("source", "entities", "station", {"rate": 1, "source": True})
    lab.native("first", "entities", "station", {"rate": 2.0}, inputs={"in": "source.out"})
    lab.native("second", "entities", "station", {"rate": 1.5}, inputs={"in": "first.out"})
    measures = {name: f"time_avg({name}.station.jobs)" for name in rates}
    measures["empty"] = "time_avg(first.station.jobs + second.station.jobs == 0)"
    lab.federation(until=30000, measures=measures)
    results = [lab.run("--seed", seed) for seed in SEEDS]

    # By Burke's theorem each is an M/M/1 queue with arrival rate 1, independent of the other.
    loads = {name: 1 / rate for name, rate in rates.items()}
    for name, load in loads.items():
        assert_meets(results, name, load / (1 - load))
    assert_meets(results, "empty", math.prod(1 - load for load in loads.values()))


def test_a_torus_with_exponential_service_meets_mean_value_analysis(lab):
    side, jobs, service = 3, 2, 2.0
    settings = {
        "torus.count": 2,
        "torus.lookahead": 0,
        "torus.params.side": side,
        "torus.params.jobs": jobs,
        "torus.params.service_min": 0,
        "torus.params.service_mean": service,
        "stop.when": "sum(server.served) >= 10000",
        "measures.throughput": "mean(server.served) / now",
    }
    results = [lab.run("--seed", seed, *sets(settings), file=bundled("torus")) for seed in SEEDS]

    # All servers are visited equally often. An arrival sees the network with one job less.
    servers, queue = side * side, 0
    for population in range(1, servers * jobs + 1):
        residence = service * (1 + queue)
        throughput = population / (servers * residence)
        queue = throughput * residence
    assert_meets(results, "throughput", throughput)
    assert_meets(results, "busy", servers * throughput * service)


def test_the_count_of_phold_meets_renewal_theory(lab):
    result = lab.run("--set", "measures.events=sum(node.events)", file=bundled("phold"))
    # Each ball is a renewal process whose delay, 0.1 + Exp(0.9), has mean 1.
    balls, until, variance = 1024 * 16, 20, 0.9**2
    expected = balls * (until + (variance - 1) / 2)
    deviation = math.sqrt(balls * variance * until)
    assert result["stats"]["events"] == result["measures"]["events"]
    assert result["stats"]["events"] == pytest.approx(expected, abs=3 * deviation)
    assert result["stats"]["undelivered"] == balls


def test_the_tank_meets_its_recurrence(lab, sync):
    levels, flows = [0.0], [0.4]
    while levels[-1] < 2:
        level = levels[-1]
        levels.append(level + 0.1 * (flows[-1] - 0.05 * level) / 2.0)
        flows.append(min(max(0.5 * (2.5 - level), 0), 0.4))
    assert len(levels) - 1 == 122

    result = lab.run(sync=sync, file=bundled("tank"))
    assert result.ending == ("stopped", 12.2)
    expected = {
        "level": levels[-1],
        "mean_level": statistics.mean(levels[:-1]),
        "pumped": 0.1 * sum(flows[:-1]),
    }
    assert result["measures"] == pytest.approx(expected, rel=1e-12)
