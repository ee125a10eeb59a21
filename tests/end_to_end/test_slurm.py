"""`tactus node` and the batch script, under a Slurm of one node that the test starts."""

import contextlib
import getpass
import os
import shutil
import socket
import tempfile
from pathlib import Path

import pytest
from containers import answer_in, call, result_in
from harness import TACTUS, bundled, needs, sets, wait_until
from pair import Pair
from servers import free_port, server

DAEMONS = {name: shutil.which(name, path="/usr/sbin") for name in ("munged", "slurmctld", "slurmd")}
pytestmark = needs(all(DAEMONS.values()), "Slurm, which `./dev clusters` installs")

CONFIGURATION = """
ClusterName=test
SlurmctldHost={host}(127.0.0.1)
SlurmctldPort={ports[0]}
SlurmdPort={ports[1]}
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
SlurmUser={user}
SlurmdUser={user}
AuthInfo=socket={folder}/munge
StateSaveLocation={folder}
SlurmdSpoolDir={folder}/spool
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
NodeName={host} NodeAddr=127.0.0.1 CPUs=16
PartitionName=all Nodes=ALL Default=YES State=UP
"""


@pytest.fixture
def slurm():
    """The environment of its users."""
    with contextlib.ExitStack() as stack:
        # The path of a socket must be short.
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory(dir="/tmp")))
        (folder / "spool").mkdir()
        (folder / "key").write_bytes(os.urandom(128))
        (folder / "key").chmod(0o600)
        (folder / "cgroup.conf").write_text("CgroupPlugin=cgroup/v1\n")
        host, ports = socket.gethostname().split(".")[0], (free_port(), free_port())
        text = CONFIGURATION.format(host=host, ports=ports, user=getpass.getuser(), folder=folder)
        (folder / "slurm.conf").write_text(text)
        settings = {"SLURM_CONF": str(folder / "slurm.conf"), "TACTUS": str(TACTUS)}
        env = os.environ | settings

        files = {"socket": "munge", "key-file": "key", "pid-file": "pid", "seed-file": "seed"}
        options = (f"--{option}={folder / name}" for option, name in files.items())
        stack.enter_context(server(folder, DAEMONS["munged"], "--foreground", "--force", *options))
        wait_until((folder / "munge").exists, "munged")
        stack.enter_context(server(folder, DAEMONS["slurmctld"], "-D", env=env))
        wait_until(lambda: "UP" in call("scontrol", "ping", env=env, status=None), "slurmctld")
        stack.enter_context(server(folder, DAEMONS["slurmd"], "-D", env=env))
        wait_until(lambda: "idle" in call("sinfo", env=env, status=None), "the node")
        yield settings
        wait_until(lambda: not call("squeue", "--noheader", env=env), "the jobs to end")


def submit(lab, slurm):
    words = ("sbatch", "--parsable", "run.sbatch")
    return lab.spawn(*words, cwd="deploy/slurm", env=slurm).wait().stdout.strip()


def await_jobs(slurm):
    wait_until(lambda: not call("squeue", "--noheader", env=os.environ | slurm), "the jobs to end")


def test_srun_and_a_job_array_give_the_answers_of_run(lab, slurm):
    file = bundled("torus")
    words = sets({"stop.when": "sum(server.served) >= 3000"})
    lab.run(*words, "--replications", 3, "--seed", 7, "--out", "alone", file=file)
    expected = [answer_in(lab.folder / "alone" / number) for number in "123"]
    assert len({answer[2] for answer in expected}) == 3

    node = (TACTUS, "node", file, *words, "--seed", 7, "--json", "--digest")
    assert lab.spawn("srun", "--ntasks=3", *node, env=slurm).wait().answer == expected[0]

    lab.tactus("deploy", "slurm", file, *words, "--replications", 3, "--seed", 7, "--digest").wait()
    submit(lab, slurm)
    await_jobs(slurm)
    results = lab.folder / "deploy" / "slurm" / "results"
    assert [answer_in(results / number / "latest") for number in "123"] == expected


def test_a_cancelled_job_is_resumed_when_it_is_submitted_again(lab, slurm):
    pair = Pair(lab)
    name = ("--set", "federation.name=it's $(a) `b`\n#SBATCH --hold")
    expected = lab.run(*name).answer
    pair.plan(b=[{"holds": 10}])
    lab.tactus("deploy", "slurm", lab.file, "--digest", *name).wait()
    job = submit(lab, slurm)
    lab.reached("b")
    lab.spawn("scancel", job, env=slurm).wait()
    await_jobs(slurm)
    latest = lab.folder / "deploy" / "slurm" / "results" / "latest"
    assert result_in(latest)["status"] == "interrupted"
    first = latest.resolve()
    submit(lab, slurm)
    await_jobs(slurm)
    assert (latest.resolve(), answer_in(latest)) == (first, expected)
