"""Bursts, memory and open files."""

import pytest
from harness import TACTUS, TRANSPORTS, peak_megabytes, unsanitized


@pytest.mark.parametrize("transport", TRANSPORTS)
def test_a_burst_to_a_busy_receiver_arrives_whole(lab, transport):
    lab.native("sender", "program", "burst", {"count": 200_000}, lookahead=1)
    lab.native("reader", "program", "busy_reader", inputs={"x": "sender.x"})
    lab.federation(transport=transport, measures={"in_order": "reader.in_order"})
    assert lab.run(sync="lookahead")["measures"] == {"in_order": 200_000}


def start_with_limit(lab, limit):
    script = f'ulimit {limit} && exec "$0" run "$1" --json'
    return lab.spawn("sh", "-c", script, TACTUS, lab.file)


def test_a_thousand_federates_under_a_low_limit_on_open_files(lab):
    lab.native("m", "ticker", "tick", count=1000)
    lab.federation(until=3, measures={"total": "sum(m.x)"})
    assert start_with_limit(lab, "-Sn 64").wait()["measures"] == {"total": 3000}
    start_with_limit(lab, "-n 64").wait(1).says("open files", "64", "ulimit -n")


@unsanitized
def test_the_rti_and_an_idle_federate_stay_under_30_megabytes(lab):
    lab.native("idle", "ticker", "compute")
    lab.federation(until=5)
    run = lab.start()
    peaks = [peak_megabytes(pid) for pid in (lab.reached("idle"), run.pid)]
    lab.release("idle")
    run.wait()
    assert max(peaks) < 30


@unsanitized
def test_memory_is_flat_with_a_subscriber_that_never_reads(lab, sync):
    # The run moves 260 MB. Whenever the subscriber pauses, the sender is free to run ahead.
    steps, pause = 20_000, 2_000
    lab.native("sender", "program", "bulk", step=1, lookahead=1)
    lab.native("deaf", "program", "deaf", {"pause": pause}, inputs={"x": "sender.x"}, step=1)
    lab.federation(until=steps)
    run = lab.start("--sync", sync)
    for time in range(pause, steps + 1, pause):
        pids = {"deaf": lab.reached(time), "sender": lab.reached("sender"), "rti": run.pid}
        peaks = {name: peak_megabytes(pid) for name, pid in pids.items()}
        lab.release(time)
    assert run.wait()["stats"]["events"] == steps
    assert max(peaks.values()) < 60, peaks


@unsanitized
def test_memory_is_flat_with_a_subscriber_that_has_left(lab, sync):
    lab.native("sender", "program", "bulk", step=1, lookahead=1)
    lab.native("gone", "ticker", "resign", inputs={"x": "sender.x"})
    lab.native("last", "ticker", "compute", {"stride": 10_000, "at": 10_000}, overrun=False)
    lab.federation(until=10_000, stop="sender.x > 0")
    run = lab.start("--sync", sync)
    lab.reached("last")
    peaks = [peak_megabytes(pid) for pid in (lab.reached("sender"), run.pid)]
    lab.release("last")
    assert run.wait()["stats"]["undelivered"] == 10_001 - 3
    assert max(peaks) < 60
