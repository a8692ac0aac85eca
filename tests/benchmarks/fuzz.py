"""Fuzz the readers: a damaged input must give a result or a planner's error, soon and in little memory. For Linux."""

import argparse
import faulthandler
import resource
import signal
import sys
import tempfile
import time
import traceback
from collections import Counter
from pathlib import Path

from tests.support.fuzzing.targets import TARGETS, fuzz


class TooSlow(BaseException):
    """No reader takes it for a damaged file."""


def interrupt(*_):
    raise TooSlow


def fault_of(error):
    """Its kind and where in the package it arose, which is the same for every input that leads there."""
    frames = traceback.extract_tb(error.__traceback__)
    last = next((each for each in reversed(frames) if "sfctp_gui" in each.filename), frames[-1])
    return f"{type(error).__name__} at {last.filename.rpartition('sfctp_gui/')[2]}:{last.lineno}"


def run(target, seeds, seconds, folder):
    """How many were read, refused, and failed in each way."""
    endings = Counter()
    for seed in seeds:
        try:
            signal.setitimer(signal.ITIMER_PROF, seconds)
            ending = "read" if fuzz(target, seed, folder) else "refused"
        except KeyboardInterrupt:
            raise
        except BaseException as error:  # A panic in calamine is no Exception either.
            signal.setitimer(signal.ITIMER_PROF, 0)
            if (ending := fault_of(error)) not in endings:
                print(f"{target} {seed}: {ending}: {str(error)[:100]!r}", flush=True)
            if len(seeds) == 1:
                raise
        signal.setitimer(signal.ITIMER_PROF, 0)
        endings[ending] += 1
    return endings


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("targets", nargs="*", default=list(TARGETS), help=f"of {', '.join(TARGETS)}")
    parser.add_argument("--count", type=int, default=10_000, help="for each target; 1 shows a fault's traceback")
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--seconds", type=float, default=10, help="of processor time for one input")
    parser.add_argument("--gigabytes", type=float, default=3, help="of address space")
    options = parser.parse_args()
    faulthandler.enable()
    signal.signal(signal.SIGPROF, interrupt)
    resource.setrlimit(resource.RLIMIT_AS, (int(options.gigabytes * 1e9),) * 2)
    failures = 0
    with tempfile.TemporaryDirectory() as folder:
        for target in options.targets:
            started = time.process_time()
            endings = run(target, range(options.first, options.first + options.count), options.seconds, Path(folder))
            read, refused = endings.pop("read", 0), endings.pop("refused", 0)
            failures += endings.total()
            spent = time.process_time() - started
            print(f"{target:10}{read:7} read{refused:7} refused{endings.total():5} failed{spent:6.0f} s", flush=True)
    sys.exit(bool(failures))
