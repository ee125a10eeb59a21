"""An ns-3 program does in a federation what it does alone."""

import pytest
from harness import BUILD, PROTOCOLS, blocks, bundled, sets
from kernels import assert_manual_shows_the_example, heard, surround

EXAMPLE = BUILD / "bin" / "tactus-ns3"
MILLISECONDS, PICOSECONDS = 5, 8  # Of ns3::Time::Unit.

pytestmark = pytest.mark.skipif(not EXAMPLE.exists(), reason="ns-3 is not installed")


def run_example(lab, settings=None, *words, **options):
    return lab.run(*words, *sets(settings or {}), file=bundled("ns3"), **options)


def trace_alone(lab, run_number):
    times = [n * 100_000_000 for n in range(1, 21)]
    env = {"NS_GLOBAL_VALUE": f"RngRun={run_number}"}
    lab.spawn(EXAMPLE, "--alone", 3_000_000_000, *times, env=env).wait()
    return (lab.folder / "alone.tr").read_text()


@pytest.mark.parametrize(("seed", "resolution"), [(1, "1 ns"), (5, "1 ps"), (6, "1 ms")])
def test_every_packet_has_the_times_that_it_has_alone(lab, seed, resolution):
    trace = lab.folder / "federated.tr"
    settings = {"federation.until": 3, "federation.resolution": resolution, "stop.when": ""}
    run_example(lab, settings | {"ns3.params.trace": trace}, "--seed", seed)
    alone = trace_alone(lab, seed)
    assert trace.read_text() == alone
    assert alone.count("4000 > 4000") == 20 * 3  # Queued, sent and received.
    assert alone.count("4001 > 4001") > 600


def test_a_message_on_an_empty_link_takes_its_length_and_the_delay(lab):
    latency = (8 + 8 + 20 + 2) * 8 / 1e6 + 0.01  # A number, and UDP's, IP's and PPP's headers.
    measures = run_example(lab, {"ns3.params.load": 0})["measures"]
    assert list(measures.values()) == pytest.approx([latency, latency], abs=1.1e-9)


def test_the_example_has_one_answer_under_the_protocols(lab):
    first, *others = (run_example(lab, sync=sync).answer for sync in PROTOCOLS)
    assert others == [first] * len(others)
    assert run_example(lab, {}, "--seed", 2).answer != first


def test_the_manual_shows_the_example_and_what_it_prints(lab):
    assert_manual_shows_the_example("docs/ns-3.md", "ns3")
    run = lab.tactus("run", bundled("ns3")).wait()
    assert run.stdout.startswith(blocks("docs/ns-3.md", "text")[0])


def test_an_idle_hour_costs_what_an_idle_second_does(lab):
    costs = []
    for gap in (1, 3600):
        surround(lab, "ns3", [("in", gap, 1)], ["in"], params={"timers": [2e9 * gap]})
        costs.append(lab.run(sync="sequential")["stats"]["control_messages"])
        assert [time for time, _ in heard(lab)] == [gap, 2 * gap]
    assert costs[0] == costs[1]


def test_inputs_come_in_their_node_after_the_events_already_due(lab):
    surround(lab, "ns3", [("in", 1, 4), ("in", 1, 5)], ["in"], params={"timers": [1e9]})
    lab.run()
    notes = ["timer", "4 from sender in node 7", "5 from sender in node 7"]
    assert lab.calls("listener") == [(1, 1, [f"{note} at 1000000000" for note in notes])]


def test_a_cycle_with_no_delay_goes_by_microsteps(lab, sync):
    again = "return publish('in', values[0] + 1) if values[0] < 3 else {}"
    start = {"publish": [{"topic": "in", "value": 1, "delay": 1}]}
    lab.stdio("peer", start=start, on_step=again, inputs={"echo": "probe.echo"})
    lab.native("probe", "ns3", "plain", inputs={"in": "peer.in"})
    assert lab.run(sync=sync).ending == ("quiescent", 1)
    assert lab.calls("peer") == [(1, 1, [1]), (1, 3, [2]), (1, 5, [3])]


def test_a_finer_simulator_keeps_its_times_and_publishes_at_the_next_tick(lab):
    params = {"unit": PICOSECONDS, "timers": [1000.0, 1001.0, 1999.0]}
    surround(lab, "ns3", [("in", 2e-9, 1)], ["in"], params=params)
    lab.run()
    late = ["timer at 1001", "timer at 1999", "1 from sender in node 7 at 2000"]
    assert heard(lab) == [(1e-9, "timer at 1000"), *((2e-9, note) for note in late)]


def test_a_coarser_simulator_gets_an_input_at_its_next_time(lab):
    surround(lab, "ns3", [("in", 0.0012, 1)], ["in"], params={"unit": MILLISECONDS})
    lab.run()
    assert heard(lab) == [(0.002, "1 from sender in node 7 at 2")]


def test_with_a_step_inputs_keep_their_times_and_outputs_wait_for_it(lab):
    surround(lab, "ns3", [("in", 0.25, 1)], ["in"], params={"timers": [5e8]}, step=1)
    lab.federation(until=2)
    lab.run()
    assert heard(lab) == [(1, "1 from sender in node 7 at 250000000"), (1, "timer at 500000000")]


def test_after_a_later_start_earlier_events_run_in_the_first_call(lab):
    surround(lab, "ns3", params={"timers": [1e9, 3e9]})
    lab.federation(start=2)
    lab.run()
    assert heard(lab) == [(2, "timer at 1000000000"), (3, "timer at 3000000000")]


def test_a_cancelled_event_does_not_delay_the_end(lab):
    lab.native("probe", "ns3", "cancel", {"timers": [1e9]})
    assert lab.run().ending == ("quiescent", 1)


def test_after_a_stop_the_program_may_publish_and_run_again_and_others_go_on(lab):
    surround(lab, "ns3", [("in", 9, 1)], ["in"], mode="stop", params={"timers": [3e9, 5e9]})
    assert lab.run()["stats"]["undelivered"] == 1
    notes = {2: "stopped", 3: "timer", 4: "stopped"}
    assert heard(lab) == [(time, f"{note} at {time}000000000") for time, note in notes.items()]


def test_a_federation_that_ends_first_leaves_the_clock_at_its_end(lab):
    lab.native("probe", "ns3", "plain", {"timers": [1e9, 9e9]})
    lab.federation(until=4)
    assert lab.run().ending == ("until", 4)
    assert "run gave 0 at 4000000000\n" in lab.log("probe")


def test_the_run_number_is_the_seed_unless_the_program_has_its_own(lab):
    lab.native("own", "ns3", "own-run")
    lab.native("pair", "ns3", "plain", count=2)
    measures = {"own": "own.run", "first": "min(pair.run)", "second": "max(pair.run)"}
    lab.federation(seed=9, measures=measures)
    assert lab.run()["measures"] == {"own": 42, "first": 9, "second": 9 + 2**32}


def test_an_exception_fails_the_run_unless_it_has_stopped_before(lab):
    lab.native("probe", "ns3", "throw")
    assert lab.run(status=1).says('"probe"', "no route")["time"] == 2
    lab.federation(stop="now >= 1")
    assert lab.run().ending == ("stopped", 1)


def test_a_value_of_the_wrong_type_names_its_input(lab):
    surround(lab, "ns3", [("in", 1, "four")], ["in"])
    lab.run(status=1).says('"probe"', 'input "in"')


def test_a_simulator_that_does_not_follow_the_federation_is_an_error(lab):
    lab.native("probe", "ns3", "ahead")
    lab.run(status=1).says("ns-3 has run ahead of the federation")
    lab.native("probe", "ns3", "plain")
    env = {"NS_GLOBAL_VALUE": "SimulatorImplementationType=ns3::RealtimeSimulatorImpl"}
    lab.run(status=1, env=env).says("ns3::RealtimeSimulatorImpl cannot follow federation time")


def test_a_time_that_the_other_clock_cannot_count_is_an_error_once_it_is_reached(lab):
    lab.native("probe", "ns3", "plain", {"timers": [1e13]})
    lab.federation(resolution="1 fs")
    assert lab.run("--set", "federation.until=1").ending == ("until", 1)
    lab.run(status=1).says("the time of ns-3's next event overflows")
    surround(lab, "ns3", [("in", 1e7, 1)], ["in"], params={"unit": PICOSECONDS})
    lab.federation(resolution="1 ns")
    lab.run(status=1).says('input "in" comes after the last time that ns-3 can count')
