"""Runs the benchmarks of docs/performance.md, and holds the figures against their targets."""

import argparse
from functools import partial
from pathlib import Path

import across_containers
import bindings
import comparing
import curve
import hla
import languages
import observing
import optimism
import recovery
import rivalry
import scaling
import stopping
import systems
from sheet import Sheet

BENCHMARKS = {
    **{name: partial(comparing.federates, workload=name) for name in comparing.SIZES},
    "entity-phold": comparing.entity_phold,
    "ross": comparing.ross,
    "python": bindings.python,
    "scale": scaling.scale,
    "start": scaling.start,
    "memory": scaling.memory,
    "languages": languages.languages,
    "hla-objects": hla.objects,
    "wargame": rivalry.wargame,
    "protocols": rivalry.protocols,
    "table-iv": optimism.table_iv,
    "simulated-table-iv": optimism.simulated_table_iv,
    "auto": optimism.auto,
    "tight-phold": optimism.tight_phold,
    "memory-limit": optimism.memory_limit,
    "stop-cost": stopping.stop_cost,
    "stop-algorithms": stopping.stop_algorithms,
    "recording": stopping.recording,
    "curve": curve.cost,
    "journal": recovery.journal,
    "containers": across_containers.compare,
    "observing": observing.cost,
}


def read_options():
    def folder(text):
        if not Path(text).is_dir():
            raise argparse.ArgumentTypeError(f"{text} is not a folder")
        return Path(text).resolve()

    parser = argparse.ArgumentParser(prog="./dev bench", description=__doc__)
    add = parser.add_argument
    add("workloads", nargs="*", metavar="WORKLOAD", help=", ".join(BENCHMARKS))
    add("--repeats", type=int, default=5, help="runs for each median")
    add("--seconds", type=float, default=2, help="the least length of a run")
    add("--out", type=Path, default=systems.BUILD / "bench", help="for the tables and plots")
    add("--no-peers", dest="peers", action="store_false", help="leave out HELICS and --rti")
    add("--ross", type=folder, metavar="PREFIX", help="where ROSS and its phold are built")
    add("--rti", type=folder, metavar="PREFIX", help="where an IEEE 1516-2010 RTI is installed")
    add(
        "--rti-server",
        default="bin/rtinode -i {address}",
        metavar="COMMAND",
        help="what starts that RTI, below its prefix; by default as for OpenRTI",
    )
    add(
        "--rti-addresses",
        nargs="+",
        default=["rti://127.0.0.1:{port}", "pipe://{folder}/rti"],
        metavar="SETTINGS",
        help="what its federates connect with: first over tcp, then any other ways",
    )
    options = parser.parse_args()
    for name in options.workloads:
        if name not in BENCHMARKS:
            parser.error(f'there is no workload "{name}". There are: {", ".join(BENCHMARKS)}')
    return options


def main():
    options = read_options()
    options.out.mkdir(parents=True, exist_ok=True)
    options.sheet = Sheet()
    for name in options.workloads or BENCHMARKS:
        BENCHMARKS[name](options)
        options.sheet.write(options.out)


if __name__ == "__main__":
    main()
