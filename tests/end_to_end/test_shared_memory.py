"""Who gets a lane of shared memory, and what only a lane can do wrong."""

import os
import signal
from pathlib import Path

import pytest
from harness import DEADLINE, TACTUS, status_of, wait_until
from python_federates import federate, needs_package
from test_keys import EVERYWHERE, finish, keys  # noqa: F401
from test_network import pair


@pytest.mark.parametrize(("transport", "lanes"), [("auto", 2), ("shm", 2), ("ipc", 0), ("tcp", 0)])
def test_run_chooses_it(lab, transport, lanes):
    pair(lab, transport=transport)
    lab.release("a")
    stats = lab.run()["stats"]
    assert (stats["events"], stats["shm_connections"]) == (18, lanes)


@pytest.mark.parametrize(("transport", "lanes"), [("auto", 0), ("shm", 2)])
@pytest.mark.parametrize("routing", ["rti", "direct"])
def test_an_rti_on_tcp_offers_it_if_asked(lab, keys, transport, lanes, routing):  # noqa: F811
    lab.federation(transport=transport, routing=routing)
    rti = lab.rti("--keys", keys, listen=EVERYWHERE)
    finish(lab, rti, "--keys", keys)
    assert rti["stats"]["shm_connections"] == lanes
    assert "warnings" not in rti.json


def test_a_key_holds_on_a_lane(lab, keys):  # noqa: F811
    lab.federation(transport="shm")
    rti = lab.rti("--keys", keys)
    key = str(keys / "federate-b.key")
    impostor = lab.by_hand(lab.program("ticker"), "a", rti.address, TACTUS_KEYS=key)
    assert 'the key of "federate-b", which may not join as "a"' in impostor.wait(1).stderr
    finish(lab, rti, "--keys", keys)
    assert rti["stats"]["shm_connections"] == 3


def test_with_too_few_open_files_auto_stays_with_ipc(lab):
    lab.native("m", "ticker", "tick", count=50)
    lab.federation(until=3)
    script = 'ulimit -n 100 && exec "$0" run "$1" --json --set federation.transport=$2'
    run = lab.spawn("sh", "-c", script, TACTUS, lab.file, "auto").wait()
    assert run["stats"]["shm_connections"] == 0
    lab.spawn("sh", "-c", script, TACTUS, lab.file, "shm").wait(1).says("132 open files", "100")


def start_by_hand(lab):
    pair(lab, transport="shm")
    rti = lab.rti()
    a, b = (lab.by_hand(lab.program("ticker"), name, rti.address) for name in "ab")
    lab.reached("a")
    return rti, a, b


def test_those_who_wait_fall_asleep_and_leave_no_file(lab):
    before = set(os.listdir("/dev/shm"))
    rti, a, b = start_by_hand(lab)
    for process in (rti, b):
        wait_until(lambda pid=process.pid: status_of(pid)["State"].startswith("S"), "a sleep")
    assert not [name for name in set(os.listdir("/dev/shm")) - before if "tactus" in name]
    lab.release("a")
    assert rti.wait()["stats"]["shm_connections"] == 2
    a.wait()
    b.wait()


def test_a_death_is_seen_with_no_launcher(lab):
    rti, a, b = start_by_hand(lab)
    os.kill(a.pid, signal.SIGKILL)
    rti.wait(1, DEADLINE).says('"a"', "closed its connection")
    b.wait(1, DEADLINE)


def test_so_is_that_of_the_rti(lab):
    rti, a, b = start_by_hand(lab)
    os.kill(rti.pid, signal.SIGKILL)
    lab.release("a")
    for each in (a, b):
        assert "lost the RTI" in each.wait(1, DEADLINE).stderr


def lanes_of(pid):
    """A lane's memory is larger than a board's."""
    lines = Path(f"/proc/{pid}/maps").read_text().splitlines()
    spans = [line.split()[0].split("-") for line in lines if "memfd:tactus" in line]
    return sum(int(end, 16) - int(start, 16) >= 256 << 10 for start, end in spans)


@pytest.mark.parametrize(
    ("sync", "transport", "lanes"),
    [("null-messages", "shm", 3), ("lookahead", "shm", 1), ("null-messages", "ipc", 0)],
)
def test_null_messages_have_a_lane_each_way(lab, sync, transport, lanes):
    pair(lab, sync=sync, transport=transport, routing="direct")
    run = lab.start()
    assert lanes_of(lab.reached("a")) == lanes
    lab.release("a")
    assert run.wait()["stats"]["events"] == 18


def test_two_may_send_each_other_more_than_a_lane_holds(lab):
    send = 'return publish("x", str(int(time)) * 1000000) | {"next": time + 1}'
    check = "assert values == [str(int(time) - 1) * 1000000]\n"
    for name, other in ("ab", "ba"):
        lab.stdio(name, "time = 0\n" + send, check + send, inputs={"x": f"{other}.x"}, lookahead=1)
    lab.federation(until=9)
    assert lab.run(sync="null-messages")["stats"]["events"] == 18


def test_a_receiver_may_resign_while_its_lane_is_full(lab):
    flood = 'reach("sending")\nreturn publish("x", "v" * 1000000, delay=5)'
    lab.stdio("a", {"next": 1}, flood, lookahead=1)
    lab.stdio("b", {"next": 0.5}, 'after("sending")\nreturn {"done": True}', inputs={"x": "a.x"})
    assert lab.run(sync="null-messages")["stats"]["events"] == 0


@pytest.mark.parametrize("victim", ["a", "b"])
def test_a_death_at_the_end_of_a_direct_lane_ends_the_run(lab, victim):
    pair(lab, sync="null-messages")
    run = lab.start()
    lab.reached("a")
    os.kill(lab.reached(f"{victim}-joined"), signal.SIGKILL)
    run.wait(1, DEADLINE).says(f'"{victim}"', "SIGKILL")
    lab.await_no_process()


@needs_package
def test_a_federate_whose_child_has_its_lanes_still_sleeps_when_one_has_closed(lab):
    program = """
        with tactus.Federate.join() as federate:
            federate.input("x")
            federate.advance_to(1)
            if (child := os.fork()) == 0:
                await_file("slow.released")
                os._exit(0)
            reach("forked")
            federate.advance_to(3)
            reach("waits")
            federate.advance_to(9)
            os.waitpid(child, 0)
        """
    federate(lab, "parent", program, inputs={"x": ["leaver.x", "slow.x"]})
    lab.stdio("leaver", {"next": 2}, 'after("forked")\nreturn publish("x", 1) | {"done": True}')
    lab.stdio("slow", {"next": 5}, 'hold("slow")\nreturn publish("x", 2)')
    run = lab.start("--sync", "null-messages")
    pid = lab.reached("waits")
    wait_until(lambda: lanes_of(pid) == 2, "the lane to close")
    before = int(status_of(pid)["voluntary_ctxt_switches"])
    wait_until(lambda: int(status_of(pid)["voluntary_ctxt_switches"]) > before + 2, "some sleeps")
    lab.release("slow")
    assert run.wait()["stats"]["events"] == 2
