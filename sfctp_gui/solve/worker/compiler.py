"""Compile every engine's kernels."""

from contextlib import suppress

from sfctp_gui.solve.compiling import store
from sfctp_gui.solve.worker.lineup import LINEUP
from sfctp_gui.system.child import Child, Ended, Parent


def compile_kernels(wait: bool = True) -> bool:
    """Returns whether they are ready."""
    return store.fill({name: engine.load for name, engine in LINEUP.items() if engine.has_kernels}, wait)


def kernels_passed_over() -> list[str] | None:
    """Those that a new worker compiles again, though their files are whole. None if it dies in loading them.

    This process cannot tell, as it may hold kernels that it has loaded or compiled before.
    """
    with Child(f"{__name__}:load_every_kernel") as child:
        while (answer := child.receive(1)) is None:
            pass
    return None if isinstance(answer, Ended) else answer


def load_every_kernel(parent: Parent) -> None:
    """In a child process. Tells the parent which ones had to be compiled."""
    from sfctp_gui.solve.compiling.jit import passed_over

    for engine in LINEUP.values():
        if engine.has_kernels:
            engine.load()
    parent.send(passed_over)


def compile_politely() -> None:
    """At a low priority, and not at all if another process is at it."""
    import psutil

    with suppress(psutil.Error):
        psutil.Process().nice(getattr(psutil, "BELOW_NORMAL_PRIORITY_CLASS", 5))
    compile_kernels(wait=False)
