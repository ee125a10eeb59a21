"""The promises of entities, and the uniformized Markov chains that are built on them."""

import math
import statistics

import pytest
from harness import ALL_PROTOCOLS, bundled, sets
from python_federates import federate, needs_package

KINDS = ["presampled", "opaque", "conditional", "appointment"]


def messages(result):
    return result["stats"]["control_messages"]


@pytest.mark.parametrize(
    ("kind", "sync"),
    [(kind, sync) for kind in KINDS[:3] for sync in ("yawns", "lookahead")]
    + [("appointment", "appointments")],
)
def test_a_kept_promise_saves_messages_and_changes_no_result(lab, kind, sync):
    lab.native("ring", "entities", "relays", {"kind": kind}, count=3)
    lab.federation(until=10, measures={"pings": "sum(relay.pings)"})
    silent = sets({"ring.params.promises": "false"})
    result = lab.run(sync=sync)
    assert result.answer == lab.run(*silent, "--set", "ring.count=1", sync="sequential").answer
    assert messages(result) < messages(lab.run(*silent, sync=sync)) / 3


@pytest.mark.parametrize(
    ("kind", "phrase"),
    [
        ("presampled", "less than its lookahead"),
        ("opaque", "it had promised none before 5 s"),
        ("conditional", "none before 5 s unless it got one"),
        ("appointment", "its appointment with the receiver is for 5 s"),
    ],
)
def test_a_broken_promise_is_the_same_error_however_the_model_is_run(lab, kind, phrase):
    params = {"kind": kind, "lies_from": 2.5}
    lab.native("ring", "entities", "relays", params, count=3)
    lab.federation(until=10, step=0.25)
    reference = lab.run("--set", "ring.count=1", sync="sequential", status=1).says(phrase)
    for sync in ALL_PROTOCOLS:
        result = lab.run(sync=sync, status=1)
        assert (sync, result["time"], result["error"]) == (
            sync,
            reference["time"],
            reference["error"],
        )


def test_a_lookahead_may_not_be_set_below_the_files(lab):
    lab.native("ring", "entities", "relays", {"kind": "presampled"}, lookahead=2)
    lab.run(status=1).says("ring.relay[0]", "less than the file's 2 s")


def test_a_uniformized_link_sends_at_its_actual_rate(lab):
    lab.native("pair", "entities", "emitters", {"rate": 1})
    lab.federation(until=5000, measures={"pings": "sum(emitter.pings)"})
    assert lab.run()["measures"]["pings"] == pytest.approx(10_000, abs=4 * math.sqrt(10_000))


def test_a_rate_above_the_greatest_is_an_error(lab):
    lab.native("pair", "entities", "emitters", {"rate": 4.5})
    lab.run(status=1).says("pair.emitter[", "4.5", "greatest rate of 4")


PYTHON_EMITTERS = """
    class Emitter:
        def __init__(self, number):
            self.link, self.pings = tactus.UniformizedLink("emitter", 1 - number, 4, "alarm"), 0
        def start(self, context): self.link.start(context)
        def on_alarm(self, _, context): self.link.fire(context, rate, "ping")
        def on_ping(self, _, context): self.pings += 1
    with tactus.Model.join() as model:
        rate = model.param("rate", type=float)
        model.entities("emitter", 2, Emitter).on("ping").on("alarm").attribute("pings")
        model.run()
"""


@needs_package
@pytest.mark.parametrize("sync", ["appointments", "timewarp"])
def test_a_link_in_python_sends_when_one_in_cpp_does(lab, sync):
    lab.federation(until=50, measures={"area": "integral(sum(emitter.pings))"})
    lab.native("pair", "entities", "emitters", {"rate": 1})
    expected = lab.run(sync="sequential")["measures"]
    federate(lab, "pair", PYTHON_EMITTERS, params={"rate": 1}, count=2)
    assert lab.run(sync=sync)["measures"] == expected
    assert expected["area"] > 0


@needs_package
def test_a_rate_above_the_greatest_is_an_error_in_python_too(lab):
    federate(lab, "pair", PYTHON_EMITTERS, params={"rate": 4.5})
    lab.run(status=1).says("pair.emitter[", "4.5", "greatest rate of 4")


def run_ctmc(lab, settings, *words, sync=None):
    return lab.run(*sets(settings), *words, file=bundled("ctmc"), sync=sync)


def product_form(servers, jobs):
    """The throughput of each queue, and the mean jobs at the first, by Buzen's convolution.

    Every queue is visited equally often, and every server has the rate 1.
    """

    def weights(count):
        return [1 / math.prod(min(k, count) for k in range(1, n + 1)) for n in range(jobs + 1)]

    others = [1] + [0] * jobs
    for count in servers[1:]:
        own = weights(count)
        others = [sum(own[k] * others[n - k] for k in range(n + 1)) for n in range(jobs + 1)]
    first = weights(servers[0])
    shares = [[first[k] * others[n - k] for k in range(n + 1)] for n in (jobs - 1, jobs)]
    mean = sum(k * share for k, share in enumerate(shares[1])) / sum(shares[1])
    return sum(shares[0]) / sum(shares[1]), mean


def test_ctmc_agrees_with_its_product_form(lab):
    servers, leave, until = [2, 3, 4, 3] * 4, 0.3, 4000
    throughput, jobs_at_first = product_form(servers, 2 * len(servers))
    busy = throughput * len(servers)
    expected = {
        "busy": busy,
        "jobs_at_first": jobs_at_first,
        "served": busy * until,
        "real_events": busy * leave * until,
        "pseudo_events": (sum(servers) - busy) * leave * until,
    }
    settings = {"ctmc.count": 1, "ctmc.params.leave": leave, "federation.until": until}
    runs = [run_ctmc(lab, settings, "--seed", seed)["measures"] for seed in range(1, 9)]
    for name, value in expected.items():
        values = [run[name] for run in runs]
        # Student's t for 99.9% and seven degrees of freedom.
        half_width = 5.408 * statistics.stdev(values) / math.sqrt(len(values))
        assert abs(statistics.mean(values) - value) < half_width < 0.15 * value, name


@pytest.mark.parametrize(
    ("sync", "count"), [*(("appointments", count) for count in (1, 2, 3, 4, 5)), ("timewarp", 4)]
)
def test_ctmc_has_one_answer(lab, sync, count):
    reference = run_ctmc(lab, {"federation.until": 100, "ctmc.count": 1}, sync="sequential")
    result = run_ctmc(lab, {"federation.until": 100, "ctmc.count": count}, sync=sync)
    assert result.answer == reference.answer


def test_appointments_need_far_fewer_messages_than_tne(lab):
    by_appointment = run_ctmc(lab, {"federation.until": 100})
    by_next_event = run_ctmc(lab, {"federation.until": 100}, sync="tne")
    assert by_appointment["sync"] == "appointments"
    assert by_appointment.answer == by_next_event.answer
    assert messages(by_appointment) < messages(by_next_event) / 3
