"""`rollback = "fork"`: programs with no save or restore code, rolled back by process snapshots."""

import os
import signal

import pytest
from chain import TICKS, UNDONE, Chain
from harness import bundled, sets
from python_federates import federate, needs_package


@pytest.mark.parametrize(
    ("sync", "keys"),
    [
        ("timewarp", {}),
        ("timewarp", {"checkpoint_interval": 1}),
        ("timewarp", {"checkpoint_interval": 1000, "cancellation": "lazy"}),
        ("timewarp", {"memory_limit": "1 GB"}),
        ("elastic", {}),
        ("zeta", {}),
    ],
)
@pytest.mark.parametrize("routing", ["rti", "direct"])
def test_a_c_program_rolls_back_with_its_heap_stack_and_place_in_a_file(lab, sync, keys, routing):
    chain = Chain(lab, "fork", **keys)
    lab.federation(routing=routing)
    result = chain.check(sync=sync)
    assert result["stats"]["rolled_back"] >= 2 * UNDONE
    files = chain.files()
    # The same stages, as entities that are copied.
    other = Chain(lab, "program").reference()
    assert (result.answer, files) == (other.answer, chain.files())


def test_a_crash_that_is_rolled_back_does_not_fail_the_run(lab):
    result = Chain(lab, "fork", {"twist": "crash_if_unfed", "mark": 10}, ahead=["head"]).check()
    assert result.ending == ("quiescent", TICKS)
    assert result["stats"]["rolled_back"] >= 3


def test_a_crash_that_comes_again_does(lab):
    Chain(lab, "fork", {"twist": "crash_if_unfed", "mark": 10}, ahead=["head"], value=0)
    lab.run(sync="timewarp", status=1).says("head", "10 s", "Segmentation fault")


HELD = {
    "thread": "has a second thread, and a snapshot keeps only one. If it is a library's",
    "socket": "has a socket open",
    "pipe": "has a pipe open",
    "child": "has a child process",
}


@pytest.mark.parametrize(("twist", "cause"), [*HELD.items(), ("shared", "shared memory")])
def test_what_no_snapshot_holds_is_refused_before_time_starts(lab, twist, cause):
    Chain(lab, "fork", {"twist": twist, "twist_at": -1}, ahead=[])
    lab.run(status=2).says(lab.place_of('"head"'), 'cannot use rollback = "fork"', cause)


@pytest.mark.parametrize("sync", ["sequential", "timewarp"])
@pytest.mark.parametrize(
    ("twist", "cause"),
    [*HELD.items(), ("write", "head.out, which cannot be taken back"), ("open", "for writing")],
)
def test_and_is_an_error_of_the_call_that_takes_it_up(lab, sync, twist, cause):
    Chain(lab, "fork", {"twist": twist}, ahead=[])
    lab.run(sync=sync, status=1).says("head", "10 s", cause)


def test_threads_that_end_within_a_call_are_harmless(lab):
    Chain(lab, "fork", {"twist": "joined_thread"}).check()


def test_files_that_are_opened_after_the_run_outlast_the_federate(lab):
    Chain(lab, "fork", {"twist": "late_files"}, ahead=[])
    lab.run(sync="timewarp")
    assert lab.log("head").splitlines()[-1] == "it has lost 0 files"


@pytest.mark.parametrize("twist", ["resign", "throw_if_unfed"])
def test_a_resignation_or_a_failure_can_be_rolled_back(lab, twist):
    params = {"twist": twist, "mark": 10, "rollback": False}
    chain = Chain(lab, "program", params, ahead=["head"], rollback="fork")
    assert chain.check()["stats"]["rolled_back"] >= 3


@needs_package
def test_what_python_does_after_it_resigns_is_done_once(lab):
    source = """
        with tactus.Federate.join() as federate:
            x = federate.input("x")
            for _ in range(4): federate.advance_by(1)
            reach("ahead")
            federate.resign()
            with open("results", "a") as file: print(x.value(), file=file)
        """
    federate(lab, "f", source, rollback="fork", inputs={"x": "a.x"})
    lab.stdio("a", {"next": 2}, 'after("ahead")\nreturn publish("x", 10, delay=0.5)')
    assert lab.run(sync="timewarp")["stats"]["rolled_back"] > 0
    assert (lab.folder / "results").read_text() == "10\n"


@pytest.mark.parametrize(
    ("twist", "cause"),
    [
        ("leave", "Call resign() first"),
        ("throw_in_action", "the disk is full"),
        ("act_in_action", "must not act"),
    ],
)
def test_the_rules_of_on_commit_hold(lab, twist, cause):
    Chain(lab, "program", {"twist": twist, "rollback": False}, ahead=[], rollback="fork")
    assert cause in lab.run(sync="timewarp", status=1).stderr


def test_snapshots_stay_few_and_die_with_the_federate(lab):
    params = {"ticks": 100_000, "mark": 20}
    Chain(lab, "fork", params, ahead=["never"], checkpoint_interval=1)
    run = lab.start("--sync", "timewarp")
    copy = lab.reached("tail")
    with open(f"/proc/{copy}/stat") as stat:
        keeper = int(stat.read().split()[3])
    assert 20 <= list(lab.processes().values()).count("test-fork") <= 2 * 70
    os.kill(keeper, signal.SIGKILL)
    run.wait(1).says("tail")
    lab.await_no_process()


def test_a_retrospective_finish_leaves_it_at_the_stop(lab):
    Chain(lab, "fork", ahead=[])
    lab.federation(stop="head.local_clock >= 12")
    lab.run("--set", "stop.finish=retrospective", sync="timewarp")
    assert lab.log("head").splitlines()[-1] == "its last call was at 12"


@pytest.mark.parametrize("sync", ["timewarp", "auto"])
def test_a_bundled_program_needs_only_the_key(lab, sync):
    expected = lab.run(sync="sequential", file=bundled("tank")).answer
    assert (
        lab.run("--set", "pump.rollback=fork", sync=sync, file=bundled("tank")).answer == expected
    )


def test_iteration_units_and_reductions_reach_the_copy(lab):
    model = {"house.count": 3, "federation.until": 900}
    expected = lab.run(*sets(model), file=bundled("feeder")).answer
    forked = model | {"house.rollback": "fork", "feeder.rollback": "fork"}
    assert lab.run(*sets(forked), sync="timewarp", file=bundled("feeder")).answer == expected


def test_only_a_program_that_links_the_sdk_can_fork(lab):
    lab.run("--set", "phold.rollback=fork", file=bundled("phold"), status=2).says("Entities")
    lab.run("--set", "tank.rollback=fork", file=bundled("tank"), status=2).says("links the SDK")
