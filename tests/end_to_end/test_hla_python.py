"""Python federates of tactus.hla: in runs, at an RTI with no file, and beside those in C++."""

import re
import signal
import sys
import textwrap

import pytest
from harness import blocks, bundled
from python_federates import ENVIRONMENT, federate, needs_package, script
from test_hla_runs import FOM, attribute

pytestmark = needs_package

PAGE = "docs/python.md"
JOIN = 'from tactus import hla\nfederate = hla.Federate.join("plant")\n'
TIMED = JOIN + "federate.regulate(1); federate.constrain()\n"

TYPES = {
    "Flag": "HLAboolean",
    "Wide": "HLAinteger64LE",
    "Colour": "Colour",
    "Samples": "Samples",
    "Blob": "HLAopaqueData",
    "Choice": "Choice",
    "Raw": "NA",
}
SAMPLER = f"""<objectModel xmlns="http://standards.ieee.org/IEEE1516-2010">
<objects><objectClass><name>HLAobjectRoot</name><objectClass><name>Sampler</name>
  {"".join(attribute(*each) for each in TYPES.items())}
</objectClass></objectClass></objects>
<dataTypes><enumeratedDataTypes><enumeratedData>
  <name>Colour</name><representation>HLAoctet</representation>
  <enumerator><name>Red</name><value>1</value></enumerator>
  <enumerator><name>Blue</name><value>2</value></enumerator>
</enumeratedData></enumeratedDataTypes><arrayDataTypes><arrayData>
  <name>Samples</name><dataType>HLAfloat64BE</dataType><cardinality>Dynamic</cardinality>
  <encoding>HLAvariableArray</encoding>
</arrayData></arrayDataTypes><variantRecordDataTypes><variantRecordData>
  <name>Choice</name><discriminant>kind</discriminant><dataType>Colour</dataType>
  <alternative><enumerator>Red</enumerator><name>red</name><dataType>HLAinteger16BE</dataType>
  </alternative><encoding>HLAvariantRecord</encoding>
</variantRecordData></variantRecordDataTypes></dataTypes></objectModel>"""


@pytest.fixture
def plant(lab):
    """Adds a Python federate that has joined as `federate`."""
    (lab.folder / "plant.xml").write_text(FOM)
    lab.federation(fom=["plant.xml"])
    return lambda name, source, start=TIMED: federate(lab, name, start + textwrap.dedent(source))


@pytest.fixture
def alone(lab):
    """Runs a script at an RTI with no file. Its `join` takes a name."""
    (lab.folder / "plant.xml").write_text(FOM)
    (lab.folder / "sampler.xml").write_text(SAMPLER)
    rti = lab.tactus("rti", "--listen", "tcp://127.0.0.1:0")
    start = f"""\
        from tactus import hla
        def join(name, **more):
            modules = ["plant.xml", "sampler.xml"]
            return hla.Federate.join("plant", modules, name=name, rti={rti.address!r}, **more)
        def refusal(call, *arguments, **more):
            try: call(*arguments, **more)
            except tactus.Error as error: print(error.code.name, error)
        """

    def run(source):
        source = textwrap.dedent(start) + textwrap.dedent(source)
        return lab.spawn(*script(lab, "script", source)).wait().stdout.splitlines()

    run.rti = rti
    yield run
    rti.popen.terminate()
    rti.wait(128 + signal.SIGTERM)


def test_the_balloon_of_the_manual(lab):
    for text in blocks(PAGE, "python") + blocks(PAGE, "toml"):
        (lab.folder / re.match(r"# (\w+\.\w+)", text)[1]).write_text(text)
    (lab.folder / "sky.xml").write_text(blocks(PAGE, "xml")[0])
    words = (sys.executable, "-m", "tactus", "run", "sky.toml", "--json")
    run = lab.spawn(*words, env=ENVIRONMENT).wait()
    assert (run.ending, run.json.get("repeatable", True)) == (("stopped", 21), True)
    assert (lab.log("watcher"), lab.log("balloon")) == (blocks(PAGE, "text")[-1], "")


@pytest.mark.parametrize("time", [float, int])
def test_python_and_cpp_read_each_other(lab, plant, time):
    options = ["tanks=1", "rate=2", "watch=1", "alarm=2", "delete=3", "big=1", "until=4"]
    lab.federate("cpp", command=[lab.program("hla"), *options, *["integer=1"] * (time is int)])
    source = f"""
        from tactus import hla
        with hla.Federate.join("plant", time={time.__name__}) as federate:
            federate.subscribe("Tank"); federate.subscribe("Alarm"); federate.publish("Tank")
            federate.regulate(1); federate.constrain()
            federate.update(federate.register("Tank", "mine"), {{"Level": 7}}, time=2)
            assert federate.advance_to(5)
            for event in federate.events(): print(ascii(event))
        """
    plant("python", source, start="")
    lab.run()
    tank = "name='HLAobject_cpp_1', type='Tank'"
    events = lab.log("python").splitlines()
    values = "{{'Level': {0}.0, 'Place': {{'x': {1}.0, 'floor': 7}}, 'Label': 'T\\xe4nk'}}".format
    assert events == [
        f"Discovery({tank})",
        f"Reflection({tank}, values={values(2, 1)}, time={time(1)}, tag=b'')",
        f"Reflection({tank}, values={values(4, 2)}, time={time(2)}, tag=b'')",
        f"Interaction(type='Alarm', values={{'Code': 42}}, time={time(2)}, tag=b'')",
        f"Removal({tank}, time={time(3)}, tag=b'')",
    ]
    assert lab.log("cpp") == "2 mine 7\n"


def test_python_decodes_the_rpr_aircraft(lab):
    folder = bundled("aircraft").parent
    lab.federation(fom=[folder / "rpr-subset.xml", folder / "airspace.xml"], until=5)
    lab.federate("aircraft", command=["tactus-aircraft", "0"])
    source = """
        from tactus import hla
        with hla.Federate.join("airspace") as federate:
            federate.subscribe("Aircraft", "Spatial"); federate.regulate(1); federate.constrain()
            federate.advance_to(2)
            print(federate.events()[-1].values["Spatial"], flush=True)
        """
    federate(lab, "python", source)
    lab.run()
    assert lab.log("python") == (
        "{'DeadReckoningAlgorithm': 'DRM_FPW', 'SpatialFPW': {"
        "'WorldLocation': {'X': 500.0, 'Y': 3000.0, 'Z': 3000.0}, 'IsFrozen': False, "
        "'Orientation': {'Psi': 0.0, 'Theta': 0.0, 'Phi': 0.0}, "
        "'VelocityVector': {'XVelocity': 250.0, 'YVelocity': 0.0, 'ZVelocity': 0.0}}}\n"
    )


def test_a_run_reads_what_python_sends_and_its_end_is_no_error(lab, plant):
    source = """
        federate.publish("Tank"); federate.publish("Alarm")
        tank = federate.register("Tank")
        while federate.advance_to(federate.now() + 1):
            federate.update(tank, {"Place": {"floor": 2, "x": 3 * federate.now()}})
            federate.send("Alarm", {"Code": 9})
        federate.delete(federate.register("BigTank", "late")); federate.update(tank, {})
        print(federate.advance_to_next_event(), federate.wait(), federate.synchronize("end"))
        """
    plant("a", source)
    lab.stdio("sink", inputs={"code": "hla.Alarm.Code"})
    lab.federation(stop="max(Tank.Place[0]) >= 9")
    assert lab.run().ending == ("stopped", 4)
    assert lab.calls("sink")[:3] == [(time, 0, [9]) for time in (2, 3, 4)]
    assert lab.log("a") == "False False False\n"


CRASHES = {
    "the program": "1 / 0",
    "the block": "with federate: 1 / 0",
    "the block, and is caught": "try:\n  with federate: 1 / 0\nexcept Exception: pass",
}


@pytest.mark.parametrize("crash", CRASHES.values(), ids=CRASHES)
def test_an_exception_fails_the_run_before_others_can_reach_the_stop(lab, plant, crash):
    plant("bad", f"federate.advance_to(2)\n{crash}")
    lab.federate("cpp", command=[lab.program("hla"), "tanks=1"])
    lab.federation(stop="max(Tank.Level) >= 5")
    lab.run(status=1).says('"bad" failed with ZeroDivisionError: division by zero (bad.py:')
    assert "Traceback" in lab.log("bad")


def test_a_failed_run_raises_in_the_others(lab, plant):
    plant("bad", "federate.advance_to(2); hold('crash'); 1 / 0")
    source = """
        import signal; signal.signal(signal.SIGTERM, signal.SIG_IGN)
        reach("waiting")
        try: federate.advance_to(9)
        except tactus.Error as error: print(error.code.name, "ZeroDivisionError" in str(error))
        """
    plant("good", source)
    run = lab.start()
    lab.reached("waiting"), lab.release("crash")
    run.wait(1)
    assert lab.log("good") == "run_failed True\n"


@pytest.mark.parametrize("waits", ["advance_to(9)", "synchronize('never')", "wait()"])
def test_other_threads_run_and_ctrl_c_works_while_it_waits(lab, plant, waits):
    plant("slow", "federate.advance_to(1); federate.wait()")
    source = f"""
        import signal, threading
        signal.signal(signal.SIGINT, signal.default_int_handler)
        def interrupt():
            while not federate._waiting.locked(): time.sleep(0.003)
            try: federate.wait(0)
            except tactus.Error as error: print(error, flush=True)
            os.kill(os.getpid(), signal.SIGINT)
        federate.advance_to(1)
        threading.Thread(target=interrupt).start()
        federate.{waits}
        """
    plant("a", source)
    lab.run(status=1).says('"a" failed with KeyboardInterrupt')
    assert lab.log("a").startswith("another thread is waiting in this federate\n")


def test_ctrl_c_works_while_it_waits_for_the_rti_or_for_an_answer(lab, plant):
    source = """
        import signal
        from tactus import hla
        signal.signal(signal.SIGALRM, signal.default_int_handler)
        signal.setitimer(signal.ITIMER_REAL, 0.2)
        try: hla.Federate.join("plant")
        except KeyboardInterrupt: print("interrupted")
        """
    plant("a", source, start="")
    plant("absent", "")
    rti = lab.rti()
    for address in (lab.reserve_address(), rti.address):
        environment = {"TACTUS_RTI": address, "TACTUS_FEDERATE": "a", "TACTUS_JOIN_TIMEOUT": "600"}
        assert lab.spawn(sys.executable, "a.py", env=environment).wait().stdout == "interrupted\n"
    rti.popen.terminate()
    rti.wait(128 + signal.SIGTERM)


def test_values_of_each_kind_come_back_and_have_the_standards_bytes(alone):
    lines = alone("""
        import numpy
        with join("a") as a, join("b") as b:
            a.publish("Sampler"); b.subscribe("Sampler")
            name = a.register("Sampler")
            a.update(name, {"Flag": True, "Wide": -2**63, "Colour": "Blue", "Raw": b"\\0\\xff",
                            "Samples": numpy.array([1, 2]), "Choice": {"kind": "Red", "red": -5}})
            a.update(name, {"Flag": b"\\0\\0\\0\\1", "Wide": b"\\1\\1" + bytes(6), "Colour": 1,
                            "Samples": bytes.fromhex("00000001 00000000 4000000000000000"),
                            "Choice": bytes.fromhex("01 00 0005")}, tag=b"t")
            a.update(name, {"Wide": b"short"})
            a.update(name, {"Samples": ()})
            a.register_sync_point("sent")
            import threading
            other = threading.Thread(target=a.synchronize, args=["sent"]); other.start()
            assert b.synchronize("sent"); other.join()
            refusal(b.events)
            for event in b.events()[1:]: print(sorted(event.values.items()), event.time, event.tag)
        """)
    assert re.fullmatch(r"type EncoderException: .*HLAinteger64LE.* \(in Sampler.Wide\)", lines[0])
    assert lines[1:] == [
        "[('Choice', {'kind': 'Red', 'red': -5}), ('Colour', 'Blue'), ('Flag', True), "
        f"('Raw', b'\\x00\\xff'), ('Samples', [1.0, 2.0]), ('Wide', {-(2**63)})] None b''",
        "[('Choice', {'kind': 'Red', 'red': 5}), ('Colour', 'Red'), ('Flag', True), "
        "('Samples', [2.0]), ('Wide', 257)] None b't'",
        "[('Samples', [])] None b''",
    ]
    alone.rti.await_line('"plant" has been destroyed')


def test_time_with_no_file_and_with_no_lookahead(alone):
    assert alone("""
        a, b = join("a", time=int), join("b")
        a.publish("Alarm"); a.regulate(0); b.subscribe("Alarm"); b.constrain()
        a.send("Alarm"); a.advance_to(4.0); a.send("Alarm"); a.send("Alarm", time=2**62 + 1)
        a.resign()
        while b.advance_to_next_event(): print(b.now(), len(b.events()))
        """) == ["0 1", "5 1", f"{2**62 + 1} 1"]


MISTAKES = {
    'a.publish, "Tnak"': 'usage NameNotFound: the FOM has no class "Tnak". Did you mean "Tank"?',
    'a.subscribe, "Tank", "Levle"': '"Tank" has no attribute "Levle". Did you mean "Level"?',
    'a.subscribe, "HLAfederate"': "could be HLAobjectRoot.HLAmanager.HLAfederate or HLAinter",
    'a.register, "Alarm"': 'usage "Alarm" is a class of interactions',
    'a.register, "BigTank"': "usage ObjectClassNotPublished",
    'a.register, "Tank", "mine"': "usage ObjectInstanceNameInUse",
    'b.register, "Tank", "mine"': "usage ObjectInstanceNameInUse",
    'a.update, "other", {}': 'usage this federate has no object "other"',
    'a.update, "mine", {"Level": "high"}': "(in Tank.Level)",
    'a.update, "mine", {"Level": None}': "type EncoderException: no datatype takes a NoneType",
    'a.update, "mine", {"Place": {"x": 1, "floor": 2**31}}': "type EncoderException",
    'a.update, "mine", {"Level": 1}, 0': "time InvalidLogicalTime",
    "a.advance_to, 0.5": "time 0.5 is no time of this execution, which has 64-bit integers",
    'a.advance_to, "1 s"': "time '1 s' is no time",
    "a.advance_to, -1": "time ",
    'join, "a"': "refused FederateNameAlreadyInUse",
    'hla.Federate.join, "plant", "none.xml"': "usage CouldNotOpenFDD",
    "b.resign() or b.constrain": "usage this federate has left",
}


def test_mistakes_say_what_is_wrong(alone):
    start = 'a, b = join("a", time=int), join("b")\na.publish("Tank"); b.publish("Tank")\n'
    start += 'a.register("Tank", "mine"); a.regulate(1)\n'
    lines = alone(start + "".join(f"refusal({call})\n" for call in MISTAKES))
    for line, expected in zip(lines, MISTAKES.values(), strict=True):
        assert expected in line
