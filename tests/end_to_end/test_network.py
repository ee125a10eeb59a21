"""A run outlasts a network that fails for a while, and names who is cut off for good."""

import json
import os
import signal
import time

import pytest
from harness import DEADLINE, bundled, sets, wait_until
from relay import Relay
from test_hla_runs import plant  # noqa: F401
from test_keys import EVERYWHERE, by_loopback


@pytest.fixture
def relay():
    made = []
    yield lambda *words, **options: made.append(Relay(*words, **options)) or made[-1]
    for each in made:
        each.close()


def pair(lab, **keys):
    """Federate "a" stands in a call at 3 s until it is released. The run has 18 events."""
    lab.native("a", "ticker", "compute", inputs={"x": "b.x"}, lookahead=1)
    lab.native("b", "ticker", "tick", inputs={"x": "a.x"}, lookahead=1)
    lab.federation(until=10, **keys)


def start_pair(lab, relay, **options):
    """Only "a" is behind the relay."""
    rti = lab.rti()
    way = relay(rti.address, **options)
    a = lab.by_hand(lab.program("ticker"), "a", way.address)
    b = lab.by_hand(lab.program("ticker"), "b", rti.address)
    lab.reached("a")
    return rti, way, a, b


def assert_finishes(lab, rti, *federates):
    lab.release("a")
    assert (rti.wait().ending, rti["stats"]["events"], rti.complaints.count("\n")) == (
        ("until", 10),
        18,
        1,
    )
    for federate in federates:
        federate.wait()


@pytest.mark.parametrize(
    ("sync", "routing", "keys"),
    [
        ("lookahead", "rti", False),
        ("lookahead", "rti", True),
        ("timewarp", "rti", False),
        ("null-messages", "direct", False),
        ("timewarp", "direct", False),
    ],
)
def test_dropped_connections_lose_and_double_nothing(lab, relay, sync, routing, keys):
    file = bundled("phold")
    words = sets({"federation.routing": routing, "phold.params.entities": 64})
    expected = lab.run(*words, "--sync", sync, file=file).answer
    if keys:
        lab.tactus("keys", file, "--out", "keys").wait()
    keys = ["--keys", "keys"] * keys
    rti = lab.rti(*words, *keys, "--sync", sync, file=file)
    links = {"drops": 2, "life": 5000} if routing == "direct" else None
    way = relay(rti.address, drops=8, life=5000, delay=0.0002, links=links)
    join = lab.join("phold", way.address, *keys, file=file)
    assert rti.wait().answer == expected
    join.wait()
    assert way.dropped >= 4
    assert [each.dropped > 0 for each in way.inner] == ([True, True] if links else [])


def test_the_same_holds_for_hla_programs(lab, relay, plant):  # noqa: F811
    plant("a", tanks=2, rate=1, watch=1)
    plant("b", tanks=1, rate=10, step=3, watch=1)
    lab.federation(until=300, measures={"area": "integral(sum(Tank.Level))"})
    expected = lab.run().answer
    rti = lab.rti()
    way = relay(rti.address, drops=6, life=5000)
    joins = [lab.join(name, way.address) for name in "ab"]
    assert rti.wait().answer == expected
    for join in joins:
        join.wait()
    assert way.dropped == 6


def test_a_launcher_whose_connection_drops_still_tells_of_a_death(lab, relay):
    pair(lab)
    rti = lab.rti()
    way = relay(rti.address)
    joins = [lab.join("a", way.address), lab.join("b", rti.address)]
    victim = lab.reached("a")
    way.cut()
    os.kill(victim, signal.SIGKILL)
    wait_until(lambda: victim not in lab.processes(), "the death")
    way.drop()
    way.heal()
    rti.wait(1).says('"a"', "SIGKILL")
    for join in joins:
        join.wait(1)


def test_a_launcher_that_is_back_only_after_the_end_is_told_of_it(lab, relay):
    pair(lab, heartbeat_timeout=12)
    rti = lab.rti("--insecure", listen=EVERYWHERE)
    address = by_loopback(rti)
    way = relay(address)
    command = json.dumps(["env", f"TACTUS_RTI={address}", str(lab.program("ticker"))])
    late = lab.join("a", way.address, "--set", f"a.command={command}")
    prompt = lab.join("b", address)
    lab.reached("a")
    way.cut()
    time.sleep(3.5)  # The length of the fault.
    lab.release("a")
    prompt.wait()
    way.heal(forget=True)
    late.wait()
    assert rti.wait().ending == ("until", 10)


def test_a_long_call_outlasts_drops_and_the_timeout(lab, relay):
    pair(lab, heartbeat_timeout=2)
    rti, way, *federates = start_pair(lab, relay)
    before = way.connections
    way.drop()
    wait_until(lambda: way.connections > before, "a new connection")
    time.sleep(3.5)  # The length of the call.
    assert_finishes(lab, rti, *federates)


@pytest.mark.parametrize("forget", [False, True], ids=["same address", "new address"])
def test_five_seconds_without_a_packet_are_survived(lab, relay, forget):
    pair(lab)
    rti, way, *federates = start_pair(lab, relay)
    way.cut()
    lab.release("a")
    time.sleep(5 if not forget else 1)  # The length of the partition.
    way.heal(forget)
    assert_finishes(lab, rti, *federates)


def test_a_lasting_partition_fails_with_the_name_on_both_sides(lab, relay):
    pair(lab, heartbeat_timeout=1.5)
    rti, way, a, b = start_pair(lab, relay)
    way.cut()
    lab.release("a")
    rti.wait(1, 1.5 + DEADLINE).says('"a"', "heartbeat_timeout of 1.5 s")
    assert '"a"' in b.wait(1).stderr
    assert f'"a" has lost the RTI at {way.address}: it has been silent' in a.wait(1).stderr


def test_a_direct_link_that_is_cut_for_good_goes_round_by_the_rti(lab, relay):
    pair(lab, routing="direct")
    rti, way, a, b = start_pair(lab, relay, links={})
    way.inner[0].cut()
    lab.release("a")
    assert (rti.wait().ending, rti["stats"]["events"]) == (("until", 10), 18)
    assert 'federate "b" did not reach federate "a" directly' in rti["warnings"][0]
    a.wait(), b.wait()


@pytest.mark.parametrize("sync", ["lookahead", "null-messages", "timewarp"])
def test_so_do_those_that_can_never_be_made(lab, relay, sync):
    file = bundled("phold")
    words = sets({"federation.routing": "direct", "phold.params.entities": 64})
    expected = lab.run(*words, "--sync", sync, file=file).answer
    rti = lab.rti(*words, "--sync", sync, file=file)
    way = relay(rti.address, drops=2, life=20_000, links={"cut": True})
    join = lab.join("phold", way.address, file=file)
    assert rti.wait().answer == expected
    assert (len(way.inner), len(rti["warnings"])) == (2, 1)
    join.wait()


@pytest.mark.parametrize(("transport", "timeout"), [("shm", 0.5), ("ipc", 0.5), ("tcp", 0)])
def test_a_stopped_process_is_waited_for_on_one_host_or_with_no_timeout(lab, transport, timeout):
    pair(lab, heartbeat_timeout=timeout, transport=transport)
    run = lab.start()
    stopped = lab.reached("a")
    os.kill(stopped, signal.SIGSTOP)
    time.sleep(2)  # The length of the stop.
    os.kill(stopped, signal.SIGCONT)
    lab.release("a")
    assert run.wait().ending == ("until", 10)


def test_another_rti_at_the_same_address_is_told_apart(lab, relay):
    pair(lab)
    first, way, a, b = start_pair(lab, relay)
    second = lab.rti()
    way.target = second.address
    way.drop()
    first.wait(1).says('"a"')
    lab.release("a")
    assert "another has taken its place" in a.wait(1).stderr
    b.wait(1)
    federates = [lab.by_hand(lab.program("ticker"), name, second.address) for name in "ab"]
    assert_finishes(lab, second, *federates)


def test_a_stranger_does_not_evict_a_federate_that_has_fallen_silent(lab, relay):
    pair(lab, heartbeat_timeout=12)
    lab.native("c", "ticker", "tick", restart=1)
    rti = lab.rti()
    way = relay(rti.address)
    places = {"a": rti.address, "b": rti.address, "c": way.address}
    federates = [lab.by_hand(lab.program("ticker"), *each) for each in places.items()]
    lab.reached("a")
    way.cut()
    time.sleep(3.5)  # The length of the partition.
    stranger = lab.by_hand(lab.program("ticker"), "c", rti.address, TACTUS_FEDERATION="other")
    assert 'belongs to federation "other"' in stranger.wait(1).stderr
    way.heal()
    lab.release("a")
    assert (rti.wait().ending, rti["stats"]["restarts"]) == (("until", 10), 0)
    for federate in federates:
        federate.wait()


def test_a_federate_that_hangs_up_because_it_hears_nothing_has_not_died(lab, relay):
    # As on an overloaded machine: the RTI's beats are late, and so is the new connection.
    pair(lab)
    rti, way, a, b = start_pair(lab, relay)
    way.cut_way_back()
    wait_until(lambda: way.connections >= 3 or not rti.running(), "its second new connection")
    way.heal()
    lab.release("a")
    assert (rti.wait().ending, rti["stats"]["events"]) == (("until", 10), 18)
    a.wait(), b.wait()
