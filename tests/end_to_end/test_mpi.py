"""`tactus node` under OpenMPI's mpirun, and with the variables that a launcher would set."""

import os
import shutil
import signal

import pytest
from harness import TACTUS, bundled, needs, sets
from pair import Pair

needs_mpi = needs(shutil.which("mpirun.openmpi"), "OpenMPI, which `./dev clusters` installs")


def mpirun(lab, ranks, *words):
    options = ("--allow-run-as-root", "--oversubscribe", "--bind-to", "none", "-n", ranks)
    # It leaves a folder of its own among the temporary files.
    env = {"TMPDIR": str(lab.folder.parent)}
    return lab.spawn(
        "mpirun.openmpi", *options, TACTUS, "node", *words, "--json", "--digest", env=env
    )


def rank(lab, number, size, *words, **options):
    env = {"PMI_RANK": str(number), "PMI_SIZE": str(size)}
    return lab.tactus("node", lab.file, "--json", "--digest", *words, env=env, **options)


@needs_mpi
@pytest.mark.parametrize(
    ("ranks", "transport"), [(1, "auto"), (2, "auto"), (4, "tcp"), (7, "auto")]
)
def test_any_number_of_ranks_gives_the_answer_of_run(lab, ranks, transport):
    words = sets({"stop.when": "sum(server.served) >= 3000", "federation.transport": transport})
    expected = lab.run(*words, "--out", "alone", file=bundled("torus")).answer
    assert mpirun(lab, ranks, bundled("torus"), *words).wait().answer == expected
    (run,) = (lab.folder / "runs").iterdir()
    assert len(list((run / "logs").iterdir())) == 4


@needs_mpi
def test_one_rank_hosts_several_federates_and_restarts_them(lab):
    pair = Pair(lab, restart=1)
    expected = lab.run().answer
    pair.plan(b=[{"dies": 10}])
    assert mpirun(lab, 2, lab.file, "--set", "federation.transport=tcp").wait().answer == expected
    assert pair.lives("b") == 2


@needs_mpi
def test_a_failure_is_told_once_with_the_log_and_its_status(lab):
    lab.stdio("a", on_step="raise KeyError('no such valve')", step=1)
    lab.stdio("b", step=1, inputs={"x": "a.x"})
    run = mpirun(lab, 3, lab.file).wait(1).says('federate "a"').quotes("no such valve")
    assert run.stderr.count("error: ") == 1
    lab.await_no_process()


@needs_mpi
def test_a_federate_does_not_take_itself_for_a_rank(lab):
    lab.stdio("a", "assert not [key for key in os.environ if 'RANK' in key], os.environ")
    assert mpirun(lab, 2, lab.file).wait()["status"] == "quiescent"


def test_a_signal_to_every_rank_interrupts_the_run(lab):
    Pair(lab).plan(b=[{"holds": 10}])
    ranks = [rank(lab, number, 3) for number in range(3)]
    lab.reached("b")
    for each in reversed(ranks):
        os.kill(each.pid, signal.SIGTERM)
    assert ranks[0].wait(128 + signal.SIGTERM)["status"] == "interrupted"
    assert [each.wait().stdout for each in ranks[1:]] == ["", ""]
    assert not list(lab.folder.glob("runs/.*"))


def test_hosts_that_share_no_folder_are_told_so_and_can_be_given_the_address(lab):
    lab.stdio("a", step=1)
    lab.federation(until=3, join_timeout=0.5)
    (lab.folder / "elsewhere").mkdir()
    first, second = rank(lab, 0, 2), rank(lab, 1, 2, cwd="elsewhere")
    first.wait(1).says("rank 1 did not answer", "--listen")
    assert "rank 0 left no address" in second.wait(1).stderr

    words = ("--listen", lab.reserve_address(), "--set", "federation.join_timeout=30")
    first, second = rank(lab, 0, 2, *words), rank(lab, 1, 2, *words, cwd="elsewhere")
    assert (first.wait().ending, second.wait().stdout) == (("until", 3), "")


def test_a_mistake_that_only_rank_0_finds_ends_all_at_once(lab):
    lab.stdio("a")
    lab.run("--out", "taken")
    first, second = (rank(lab, number, 2, "--out", "taken") for number in range(2))
    first.wait(2).says("it holds an earlier run")
    assert second.wait().stderr == ""


def test_outside_a_job_it_says_what_to_use(lab):
    lab.stdio("a")
    lab.tactus("node", lab.file, "--json").wait(2).says("mpirun or srun", "`tactus run`")
    rank(lab, 2, 2).wait(2).says("PMI_RANK=2 and PMI_SIZE=2")
