"""Runs the named benchmarks, or all of them. scripts/bench sets up what they need."""
import argparse
import contextlib
import tempfile
from pathlib import Path

import exports
import growth
import live
import peers
import switches
from report import Report

JOBS = {job.__name__: job for job in (peers.cubemap, peers.tables, peers.lightmap, peers.cones,
                                      growth.threads, growth.scaling, growth.rooms, growth.large,
                                      exports.export, switches.switches, live.live)}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("jobs", nargs="*")
    arguments = parser.parse_args()
    if not set(arguments.jobs) <= set(JOBS):
        parser.error(f"the benchmarks are {', '.join(JOBS)}")
    report = Report()
    with tempfile.TemporaryDirectory() as work, contextlib.chdir(work):
        for name in arguments.jobs or JOBS:
            JOBS[name](report)
    report.save(arguments.folder)


if __name__ == "__main__":
    main()
