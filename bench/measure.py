"""Times whole processes, in turn, so that a change in the machine's load falls on all of them."""
import shlex
import statistics
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float


def run(command: str) -> Cost:
    """The wall time and peak resident memory of a command, which runs with no shell."""
    start = time.perf_counter()
    # GNU time, because a child of Python starts with Python's peak memory.
    done = subprocess.run(["time", "-f", "%M", "-o", "memory.txt", *shlex.split(command)],
                          capture_output=True, text=True, check=False)
    seconds = time.perf_counter() - start
    if done.returncode != 0:
        sys.exit(f"{command} failed:\n{done.stdout}{done.stderr}")
    return Cost(seconds, int(Path("memory.txt").read_text()) * 1024 / 1e6)


def side_by_side(*commands: str, rounds: int = 3) -> list[Cost]:
    """The median cost of each command."""
    runs = [[run(command) for command in commands] for _ in range(rounds)]
    return [Cost(statistics.median(cost.seconds for cost in costs), max(cost.megabytes for cost in costs))
            for costs in zip(*runs)]
