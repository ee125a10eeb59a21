"""Who gets a lane of shared memory, and what only a lane can do wrong."""

import os
import signal

import pytest
from harness import DEADLINE, TACTUS, status_of, wait_until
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
    for federate in (a, b):
        assert "lost the RTI" in federate.wait(1, DEADLINE).stderr
