"""The `sfctp` command. It never imports Qt."""

import argparse
import io
import logging
import os
import sys
from collections.abc import Sequence
from contextlib import nullcontext

from sfctp_gui import __version__
from sfctp_gui.solve import WORKER
from sfctp_gui.system.child import started_early
from sfctp_gui.system.log import start_log
from sfctp_gui.system.memory import pausing_collection
from sfctp_gui.text.errors import InputError, PlannerError

BAD_INPUT, FAILED, INTERRUPTED = 2, 1, 130
MAX_PROBLEMS_SHOWN = 200


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command, and give its exit code. Every failure is told on standard error, and none is raised."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A Windows code page cannot show every site's name.
            stream.reconfigure(errors="backslashreplace")
    arguments = sys.argv[1:] if arguments is None else list(arguments)
    with started_early(WORKER) if arguments[:1] == ["solve"] else nullcontext():
        return _run(_parser().parse_args(arguments))


@pausing_collection()
def _parser() -> argparse.ArgumentParser:
    from sfctp_gui.cli import bench, places, roll, self_test, solve, study

    parser = argparse.ArgumentParser(prog="sfctp", description="Plan shipments when carriers charge by slab.")
    parser.add_argument("--version", action="version", version=f"SFCTP Planner {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for module in (solve, roll, study, places, bench, self_test):
        module.add_commands(commands)
    return parser


def _run(options: argparse.Namespace) -> int:
    log = start_log()
    try:
        return int(options.run(options))
    except InputError as error:
        more = len(error.problems) - MAX_PROBLEMS_SHOWN
        print(
            *error.problems[:MAX_PROBLEMS_SHOWN],
            *([f"... and {more:,} more."] if more > 0 else []),
            sep="\n",
            file=sys.stderr,
        )
        return BAD_INPUT
    except PlannerError as error:
        print(error, file=sys.stderr)
        return FAILED
    except MemoryError:
        print("There is not enough memory for this. Close other programs, or plan a smaller part.", file=sys.stderr)
        return FAILED
    except KeyboardInterrupt:
        return INTERRUPTED
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return FAILED
    except Exception as error:
        logging.getLogger(__name__).exception("Unexpected error")
        print(f"Something unexpected went wrong ({type(error).__name__}). The details are in {log}.", file=sys.stderr)
        return FAILED
