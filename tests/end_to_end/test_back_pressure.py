"""A slow receiver slows its senders, and what must be held at once has a limit."""

import textwrap

import pytest
from harness import peak_megabytes, unsanitized
from python_federates import federate, needs_package
from test_hla_runs import attribute

FOM = f"""<objectModel xmlns="http://standards.ieee.org/IEEE1516-2010">
<objects><objectClass><name>HLAobjectRoot</name><objectClass><name>Crate</name>
  {attribute("Load", "HLAASCIIstring")}
</objectClass></objectClass></objects></objectModel>"""

LIMIT = {"memory_limit": "16 MB"}


def test_what_is_sent_in_one_call_has_a_limit(lab):
    lab.native("sender", "program", "burst", {"count": 2_000_000}, lookahead=1, **LIMIT)
    lab.stdio("reader", inputs={"x": "sender.x"})
    lab.run(status=1).says('"sender"', "more than 16 MB of events at one tag", "memory_limit")


@pytest.mark.parametrize("sync", ["sequential", "lookahead"])
def test_what_is_due_in_one_call_has_a_limit(lab, sync):
    lab.native("sender", "program", "bulk", step=1, lookahead=1)
    lab.native("far", "ticker", "tick", {"stride": 1e6}, inputs={"x": "sender.x"}, **LIMIT)
    run = lab.run(sync=sync, status=1)
    run.says('more than 16 MB of events are held for federate "far"', 'from federate "sender"')


def test_what_is_kept_for_a_late_federate_has_a_limit(lab):
    lab.stdio("sender", on_step='return publish("x", 100_000 * "x", delay=2e6)', step=1)
    lab.native("late", "ticker", "tick", inputs={"x": "sender.x"}, joins=1e6, **LIMIT)
    lab.run(status=1).says('more than 16 MB of events are held for federate "late"')


@unsanitized
def test_but_what_is_past_by_then_does_not_pile_up(lab):
    lab.native("sender", "program", "bulk", step=1, lookahead=1)
    keys = {"inputs": {"x": "sender.x"}, "joins": 10_000, "memory_limit": "30 MB"}
    lab.stdio("late", on_step='hold("late")', **keys)
    lab.federation(until=10_000)
    run = lab.start()
    lab.reached("late")
    peak = peak_megabytes(run.pid)
    lab.release("late")
    assert run.wait().ending == ("until", 10_000)
    assert peak < 50  # Of 130 MB.


@pytest.fixture
def program(lab):
    """Adds an HLA program. It runs `first`, waits for all others to do so, and runs `then`."""
    (lab.folder / "port.xml").write_text(FOM)
    lab.federation(fom=["port.xml"])

    def add(name, first, then, **keys):
        lines = [
            "from tactus import hla",
            'federate = hla.Federate.join("port")',
            'LOAD = {"Load": 13_000 * "x"}',
            "def count(kind): return sum(isinstance(each, kind) for each in federate.events())",
            first,
            f'reach("{name}")',
            'for other in open("names").read().split(): await_file(other + ".reached")',
            textwrap.dedent(then),
        ]
        with (lab.folder / "names").open("a") as names:
            print(name, file=names)
        federate(lab, name, "\n".join(lines), **keys)

    return add


SENDS = 'federate.publish("Crate"); crate = federate.register("Crate");'
READS = 'federate.subscribe("Crate");'
REGULATES = "federate.regulate(1);"
CONSTRAINED = "federate.constrain();"


@needs_package
def test_200_000_objects_at_once_reach_a_slow_reader(lab, program, terminal):
    register = 'for _ in range(200_000): federate.register("Crate")\nhold("sent")'
    program("sender", 'federate.publish("Crate")', register)
    read = """
        hold("slow")
        found = 0
        while found < 200_000 and federate.wait(): found += count(hla.Discovery)
        print(found)
        reach("read")
        """
    program("reader", READS, read, **LIMIT)
    run = lab.start(stderr=terminal.device)
    terminal.await_text('HLA federate "reader" to take a backlog')
    assert not (lab.folder / "sent.reached").exists()
    lab.release("slow")
    lab.reached("read")
    lab.release("sent")
    run.wait()
    assert lab.log("reader") == "200000\n"


@needs_package
@pytest.mark.parametrize("ordered", [True, False], ids=["timestamp order", "receive order"])
def test_memory_is_flat_with_a_slow_hla_reader(lab, program, ordered):
    send = f"""
        for step in range(10_000):
            federate.update(crate, LOAD)
            if {ordered}: federate.advance_to(step + 1)
        hold("sent")
        """
    program("sender", SENDS + ordered * REGULATES, send)
    read = f"""
        got = 0
        while got < 10_000:
            federate.advance_to(federate.now() + 1) if {ordered} else federate.wait()
            more = count(hla.Reflection)
            time.sleep(0.0001 * more)
            got += more
        hold("read")
        """
    program("reader", READS + ordered * CONSTRAINED, read)
    run = lab.start()
    peaks = [peak_megabytes(pid) for pid in (lab.reached("read"), lab.reached("sent"), run.pid)]
    lab.release("read")
    lab.release("sent")
    run.wait()
    assert max(peaks) < 70, peaks  # Of 130 MB.


@needs_package
def test_a_slow_native_federate_holds_back_hla_time(lab, program, sync):
    send = "while federate.advance_to(federate.now() + 1): federate.update(crate, LOAD)"
    program("sender", SENDS + REGULATES + CONSTRAINED, send)
    step = 'sleep(0.0002)\nif time == 3000: hold("end")'
    lab.stdio("sink", on_step=step, inputs={"x": "hla.Crate.Load"}, memory_limit="30 MB")
    lab.federation(until=3000)
    run = lab.start("--sync", sync)
    lab.reached("end")
    peak = peak_megabytes(lab.process_named("tactus-stdio"))
    lab.release("end")
    assert (run.wait().ending, len(lab.steps("sink"))) == (("until", 3000), 2999)
    assert peak < 30  # Of 39 MB.


FLOOD = """
    for _ in range(3000): federate.update(crate, LOAD)
    got = 0
    while got < 3000 and federate.wait(): got += count(hla.Reflection)
    print(got)
    reach(sys.argv[0])
    for name in ("a", "b"): await_file(name + ".py.reached")
    """


@needs_package
def test_two_that_flood_each_other_without_evoking_do_not_deadlock(lab, program):
    for name in "ab":
        program(name, READS + SENDS, FLOOD)
    lab.run()
    assert (lab.log("a"), lab.log("b")) == ("3000\n", "3000\n")


@needs_package
def test_but_they_are_stopped_at_the_limit(lab, program):
    for name in "ab":
        program(name, READS + SENDS, FLOOD, **LIMIT)
    lab.run(status=1).says("more than 16 MB of messages are held for HLA federate", "evoke")


@needs_package
@pytest.mark.parametrize("wait", ["federate.advance_to(1)", 'federate.synchronize("sent")'])
@pytest.mark.parametrize("fits", [True, False])
def test_a_sender_goes_on_while_its_receiver_waits_for_it(lab, program, wait, fits):
    send = f"""
        federate.register_sync_point("sent")
        for _ in range(3000): federate.update(crate, LOAD)
        {wait}
        federate.advance_to(2)
        """
    program("sender", SENDS + REGULATES, send)
    read = f"{wait}\nfederate.advance_to(2)\nprint(count(hla.Reflection))"
    program("reader", READS + CONSTRAINED, read, **({} if fits else LIMIT))
    if fits:
        lab.run()
        assert lab.log("reader") == "3000\n"
    else:
        lab.run(status=1).says('held for HLA federate "reader"', 'before "sender" goes on')
