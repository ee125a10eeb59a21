"""A federate with `restart` comes back after a crash, and the run has its usual answer."""

import os
import signal
import sys

import pytest
from harness import BUILD, HERE
from pair import UNTIL, Pair, sums


@pytest.mark.parametrize("saves", [False, True])
def test_a_crash_changes_nothing(lab, sync, saves):
    pair = Pair(lab, saves, restart=1)
    expected = pair.undisturbed()
    run = pair.start("--sync", sync, b=[{"dies": 20}]).wait()
    assert pair.outcome(run) == expected
    assert run["measures"]["b"] == sums(UNTIL)[-1]
    assert (run["stats"]["restarts"], pair.lives("a"), pair.lives("b")) == (1, 1, 2)
    assert 'federate "b" was killed by signal 9' in run["warnings"][0]
    assert "Starting it again (restart 1 of 1)" in run.stderr


@pytest.mark.parametrize(
    "deaths",
    [["start"], [0], [UNTIL], [20, 10], [20, "start"], [10, 20], [10, 10]],
    ids=lambda deaths: "-".join(map(str, deaths)),
)
def test_it_may_crash_at_any_stage_even_as_it_catches_up(lab, deaths):
    pair = Pair(lab, restart=2)
    expected = pair.undisturbed()
    run = pair.start(b=[{"dies": time} for time in deaths]).wait()
    assert (pair.outcome(run), run["stats"]["restarts"]) == (expected, len(deaths))


def test_both_may_crash_at_once(lab, sync):
    pair = Pair(lab, saves=True, restart=1)
    expected = pair.undisturbed()
    run = pair.start("--sync", sync, "--set", "a.restart=1", a=[{"dies": 9}], b=[{"dies": 9}])
    assert pair.outcome(run.wait()) == expected


def test_it_may_crash_after_the_end_was_announced(lab):
    """It dies in the `on_commit` of the last instant, and so before its farewell."""
    dies = """
        if 5 in values and not os.path.exists("died"):
            open("died", "w").close()
            os.kill(os.getpid(), 9)
    """
    lab.stdio("a", on_step="return publish('x', time)", step=1)
    step = "return {'on_commit': round(time), 'set': {'t': time}}"
    lab.stdio("b", None, step, dies, inputs={"in": "a.x"}, restart=1)
    lab.federation(stop="b.t >= 5")
    run = lab.run()
    assert run["stats"]["restarts"] == 1
    assert run.answer == lab.run().answer


def test_restarts_are_used_up(lab):
    pair = Pair(lab, restart=2)
    run = pair.start(b=[{"dies": 5}] * 3).wait(1)
    run.says('federate "b" was killed by signal 9', "used up its restart = 2")
    assert pair.lives("b") == 3


def test_an_error_of_the_model_is_no_crash(lab):
    pair = Pair(lab, restart=2)
    pair.start(b=[{"errs": 5}]).wait(1).says("the tank has burst")
    assert pair.lives("b") == 1


def test_the_first_difference_is_named(lab, sync):
    pair = Pair(lab, restart=1)
    run = pair.start("--sync", sync, b=[{"dies": 20}, {"strays": 7}]).wait(1)
    run.says('federate "b" answers differently', "first difference is at 7 s")
    run.says(f'in the journal b sent {sums(7)[-1]} on "x" to a for 8 s, and now b sent -1 on "x"')


def test_so_is_another_declaration(lab):
    pair = Pair(lab, restart=1)
    pair.start(b=[{"dies": 20}, {"declares": {"y": ""}}]).wait(1).says("it declares other names")


@pytest.mark.parametrize("saves", [False, True])
@pytest.mark.parametrize("death", ["start", 10, 20])
def test_a_late_federate_comes_back(lab, saves, death):
    pair = Pair(lab, saves, restart=1, joins=9.5)
    expected = pair.undisturbed()
    assert pair.outcome(pair.start(b=[{"dies": death}]).wait()) == expected
    assert pair.lives("b") == 2


def test_an_optional_federate_is_dropped_only_when_its_restarts_are_used_up(lab):
    pair = Pair(lab, restart=1, optional=True)
    run = pair.start(b=[{"dies": 10}, {"dies": 20}]).wait()
    assert (run.ending, run["repeatable"]) == (("until", UNTIL), False)
    assert run["measures"]["b"] == sums(19)[-1]


def test_one_may_crash_after_the_other_has_resigned(lab):
    pair = Pair(lab, saves=True, restart=1)
    pair.member("a", "b", {"ends": 8})
    expected = pair.undisturbed()
    assert pair.outcome(pair.start(b=[{"dies": 20}]).wait()) == expected


def test_join_starts_its_program_again(lab):
    pair = Pair(lab, restart=1)
    expected = pair.undisturbed()
    pair.plan(b=[{"dies": 20}])
    rti = lab.rti(*pair.words())
    for join in [lab.join(name, rti.address) for name in "ab"]:
        assert "warning" not in join.wait().stderr
    assert (pair.outcome(rti.wait()), pair.lives("b")) == (expected, 2)


@pytest.mark.parametrize("at_once", [False, True])
@pytest.mark.parametrize("starter", ["join", "hand"])
def test_the_rti_waits_for_one_that_somebody_else_starts_again(lab, starter, at_once):
    pair = Pair(lab, restart=1)
    expected = pair.undisturbed()
    pair.plan(b=[{"holds": 20}])
    rti = lab.rti(*pair.words())
    other = lab.join("a", rti.address)

    def start():
        if starter == "join":
            return lab.join("b", rti.address)
        words = (BUILD / "bin" / "tactus-stdio", sys.executable, HERE / "scripted.py", "b.py")
        return lab.spawn(*words, env={"TACTUS_RTI": rti.address, "TACTUS_FEDERATE": "b"})

    first = start()
    lab.reached("b")
    os.kill(first.pid, signal.SIGKILL)
    first.wait(-signal.SIGKILL)
    if not at_once:
        assert "Waiting for it to be started again" in rti.await_line('federate "b" ')
    start().wait()
    other.wait()
    assert (pair.outcome(rti.wait()), rti["stats"]["restarts"]) == (expected, 1)


def test_it_waits_no_longer_than_the_join_timeout(lab):
    pair = Pair(lab, restart=1)
    pair.plan(b=[{"holds": 20}])
    address = lab.reserve_address()
    other, join = (lab.join(name, address) for name in "ab")
    rti = lab.rti("--set", "federation.join_timeout=3", listen=address)
    lab.reached("b")
    os.kill(join.pid, signal.SIGKILL)
    rti.wait(1).says('federate "b" was lost, and did not come back within the join_timeout')
    other.wait(1)
    lab.await_no_process()


def test_a_successor_that_never_answers_is_not_waited_for_without_end(lab):
    pair = Pair(lab, restart=1)
    run = pair.start("--set", "federation.join_timeout=5", b=[{"dies": 9}, {"holds": "start"}])
    run.wait(1).says('"b"', "did not come back within the join_timeout")
