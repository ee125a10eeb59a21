"""The C++ SDK, for models of entities."""

import pytest

PROCESSES = {f"p{number}": f"cell[{number}].process" for number in range(6)}


def test_a_cancelled_timer_never_fires(lab, sync):
    lab.native("bed", "entities", "timers")
    lab.federation(measures={"rang": "sleeper.rang", "cancelled": "sleeper.cancelled"})
    result = lab.run(sync=sync)
    assert result["measures"] == {"rang": [1, 3], "cancelled": [1, 0, 0, 0]}
    assert (result["stats"]["events"], result["stats"]["undelivered"]) == (2, 0)


def test_cancelling_rolls_back(lab, sync):
    lab.native("pack", "entities", "watchdogs")
    lab.federation(stop="sum(dog.barks) >= 500", measures={"most": "max(dog.barks)"})
    result = lab.run("--set", "pack.count=3", sync=sync)
    assert result.answer == lab.run(sync="sequential").answer
    assert (result["stats"]["rolled_back"] > 0) == (sync == "timewarp")


def test_entities_that_cannot_be_copied_run_conservatively_under_timewarp(lab):
    lab.native("pack", "entities", "uncopyable_watchdogs", count=3)
    lab.federation(until=50)
    result = lab.run(sync="timewarp")
    assert result["stats"]["rolled_back"] == 0
    assert result.answer == lab.run("--set", "pack.params.mode=watchdogs").answer


@pytest.mark.parametrize(
    ("params", "processes"),
    [
        ({}, [0, 0, 1, 1, 2, 2]),
        ({"homes": [2, 2, 0, 2, 0, 2]}, [2, 2, 0, 2, 0, 2]),
        ({"groups": [7, 8, 9, 9, 8, 7]}, [0, 0, 1, 1, 0, 0]),
    ],
)
def test_placement(lab, params, processes):
    lab.native("grid", "entities", "cells", params, count=3)
    lab.federation(measures=PROCESSES)
    assert list(lab.run()["measures"].values()) == processes


@pytest.mark.parametrize("count", [1, 3])
def test_only_oneself_and_ones_group_can_be_reached_sooner_than_the_lookahead(lab, sync, count):
    lab.native(
        "grid", "entities", "cells", {"groups": [0, 1, 2, 3, 4, 0]}, count=count, lookahead=5
    )
    lab.federation(stop="sum(cell.pings) == 1", measures={"who": "sum(cell.id * cell.pings)"})
    for receiver in (0, 5):
        result = lab.run("--set", f"grid.params.receiver={receiver}", sync=sync)
        assert (result.ending, result["measures"]) == (("stopped", 1), {"who": receiver})
    # Number 1 shares the sender's process, but not its group.
    result = lab.run("--set", "grid.params.receiver=1", sync=sync, status=1)
    result.says("grid.cell[0]", "at 1 s", "0 s", "5 s", "lookahead")


@pytest.mark.parametrize(
    ("params", "status", "phrase"),
    [
        ({"receiver": 6}, 1, "cell[6], but there are only 6"),
        ({"homes": [0, 0, 0, 0, 0, 2]}, 1, "cell[5] is placed in process 2 of 2"),
        ({"homes": [0, 1, 0, 0, 0, 0], "groups": 6 * [4]}, 1, "its group 4 is in process 0"),
        ({"counts": [6, 7]}, 2, "different entity models"),
    ],
)
def test_a_mistake_in_the_model_is_named(lab, params, status, phrase):
    lab.native("grid", "entities", "cells", params, count=2)
    assert phrase in lab.run(status=status).says("grid").stderr


def test_more_processes_than_entities(lab, sync):
    lab.native("bed", "entities", "timers", count=3)
    assert lab.run(sync=sync).ending == ("quiescent", 3)


@pytest.mark.parametrize("count", [1, 2])
def test_entities_publish_to_and_hear_from_other_federates(lab, sync, count):
    lab.stdio(
        "boss",
        {
            "publish": [
                {"topic": "order", "value": 10, "delay": 1},
                {"topic": "order", "value": 20, "delay": 2, "to": "field.sensor[2]"},
                {"topic": "question", "value": 5, "delay": 3, "to": "field.sensor[1]"},
            ]
        },
        inputs={"in": "field.reading"},
    )
    inputs = {"order": "boss.order", "question": "boss.question"}
    lab.native("field", "entities", "sensors", inputs=inputs, lookahead=0.5, count=count)
    lab.stdio("bystander", inputs={"in": "field.reading"})
    lab.federation(measures={"last": "sum(sensor.reading)"})
    assert lab.run(sync=sync)["measures"] == {"last": 10 - 5 + 22}
    assert lab.calls("bystander") == [(1.5, 0, [10, 11, 12]), (2.5, 0, [22])]
    assert lab.calls("boss") == [*lab.calls("bystander"), (5, 0, [-5])]
    senders = [event["from"] for event in lab.steps("boss")[0]["events"]]
    assert senders == [f"field.sensor[{number}]" for number in range(3)]


@pytest.mark.parametrize(
    "phrase",
    [
        'entity "field.sensor[0]" failed at 1 s',
        'wanted a number, but got the text "run!"',
        'input "order"',
    ],
)
def test_an_event_of_the_wrong_type_names_the_entity_and_the_input(lab, phrase):
    lab.stdio("boss", 'return publish("order", "run!", delay=1)')
    lab.native("field", "entities", "sensors", inputs={"order": "boss.order"})
    lab.run(status=1).says(phrase)


@pytest.mark.parametrize("count", [1, 2])
def test_the_first_exception_in_a_handler_fails_the_run_unless_it_has_stopped(lab, sync, count):
    lab.native("box", "entities", "fuses", count=count)
    lab.run(sync=sync, status=1).says('"box.fuse[3]"', "at 7 s", "it has blown")
    result = lab.run("--set", "stop.when=now >= 6.999999999", sync=sync)
    assert (result.ending, result.stderr) == (("stopped", 6.999999999), "")


def test_so_does_one_that_is_no_standard_exception(lab):
    lab.native("box", "entities", "fuses", {"standard": False})
    lab.run(status=1).says('"box.fuse[3]"', "at 7 s")


@pytest.mark.parametrize(
    ("keys", "measure", "phrase"),
    [
        ({}, "sum(dog.brks)", 'Did you mean "dog.barks"?'),
        ({}, "sum(dgo.barks)", 'Did you mean "dog"?'),
        ({}, "sum(pack.barks)", 'Did you mean "dog.barks"?'),
        ({}, "dog.barks", "sum"),
        ({}, "dog[12].barks", "12"),
        ({"step": 1}, "now", "step"),
    ],
)
def test_a_file_that_does_not_fit_the_model_is_a_mistake(lab, keys, measure, phrase):
    lab.native("pack", "entities", "watchdogs", **keys)
    lab.federation(measures={"m": measure})
    lab.run(status=2).says(lab.place_of("step" if keys else measure), phrase)
