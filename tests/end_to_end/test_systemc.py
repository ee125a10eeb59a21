"""A SystemC program does in a federation what it does alone."""

import tomllib

import pytest
from harness import BUILD, PROTOCOLS, blocks, bundled, sets
from kernels import assert_manual_shows_the_example, heard, surround

EXAMPLE = BUILD / "bin" / "tactus-systemc"
MILLISECONDS = 4  # Of sc_time_unit.

pytestmark = pytest.mark.skipif(not EXAMPLE.exists(), reason="SystemC is not installed")


def run_example(lab, settings=None, **options):
    return lab.run(*sets(settings or {}), file=bundled("systemc"), **options)


def waves(file):
    """A VCD file after its date."""
    return file.read_text().partition("$end")[2]


# The flips fall at time 0, on edges of the clock and between them. So do the ends.
@pytest.mark.parametrize(
    ("resolution", "until"), [("1 ns", 0.2), ("1 fs", 0.2003), ("100 us", 0.2003)]
)
def test_the_trace_is_the_one_that_it_writes_alone(lab, resolution, until):
    bundled_flips = tomllib.loads(bundled("systemc").read_text())["federate"][0]["params"]["flips"]
    flips = [0.0, 0.0045, *bundled_flips]  # One more press, which spans just five edges.
    settings = {"federation.until": until, "federation.resolution": resolution, "stop.when": ""}
    settings |= {"button.params.flips": flips, "systemc.params.trace": lab.folder / "federated"}
    assert run_example(lab, settings)["measures"] == {"presses": 3}
    lab.spawn(EXAMPLE, "--alone", *(round(time * 1e9) for time in [until, *flips])).wait()
    alone = waves(lab.folder / "alone.vcd")
    assert waves(lab.folder / "federated.vcd") == alone
    assert alone.count("\n#") > 400


def test_the_example_has_one_answer_under_the_protocols(lab):
    first, *others = (run_example(lab, sync=sync).answer for sync in PROTOCOLS)
    assert others == [first] * len(others)
    assert first[0] == ("stopped", 0.108)  # The fifth edge after the last bounce, at 103.1 ms.


def test_the_manual_shows_the_example_and_what_it_prints(lab):
    assert_manual_shows_the_example("docs/systemc.md", "systemc")
    run = lab.tactus("run", bundled("systemc")).wait()
    assert run.stdout.startswith(blocks("docs/systemc.md", "text")[0])


def test_an_idle_hour_costs_what_an_idle_second_does(lab):
    costs = []
    for gap in (1, 3600):
        surround(lab, "systemc", [("poke", gap, 1)], ["poke"], params={"timers": [2e12 * gap]})
        costs.append(lab.run(sync="sequential")["stats"]["control_messages"])
        assert [time for time, _ in heard(lab)] == [gap, gap, 2 * gap]
    assert costs[0] == costs[1]


def test_a_callback_gets_every_value_and_can_wake_a_thread_even_at_time_0(lab):
    surround(lab, "systemc", [("poke", 0, 4), ("poke", 0, 5)], ["poke"])
    lab.run()
    assert heard(lab) == [
        (0, f"{note} at 0") for note in ("4 from sender", "5 from sender", "woken")
    ]
    assert "Warning" not in lab.log("probe")


def test_a_signal_is_published_once_it_has_settled(lab):
    inputs = {"in": {"from": "sender.in", "initial": 3}}
    sends = [("in", 1, 4), ("in", 1, 5), ("in", 2, 5), ("in", 3, 6)]
    surround(lab, "systemc", sends, ["in"], hears=["copy", "differ"])
    lab.native("probe", "systemc", "plain", inputs=inputs)
    lab.run()
    assert lab.calls("listener") == [(0, 1, [3, False]), (1, 1, [5]), (3, 1, [6])]


def test_a_cycle_with_no_delay_goes_by_microsteps(lab, sync):
    again = "return publish('in', min(values[0] + 1, 2))"
    lab.stdio("peer", start={}, on_step=again, inputs={"copy": "probe.copy"})
    lab.native("probe", "systemc", "plain", inputs={"in": "peer.in"})
    assert lab.run(sync=sync).ending == ("quiescent", 0)
    assert lab.calls("peer") == [(0, 1, [0]), (0, 3, [1]), (0, 5, [2])]


def test_a_finer_kernel_keeps_its_times_and_publishes_at_the_next_tick(lab):
    surround(lab, "systemc", params={"timers": [1000.0, 1001.0, 1999.0]})
    lab.run()
    assert heard(lab) == [(1e-9, "timer at 1000"), (2e-9, "timer at 1001"), (2e-9, "timer at 1999")]


def test_a_coarser_kernel_gets_an_input_at_its_next_time(lab):
    surround(lab, "systemc", [("poke", 0.0012, 1)], ["poke"], params={"unit": MILLISECONDS})
    lab.run()
    assert heard(lab) == [(0.002, "1 from sender at 2"), (0.002, "woken at 2")]


def test_with_a_step_inputs_keep_their_times_and_outputs_wait_for_it(lab):
    surround(lab, "systemc", [("poke", 0.25, 1)], ["poke"], params={"timers": [5e11]}, step=1)
    lab.federation(until=2)
    lab.run()
    notes = ["1 from sender at 250000000000", "woken at 250000000000", "timer at 500000000000"]
    assert heard(lab) == [(1, note) for note in notes]


def test_a_late_joiner_catches_up_in_its_first_call(lab):
    surround(lab, "systemc", params={"timers": [1e12, 3e12]}, joins=2)
    lab.run()
    assert heard(lab) == [(2, f"timer at {10**12}"), (3, f"timer at {3 * 10**12}")]


def test_with_no_overrun_the_trace_ends_at_the_stop(lab):
    settings = {"systemc.overrun": "false", "systemc.params.trace": lab.folder / "federated"}
    assert run_example(lab, settings).ending == ("stopped", 0.108)
    assert waves(lab.folder / "federated.vcd").endswith("#108000000000\n")


def test_a_cancelled_event_does_not_delay_the_end(lab):
    lab.native("probe", "systemc", "cancel", {"timers": [1e12]})
    assert lab.run().ending == ("quiescent", 1)


@pytest.mark.parametrize(("mode", "time", "note"), [("stop", 2, "stopped"), ("pause", 3, "timer")])
def test_sc_stop_ends_the_federate_and_sc_pause_does_not(lab, mode, time, note):
    surround(lab, "systemc", mode=mode, params={"timers": [3e12]})
    assert lab.run().ending == ("quiescent", time)
    assert heard(lab) == [(time, f"{note} at {time * 10**12}")]
    assert f"ended at {time} s\n" in lab.log("probe")


def test_a_federation_that_ends_first_stops_the_kernel_at_its_end(lab):
    lab.native("probe", "systemc", "plain", {"timers": [1e12, 9e12]})
    lab.federation(until=4)
    assert lab.run().ending == ("until", 4)
    assert "ended at 4 s\n" in lab.log("probe")


def test_a_reported_error_fails_the_run_unless_it_has_stopped_before(lab):
    lab.native("probe", "systemc", "error")
    assert lab.run(status=1).says('"probe"', "bus fault")["time"] == 2
    lab.federation(stop="now >= 1")
    assert lab.run().ending == ("stopped", 1)


def test_a_value_that_does_not_fit_its_signal_is_an_error(lab):
    surround(lab, "systemc", [("in", 1, 16)], ["in"])
    lab.run(status=1).says('"probe"', 'input "in": 16 does not fit 4 bits')


def test_a_kernel_that_was_started_by_hand_is_an_error(lab):
    lab.native("probe", "systemc", "ahead")
    lab.run(status=1).says("SystemC has run ahead of the federation")
