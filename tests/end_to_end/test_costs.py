"""What makes a run fast, held by counts: messages for a step, and allocations for an event.

Most are the difference between a long run and a shorter one, which is long enough for the pools to
have grown. So the start does not count.
"""

import pytest
from harness import BUILD, bundled, sets, unsanitized

pytestmark = unsanitized


def counts(lab, until, *words, **options):
    """Events, messages, and the allocations of each process."""
    folder = lab.folder / f"counts-{until}"
    folder.mkdir()
    env = {"LD_PRELOAD": str(lab.program("allocations")), "COUNT_ALLOCATIONS": str(folder)}
    run = lab.run("--set", f"federation.until={until}", *words, env=env, **options)
    return {file.name: int(file.read_text()) for file in folder.iterdir()} | run["stats"]


def cost(lab, until, *words, **options):
    """Those for each simulated second."""
    short, long = (counts(lab, length, *words, **options) for length in (until, 3 * until))
    return {key: (long[key] - short[key]) / (2 * until) for key in short}


def workload(lab, name, size):
    for place in range(size):
        params = {"workload": name, "seconds": 1e9, "place": place, "size": size}
        inputs = {} if (name, place) == ("stream", 0) else {"in": f"f{(place - 1) % size}.out"}
        program = BUILD / "tests" / "bin" / "bench-workloads"
        lab.federate(f"f{place}", command=[program], lookahead=1, params=params, inputs=inputs)


def test_a_step_of_lockstep_is_at_most_one_round_trip_for_each(lab):
    workload(lab, "lockstep", 2)
    # The two go side by side or in turns, as the machine has it, so two runs cannot be compared.
    run = counts(lab, 6000, sync="lookahead")
    assert run["events"] == 2 * 6000
    assert run["control_messages"] <= 4.05 * 6000


@pytest.mark.parametrize("size", [2, 16])
def test_a_hop_of_a_ring_wakes_one_federate_however_many_there_are(lab, size):
    workload(lab, "ring", size)
    hop = cost(lab, 2000, sync="lookahead")
    assert hop["events"] == 1
    assert hop["control_messages"] <= 2.05
    # The lists of a request and a grant, and a frame. An empty list or a queue takes none.
    assert hop["rti"] <= 8.5
    assert size * hop["f1"] <= 7.5


def test_a_stream_goes_in_batches(lab):
    workload(lab, "stream", 2)
    step = cost(lab, 2000, sync="lookahead")
    assert step["events"] == 1000
    assert step["control_messages"] <= 4.05
    assert max(step["rti"], step["f0"], step["f1"]) < 0.05 * step["events"]


@pytest.mark.parametrize("sync", ["lookahead", "timewarp"])
def test_an_entity_event_allocates_nothing(lab, sync):
    second = cost(lab, 90, *sets({"phold.count": 1}), file=bundled("phold"), sync=sync)
    assert second["events"] == pytest.approx(1024 * 16, rel=0.02)
    assert second["phold"] < 0.01 * second["events"]
