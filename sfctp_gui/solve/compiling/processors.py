"""Which processor kernels are compiled for: this very one, or a baseline that an installer can ship them for."""

import platform
import re
from typing import NamedTuple


class Target(NamedTuple):
    """As LLVM names them."""

    name: str
    features: str


_X86_64_V3 = "avx avx2 bmi bmi2 cx16 f16c fma lzcnt movbe popcnt sahf sse3 sse4.1 sse4.2 ssse3 xsave"


def _host() -> Target:
    from llvmlite import binding

    binding.initialize_native_target()
    return Target(binding.get_host_cpu_name(), binding.get_host_cpu_features().flatten())


def without_version(triple: str) -> str:
    """arm64-apple-darwin24.1.0 is arm64-apple-darwin. Kernels call nothing of the system but its C library."""
    machine, _, system = triple.partition("-")
    return f"{machine}-{re.sub(r'[0-9.]+(?=-|$)', '', system)}"


def system() -> str:
    """The system that kernels are compiled for, as LLVM names it but without a version."""
    from llvmlite import binding

    return without_version(binding.get_process_triple())


def baseline() -> Target | None:
    """One that this processor can run. x86-64-v3 is that of most computers made since 2015."""
    machine = platform.machine().lower()
    if machine in ("arm64", "aarch64"):
        return Target("generic", "+neon")
    needed = [f"+{feature}" for feature in _X86_64_V3.split()]
    is_met = machine in ("x86_64", "amd64") and set(needed) <= set(_host().features.split(","))
    return Target("x86-64-v3", ",".join(needed)) if is_met else None


def chosen() -> Target | None:
    """By NUMBA_CPU_NAME, or by `choose`."""
    from numba import config

    return Target(config.CPU_NAME, config.CPU_FEATURES or "") if config.CPU_NAME else None


def in_use() -> Target:
    """The processor that was chosen, or else this machine's."""
    return chosen() or _host()


def choose(target: Target) -> None:
    """Must come before the first kernel is defined, when Numba reads it."""
    from numba import config

    config.CPU_NAME, config.CPU_FEATURES = target
