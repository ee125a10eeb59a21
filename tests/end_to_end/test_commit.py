"""Side effects that wait for their commit: `on_commit` in the SDK and in the line protocol."""

import sys

import pytest
from chain import STYLES, TICKS, UNDONE, Chain

every_style = pytest.mark.parametrize("style", STYLES)
native_styles = pytest.mark.parametrize("style", ["entity", "program"])


def times(file):
    return [float(line.split()[0]) for line in file.splitlines()]


def times_through(last):
    """Of the head's calls."""
    return sorted([7.5, *range(1, last + 1)])


@every_style
def test_a_file_has_each_call_once_whatever_was_undone_or_replayed(lab, style):
    chain = Chain(lab, style, checkpoint_interval=4)
    stats = chain.check()["stats"]
    assert stats["rolled_back"] >= 2 * UNDONE and stats["coasted"] > 0
    lines = [f"{time} {5 if time > 7 else 0}\n" for time in times_through(TICKS)]
    assert chain.files()["head"].decode() == "".join(lines)


def test_the_actions_of_many_entities_have_one_order(lab):
    chain = Chain(lab, "entity", {"entities": 5})
    assert chain.check()["stats"]["rolled_back"] >= 5 * UNDONE
    assert times(chain.files()["head"]) == sorted(5 * times_through(TICKS))


@every_style
@pytest.mark.parametrize("sync", ["lookahead", "timewarp", "elastic"])
def test_a_file_ends_at_the_stop(lab, style, sync):
    chain = Chain(lab, style, ahead=[] if sync == "lookahead" else ["head", "tail"])
    lab.stdio("bell", {"next": 12}, {"set": {"rung": 1}})
    lab.federation(stop="bell.rung > 0")
    assert chain.check(sync=sync).ending == ("stopped", 12)
    assert times(chain.files()["head"]) == times_through(12)
    assert times(chain.files()["tail"]) == list(range(1, 13))


@pytest.mark.parametrize("style", ["program", "stdio"])
@pytest.mark.parametrize("rollback", [True, False])
@pytest.mark.parametrize("bell", [12, 18])
def test_so_does_that_of_a_federate_that_resigns(lab, style, rollback, bell):
    # The head has resigned at 15 s before anyone can know whether the run gets that far.
    params = {"twist": "resign", "twist_at": 15, "mark": 15, "rollback": rollback}
    chain = Chain(lab, style, params, ahead=["head"] if rollback else [])
    lab.stdio("bell", {"next": bell}, 'after("head")\nreturn {"set": {"rung": 1}}')
    lab.federation(stop="bell.rung > 0")
    assert chain.check(sync="timewarp" if rollback else "lookahead").ending == ("stopped", bell)
    assert times(chain.files()["head"]) == times_through(min(bell, 15))


@native_styles
@pytest.mark.parametrize("time", [10, TICKS])
def test_an_action_that_throws_fails_the_run(lab, style, time):
    chain = Chain(lab, style, {"twist": "throw_in_action", "twist_at": time})
    lab.run(sync="timewarp", status=1).says("head").quotes("the disk is full")
    assert times(chain.files()["head"]) == times_through(time - 1)


@native_styles
def test_an_action_that_throws_past_the_stop_is_never_called(lab, style):
    chain = Chain(lab, style, {"twist": "throw_in_action", "twist_at": 13})
    lab.stdio("bell", {"next": 12}, {"set": {"rung": 1}})
    lab.federation(stop="bell.rung > 0")
    assert chain.check().ending == ("stopped", 12)


@pytest.mark.parametrize(
    ("style", "cause"),
    [("entity", "a context can be used only during its call"), ("program", "must not act")],
)
def test_an_action_cannot_act(lab, style, cause):
    Chain(lab, style, {"twist": "act_in_action"})
    lab.run(sync="timewarp", status=1).says("head").quotes(cause)


def test_a_program_cannot_leave_its_loop_with_actions_pending(lab, sync):
    Chain(lab, "program", {"twist": "leave", "rollback": False}, ahead=[])
    lab.run(sync=sync, status=1).says("head", "on_commit actions to come", "resign()")


def test_log_waits_for_the_commit_and_a_plain_line_does_not(lab):
    Chain(lab, "stdio", ahead=["head"])
    step = """
        print("plain", time)
        if time == 9:
            reach("head")
        return {"log": [f"kept {time}", "kept too"] if values else f"kept {time}"} | (
            {"next": int(time) + 1} if time < 9 else {}
        )
    """
    start = {"rollback": True, "next": 1, "log": "kept start", "declare": {"x": "", "sum": ""}}
    lab.stdio("head", start, step, inputs={"in": "late.x"})
    lab.run(sync="timewarp")
    lines = lab.log("head").splitlines()
    kept = ["start", *map(float, range(1, 8)), 7.5, "too", 8.0, 9.0]
    assert [line for line in lines if line.startswith("kept")] == [f"kept {each}" for each in kept]
    assert lines.count("plain 9.0") == 2
    assert {request["op"] for request in lab.requests("head")}.isdisjoint({"commit"})


def test_values_come_back_with_their_times_before_stop(lab, sync):
    step = 'return {"on_commit": {"at": [time]}, "next": 2, "done": time == 2}'
    lab.stdio("clerk", {"on_commit": "first", "next": 1}, step)
    lab.stdio("other", {"next": 5})
    lab.run(sync=sync)
    requests = lab.requests("clerk")
    assert [request for request in requests if request["op"] == "commit"] == [
        {"op": "commit", "time": 0, "values": ["first"]},
        {"op": "commit", "time": 1, "values": [{"at": [1]}]},
        {"op": "commit", "time": 2, "values": [{"at": [2]}]},
    ]
    assert requests[-1]["op"] == "stop"


def test_a_commit_does_not_wait_for_the_programs_next_step(lab):
    lab.stdio("slow", {"next": 5}, 'after("committed")\nreturn publish("x", 1)')
    step = 'return {"on_commit": time}'
    lab.stdio("clerk", {"next": 1}, step, 'reach("committed")', inputs={"x": "slow.x"})
    lab.run(sync="lookahead")
    ops = [request["op"] for request in lab.requests("clerk")]
    assert ops == ["start", "step", "commit", "step", "commit", "stop"]


def leaver(lab, last_answer, **keys):
    """A program that exits after its answer at 1 s, while another is still to run at 0.5 s."""
    source = f"input(); print('{{\"next\": 1}}'); input(); print({last_answer!r})"
    lab.federate("clerk", kind="stdio", command=[sys.executable, "-ISc", source], **keys)
    lab.stdio("other", {"next": 0.5}, 'return {"next": 5} if time < 5 else {}')


def test_a_program_that_only_logs_may_exit_after_done(lab, sync):
    leaver(lab, '{"log": "goodbye", "done": true}')
    lab.run(sync=sync)
    assert lab.log("clerk") == "goodbye\n"


def test_one_that_exits_with_a_value_to_come_fails_the_run(lab, sync):
    leaver(lab, '{"on_commit": 1, "done": true}')
    lab.run(sync=sync, status=1).says("clerk").quotes('"on_commit" must wait for "stop"')


@pytest.mark.parametrize("done", [False, True])
@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        ({"error": "the disk is full"}, "cannot commit: the disk is full"),
        ({"next": 3}, 'the answer to "commit" is wrong: unknown key "next"'),
    ],
)
def test_a_commit_that_goes_wrong_fails_the_run(lab, sync, done, answer, cause):
    lab.stdio("clerk", {"next": 1}, {"on_commit": 1, "done": done}, answer)
    lab.run(sync=sync, status=1).says("clerk").quotes(cause)


def test_the_actions_of_one_that_resigns_are_not_cut_off_by_the_exit_timeout(lab):
    step = 'return {"on_commit": time, "next": time + 1, "done": time == 3}'
    lab.stdio("clerk", {"next": 1}, step, 'if time == 3:\n    hold("last")\n    reach("written")')
    lab.federation(exit_timeout="1 ms")
    run = lab.start()
    lab.reached("last")
    run.await_line("The run is over. Waiting for")
    lab.release("last")
    assert run.wait().ending == ("quiescent", 3)
    assert (lab.folder / "written.reached").exists()


def test_side_effects_end_at_the_tag_of_an_error(lab, sync):
    step = """
        if microstep == 3:
            reach("ahead")
            return {"log": "3"}
        return {"log": str(microstep), "next": 2}
    """
    lab.stdio("clerk", {"next": 2}, step)
    wait = 'after("ahead")\n' if sync == "lookahead" else ""
    lab.stdio("faulty", {"next": 2}, wait + 'return {"error": "broken"}')
    lab.federation(until=2)
    lab.run(sync=sync, status=1).says("broken")
    assert [line for line in lab.log("clerk").splitlines() if line.isdigit()] == ["0"]
