"""Situations that users of federation runtimes meet, where no feature's own tests show them."""

import os
import re
import resource
import signal

import pytest
from harness import DEADLINE
from python_federates import federate, needs_package, script
from test_resources import start_with_limit


@needs_package
@pytest.mark.parametrize(
    "source", ["tactus.Federate.join()", "from tactus import hla; hla.Federate.join('x')"]
)
def test_a_python_federate_with_no_rti_exits_and_names_the_address(lab, source):
    address = lab.reserve_address()
    environment = {"TACTUS_RTI": address, "TACTUS_FEDERATE": "a", "TACTUS_JOIN_TIMEOUT": "0.3"}
    process = lab.spawn(*script(lab, "a", source), env=environment).wait(1, DEADLINE)
    assert f"no RTI answered at {address}" in process.stderr


@needs_package
def test_nobody_gets_an_event_in_its_past_when_one_joins_during_a_change_of_lookahead(lab, sync):
    source = """
        with tactus.Federate.join() as federate:
            x = federate.output("x")
            federate.set_lookahead(5)
            while federate.advance_by(1):
                if federate.now() == 4: federate.set_lookahead(1)
                if not 4 <= federate.now() < 8: x.publish(federate.now())
        """
    federate(lab, "sender", source)
    lab.stdio("late", inputs={"x": "sender.x"}, joins=7)
    lab.federation(until=10)
    lab.run(sync=sync)
    # The first was due at 6, and is the last value from before it came.
    assert lab.calls("late") == [(7, 0, [1, 2]), (8, 0, [3]), (9, 0, [8]), (10, 0, [9])]


def test_five_hundred_federates_talk_under_the_usual_limit_on_open_files(lab):
    lab.native("source", "ticker", "tick")
    lab.native("m", "ticker", "tick", count=499, inputs={"x": "source.x"})
    lab.federation(until=3, measures={"total": "sum(m.x)"}, transport="tcp")
    run = start_with_limit(lab, "-n 1024").wait()
    # On a busy machine it lasts long enough to tell of its progress.
    progress = r'(?m)^(waiting for federate|time \d|Time has stood still|  "\S+" ).*\n'
    complaints = re.sub(progress, "", run.complaints)
    assert (run["measures"], complaints) == ({"total": 3 * 499}, "")


def test_a_low_limit_on_processes_is_named(lab):
    def lower_limit():
        resource.setrlimit(resource.RLIMIT_NPROC, (300, 300))
        if os.getuid() == 0:  # The limit is not the superuser's, but the files are.
            os.setreuid(65534, 0)

    lab.stdio("m", count=100)
    run = lab.start(preexec_fn=lower_limit)
    run.wait(1).says("processes and threads", "the limit is 300", "ulimit -u")


def test_too_many_federates_are_refused_at_once(lab):
    for number in range(100):
        lab.federate(f"m{number}", command="true", count=6000)
    run = lab.start().wait(2, DEADLINE)
    run.says(lab.place_of('"m1"'), "12000 processes, and the limit is 10000")
    assert run["error"].count("the limit") == 1


def test_a_federate_that_computes_is_told_from_one_that_waits_or_is_ahead(lab, terminal):
    lab.native("worker", "ticker", "compute")
    lab.native("waiter", "ticker", "tick", inputs={"x": "worker.x"})
    lab.stdio("ahead", {"next": 50}, 'hold("ahead")')
    lab.federation(until=60)
    run = lab.start("--sync", "lookahead", stderr=terminal.device)
    terminal.await_text(r'\rtime [\d.]+ s, waiting for federate "worker" to finish computing')
    lab.release("worker")
    terminal.await_text(r'\rtime [\d.]+ s, waiting for federate "ahead" to finish computing')
    os.kill(run.pid, signal.SIGINT)
    assert run.wait(130)["status"] == "interrupted"
