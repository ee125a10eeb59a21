"""`memory_limit`, held against the peaks that the kernel reports."""

import pytest
from chain import Chain
from harness import peak_megabytes, status_of, unsanitized, wait_until

pytestmark = unsanitized


def await_rest(pid):
    """Waits until a process has gone as far as it may. Returning early can fail no test."""
    looks = []

    def rests():
        status = status_of(pid)
        looks.append((status["State"], status["voluntary_ctxt_switches"]))
        return looks[-10:] == 10 * [("S (sleeping)", looks[-1][1])]

    wait_until(rests, "the process to rest")


@pytest.mark.parametrize("routing", ["rti", "direct"])
@pytest.mark.parametrize("sync", ["lookahead", "timewarp", "elastic"])
def test_a_slow_sink_holds_back_a_fast_source(lab, sync, routing):
    # The run moves 130 MB. Whenever the sink pauses, the source is free to run ahead.
    steps, pause, limit = 10_000, 2_500, {"memory_limit": "20 MiB"}
    lab.native("sender", "program", "bulk", step=1, lookahead=1, **limit)
    lab.native("sink", "program", "deaf", {"pause": pause}, inputs={"x": "sender.x"}, **limit)
    lab.federation(until=steps, routing=routing)
    run = lab.start("--sync", sync)
    peaks = []
    for time in range(pause, steps + 1, pause):
        pids = {"sink": lab.reached(time), "sender": lab.reached("sender"), "rti": run.pid}
        await_rest(pids["sender"])
        peaks.append({name: peak_megabytes(pid) for name, pid in pids.items()})
        lab.release(time)
    assert run.wait()["stats"]["events"] == steps
    assert max(peaks[-1]["sink"], peaks[-1]["sender"]) < 20, peaks
    assert peaks[-1]["rti"] < peaks[0]["rti"] + 5, peaks
    assert "memory_limit" not in run.stderr


def peak_of_the_head(lab, style, mark, sync="timewarp", more=None, **keys):
    """Lets a head with 1 MB of state run ahead as far as it may, and measures it at the end."""
    params = {"ticks": 100, "mark": mark, "ballast": 1_000_000} | (more or {})
    chain = Chain(lab, style, params, ahead=["rested"], checkpoint_interval=1, **keys)
    lab.stdio("last", {"next": 101}, 'hold("end")', overrun=False)
    gates = [lab.folder / "rested.reached", lab.folder / "end.released"]
    for gate in gates:
        gate.touch()
    expected = chain.reference().answer
    for file in [*gates, lab.folder / "end.reached"]:
        file.unlink()

    run = lab.start("--sync", sync)
    head = lab.reached("head")
    await_rest(head)
    gates[0].touch()
    lab.reached("end")
    peak = peak_megabytes(head)
    lab.release("end")
    assert run.wait().answer == expected
    assert run["stats"]["rolled_back"] >= mark - 7
    assert "memory_limit" not in run.stderr
    return peak


@pytest.mark.parametrize("style", ["entity", "program"])
def test_without_a_limit_saved_states_pile_up(lab, style):
    assert peak_of_the_head(lab, style, mark=60) > 60


@pytest.mark.parametrize("style", ["entity", "program"])
@pytest.mark.parametrize("sync", ["timewarp", "elastic", "zeta"])
def test_with_one_they_stay_below_it(lab, style, sync):
    assert peak_of_the_head(lab, style, 8, sync, memory_limit="48 MiB") < 48


def test_so_do_those_of_many_entities(lab):
    assert peak_of_the_head(lab, "entity", 1, more={"entities": 16}, memory_limit="48 MiB") < 48


@pytest.mark.parametrize("style", ["entity", "program", "stdio"])
@pytest.mark.parametrize("sync", ["timewarp", "elastic"])
def test_a_limit_too_small_to_speculate_still_finishes_and_warns(lab, style, sync):
    result = Chain(lab, style, ahead=[], memory_limit="1 MB").check(sync=sync)
    (warning,) = result["warnings"]
    assert lab.place_of("memory_limit") in warning
    assert "head" in warning and "above its memory_limit of 1.0 MB" in warning
    assert warning in result.stderr
    assert result["stats"]["rolled_back"] == 0


def test_output_that_waits_for_its_commit_counts(lab):
    # 40 MB of it, from a source that nothing else holds back.
    step = 'return {"log": 20_000 * "x", "next": time + 1} | publish("x", 1)'
    lab.stdio("source", {"next": 1}, step, lookahead=1, memory_limit="20 MB")
    lab.stdio("sink", {}, "sleep(0.0005)", inputs={"x": "source.x"})
    lab.federation(until=2000)
    assert "memory_limit" not in lab.run(sync="lookahead").stderr
