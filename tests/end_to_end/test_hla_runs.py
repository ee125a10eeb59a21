"""HLA programs in the run of a federation file, alone and beside native federates."""

import re
import signal

import pytest
from harness import ALL_PROTOCOLS, BUILD, Terminal, blocks, query


def attribute(name, datatype):
    return f"""<attribute><name>{name}</name><dataType>{datatype}</dataType>
        <transportation>HLAreliable</transportation><order>TimeStamp</order></attribute>"""


FOM = f"""<objectModel xmlns="http://standards.ieee.org/IEEE1516-2010">
<objects><objectClass><name>HLAobjectRoot</name><objectClass><name>Tank</name>
  {attribute("Level", "Metres")}{attribute("Place", "Place")}
  {attribute("Label", "HLAunicodeString")}
  <objectClass><name>BigTank</name></objectClass>
</objectClass></objectClass></objects>
<interactions><interactionClass><name>HLAinteractionRoot</name><interactionClass><name>Alarm</name>
  <transportation>HLAreliable</transportation><order>TimeStamp</order>
  <parameter><name>Code</name><dataType>Count</dataType></parameter>
</interactionClass></interactionClass></interactions>
<dataTypes><simpleDataTypes>
  <simpleData><name>Metres</name><representation>HLAfloat64BE</representation></simpleData>
  <simpleData><name>Count</name><representation>HLAinteger32BE</representation></simpleData>
</simpleDataTypes><fixedRecordDataTypes>
  <fixedRecordData><name>Place</name><encoding>HLAfixedRecord</encoding>
    <field><name>x</name><dataType>Metres</dataType></field>
    <field><name>floor</name><dataType>Count</dataType></field></fixedRecordData>
</fixedRecordDataTypes></dataTypes></objectModel>"""


@pytest.fixture
def plant(lab):
    """Adds an HLA program. federates/hla.cpp has its options."""
    (lab.folder / "plant.xml").write_text(FOM)
    lab.federation(fom=["plant.xml"])

    def add(name, keys=None, **options):
        words = [f"{key}={value}" for key, value in options.items()]
        lab.federate(name, command=[lab.program("hla"), *words], **(keys or {}))

    return add


@pytest.mark.parametrize("time", [{}, {"integer": 1}])
def test_a_condition_over_hla_attributes_stops_the_run_at_its_first_instant(lab, plant, time):
    plant("a", tanks=2, rate=1, watch=1, **time)
    plant("b", tanks=1, rate=10, step=3, big=1, **time)
    measures = {"all": "sum(Tank.Level)", "big": "sum(BigTank.Level)", "x": "max(Tank.Place[0])"}
    lab.federation(stop="sum(Tank.Level) >= 104", measures=measures)
    run = lab.run()
    # 2 t + 10 floor(t / 3) 3 is 76 at 8, and 108 at 9.
    assert run.ending == ("stopped", 9)
    assert run["measures"] == {"all": 108, "big": 90, "x": 9}
    assert run["stats"]["events"] == 3
    assert run.json.get("repeatable", True) and run.complaints == ""
    assert lab.log("a").startswith("".join(f"{t} HLAobject_b_1 {10 * t}\n" for t in (3, 6)))
    assert "lost: the run has ended at 9 s (stopped)" in lab.log("a")


def test_hla_and_native_federates_give_one_answer_under_every_protocol(lab, plant):
    plant("a", tanks=1, rate=2, watch=1, alarm=4)
    plant("b", tanks=1, rate=3, watch=1, step=2)
    lab.stdio(
        "sum",
        on_step="""
            state["total"] = state.get("total", 0) + sum(values)
            return {"set": state}""",
        inputs={"level": "hla.Tank.Level", "code": "hla.Alarm.Code"},
        lookahead=1,
    )
    lab.federation(
        until=200, step=1, measures={"total": "sum.total", "area": "integral(max(Tank.Level))"}
    )
    first = lab.run(sync="sequential")
    assert first.ending == ("until", 200)
    assert first["measures"]["total"] == 2 * sum(range(201)) + 3 * sum(range(0, 201, 2)) + 42
    assert first["stats"]["events"] == 2 * 300 + 1
    for sync in [*ALL_PROTOCOLS, "auto"]:
        if sync in ("null-messages", "event-horizon"):
            lab.run(sync=sync, status=2).says("These can: ")
        else:
            assert lab.run(sync=sync).answer == first.answer, sync


def test_inputs_and_the_record_get_decoded_values_at_their_timestamps(lab, plant):
    plant("a", tanks=1, alarm=2, until=3)
    inputs = {"place": "hla.Tank.Place", "label": "hla.Tank.Label", "alarm": "hla.Alarm"}
    lab.stdio("reader", inputs=inputs)
    with lab.file.open("a") as file:
        file.write('[record]\nattributes = ["Tank.Level"]\ntopics = ["hla.Alarm.Code"]\n')
    assert lab.run("--out", "out").ending == ("quiescent", 3)
    values = {t: ["Tänk", {"floor": 7, "x": t}] for t in (1, 2, 3)}
    values[2].append({"Code": 42})  # The alarm with code 13 is retracted.
    got = {time: sorted(events, key=str) for time, microstep, events in lab.calls("reader")}
    assert got == {time: sorted(events, key=str) for time, events in values.items()}
    assert {microstep for _, microstep, _ in lab.calls("reader")} == {0}
    rows = query(lab.folder / "out", "select time, name, value from records order by time, name")
    assert rows == [(1, "Level", 1), (2, "Alarm.Code", 42), (2, "Level", 2), (3, "Level", 3)]


def test_a_deleted_object_counts_no_more_and_a_resigned_federates_does(lab, plant):
    plant("a", tanks=3, delete=4, until=6)
    lab.federation(measures={"left": "count(Tank.Level > 0)", "area": "integral(sum(Tank.Level))"})
    run = lab.run()
    assert run.ending == ("quiescent", 6)
    assert run["measures"] == {"left": 2, "area": 3 * (1 + 2 + 3) + 2 * (4 + 5)}


def test_logical_time_has_the_files_unit_and_start(lab, plant):
    plant("a", tanks=1, step=250, integer=1)
    lab.federation(fom_time_unit="1 ms", start=10, stop="max(Tank.Level) >= 1500")
    assert lab.run().ending == ("stopped", 11.5)


def test_a_program_that_subscribes_late_misses_nothing(lab, plant):
    plant("a", tanks=1, until=5)
    plant("b", watch=1, after=1, until=5)
    assert lab.run().json.get("repeatable", True)
    assert lab.log("b") == "".join(f"{t} HLAobject_a_1 {t}\n" for t in range(1, 6))


@pytest.mark.parametrize(
    ("sender", "watcher", "why"),
    [
        ({"receive_order": 1}, {}, 'HLA federate "b" got a message in receive order'),
        ({"receive_order": 1}, {}, 'HLA federate "a" sends in receive order'),
        ({"unconstrained": 1}, {}, 'HLA federate "a" is not time constrained'),
        ({}, {"passive": 1}, 'HLA time started without federate "b"'),
    ],
)
def test_what_depends_on_the_wall_clock_is_named(lab, plant, sender, watcher, why):
    plant("a", tanks=1, **sender)
    plant("b", watch=1, **watcher)
    lab.federation(until=20)
    run = lab.run()
    assert run.ending == ("until", 20)
    assert run["repeatable"] is False and why in run["why_not_repeatable"]


def test_a_message_counts_as_received_when_its_receiver_is_granted_it(lab, plant):
    plant("a", tanks=1)
    plant("b", watch=1, step=10)
    lab.federation(stop="max(Tank.Level) >= 707")
    for sync in ("sequential", "lookahead", "auto"):
        assert lab.run(sync=sync)["stats"]["events"] == 700, sync


def test_a_federate_at_a_synchronization_point_lets_the_others_come(lab, plant):
    plant("a", tanks=1, until=500, meet=1)
    plant("b", watch=1, until=5, meet=1, unregulated=1)
    lab.federation(stop="max(Tank.Level) >= 300")
    run = lab.run()
    assert run.ending == ("stopped", 300) and run.json.get("repeatable", True)
    assert run["stats"]["events"] == 5


def test_a_timestamp_counts_in_receive_order_too(lab, plant):
    plant("a", tanks=1, receive_order=1)
    lab.federation(stop="max(Tank.Level) >= 3")
    assert lab.run().ending == ("stopped", 3)


@pytest.mark.parametrize("pace", [{}, {"realtime": 100}])
def test_a_condition_stops_programs_that_take_no_part_in_time(lab, plant, pace):
    plant("a", tanks=1, rate=5, passive=1)
    lab.federation(stop="max(Tank.Level) > 1", measures={"level": "max(Tank.Level)"}, **pace)
    run = lab.run()
    assert run.ending == ("stopped", 0) and run["measures"] == {"level": 5}


def test_programs_that_take_no_part_in_time_follow_the_wall_clock_if_paced(lab, plant):
    plant("a", tanks=1, rate=5, passive=1)
    lab.federation(realtime=100, until=4, measures={"area": "integral(max(Tank.Level))"})
    run = lab.run()
    assert run.ending == ("until", 4) and run["measures"] == {"area": 20}


def test_a_program_that_connects_again_keeps_its_name(lab, plant):
    plant("a", tanks=1, until=1, reconnect=1)
    plant("b", watch=1, until=1)
    lab.run()
    assert lab.log("b") == "1 HLAobject_a_1 1\n"


def test_a_program_that_exits_while_joined_is_named(lab, plant):
    plant("a", tanks=1, quit=3)
    plant("b", watch=1, until=5)
    run = lab.run()
    assert run.ending == ("quiescent", 5)
    assert 'federate "a" exited without resigning' in run["why_not_repeatable"]


def test_a_time_that_the_run_cannot_count_brings_a_warning(lab, plant):
    plant("a", tanks=1, step=1e9, integer=1)
    run = lab.run()
    assert run.ending == ("quiescent", 9e9)
    assert re.search('"a" has asked for the time 10000000000, .*fom_time_unit', run.stderr)


def test_the_death_of_an_hla_program_fails_the_run_unless_it_is_optional(lab, plant):
    plant("a", tanks=1, die=5)
    plant("b", watch=1, until=10)
    lab.run(status=1).says('federate "a"', "SIGKILL")
    plant("a", {"optional": True}, tanks=1, die=5)
    assert lab.run().ending == ("quiescent", 10)


def test_bytes_that_break_the_fom_fail_the_run_unless_it_stops_before(lab, plant):
    plant("a", tanks=1, garble=4)
    lab.federation(stop="max(Tank.Level) > 9")
    lab.run(status=1).says("at 4 s", '"a" has sent "Tank.Level" of "HLAobject_a_1"')
    lab.federation(stop="max(Tank.Level) > 2")
    assert lab.run().ending == ("stopped", 3)
    lab.federation(stop="max(Tank.Label) > 2")
    lab.run(status=1).says("Tank.Label", "text or bytes")


def test_mistakes_in_the_file_name_their_lines(lab, plant):
    plant("a", tanks=1)
    lab.federation(stop="max(Tank.Levle) > 2")
    lab.run(status=2).says(lab.place_of("Levle"), 'Did you mean "Tank.Level"?')
    lab.federation(stop="false")
    lab.stdio("reader", inputs={"x": "hla.Alarm.Cod"})
    lab.run(status=2).says(lab.place_of("Alarm.Cod"), 'Did you mean "hla.Alarm.Code"?')
    lab.stdio("reader")
    plant("a", {"lookahead": 1})
    lab.run(status=2).says(lab.place_of("lookahead"), "is an HLA program")
    lab.stdio("hla")
    lab.run(status=2).says(lab.place_of('name = "hla"'), "Rename")
    lab.federation(fom=["plnat.xml"])
    lab.run(status=2).says(lab.place_of("plnat"), "plnat.xml")


def test_check_warns_of_the_fom_and_verify_agrees(lab, plant):
    plant("a", tanks=1, until=9)
    plant("b", watch=1, until=9)
    lab.tactus("verify", lab.file).wait()
    (lab.folder / "plant.xml").write_text(FOM.replace("<name>Count", "<name>Number"))
    assert re.search(r"plant\.xml:\d+: .*Count", lab.tactus("check", lab.file).wait().stderr)


def test_a_file_with_no_fom_is_told_to_get_one(lab):
    lab.federate("a", command=[lab.program("hla")])
    lab.run(status=2).says(lab.place_of('name = "a"'), "needs fom = ")


def test_hla_programs_may_be_started_by_hand_or_by_join(lab, plant):
    plant("a", tanks=1, until=50)
    plant("b", watch=1, until=50)
    expected = lab.run().answer
    rti = lab.rti()
    environment = {"TACTUS_RTI": rti.address, "TACTUS_FEDERATE": "b"}
    by_hand = lab.spawn(lab.program("hla"), "watch=1", "until=50", env=environment)
    lab.join("a", rti.address).wait()
    by_hand.wait()
    assert rti.wait().answer == expected


def test_a_lost_connection_fails_the_run(lab, plant):
    plant("a")
    rti = lab.rti()
    environment = {"TACTUS_RTI": rti.address, "TACTUS_FEDERATE": "a"}
    lab.spawn(lab.program("hla"), "die=3", env=environment).wait(-signal.SIGKILL)
    rti.wait(1).says('federate "a" closed its connection')


def test_the_hla_federate_that_holds_time_back_is_named(lab, plant):
    plant("quick")
    plant("slow", stall=3)
    terminal = Terminal()
    run = lab.start(stderr=terminal.device)
    terminal.await_text('HLA federate "slow" to advance')
    run.popen.send_signal(signal.SIGINT)
    assert run.wait(128 + signal.SIGINT)["status"] == "interrupted"
    terminal.close()


def test_an_rti_with_no_file_turns_native_federates_away(lab):
    rti = lab.tactus("rti", "--listen", "tcp://127.0.0.1:0")
    native = lab.by_hand(lab.program("ticker"), "a", rti.address).wait(1)
    assert "serves only HLA federates" in native.stderr
    rti.popen.send_signal(signal.SIGTERM)
    rti.wait(128 + signal.SIGTERM)
    for option in (["--seed", "1"], ["--no-profile"]):
        refused = lab.tactus("rti", "--listen", "tcp://127.0.0.1:0", *option).wait(2)
        assert f"{option[0]} needs a federation file" in refused.stderr


def test_the_program_of_the_manual_runs_as_it_says(lab):
    page = "docs/hla.md"
    (lab.folder / "tank").symlink_to(BUILD / "tests" / "docs" / "hla-tank")
    (lab.folder / "plant.xml").write_text(blocks(page, "xml")[0])
    lab.file.write_text(blocks(page, "toml")[0])
    assert lab.tactus("run", lab.file).wait().stdout.startswith(blocks(page, "text")[0])
