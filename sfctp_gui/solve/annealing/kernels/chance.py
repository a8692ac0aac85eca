"""Random numbers for kernels, from a linear congruential generator whose `state` is an array of one."""

import numpy as np

from sfctp_gui.solve.annealing import tuning
from sfctp_gui.solve.compiling.jit import helper


@helper
def draw(state: np.ndarray, count: int) -> int:
    """A whole number below `count`, from the generator's high bits."""
    state[0] = state[0] * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    return np.int64(((state[0] >> np.uint64(32)) * np.uint64(count)) >> np.uint64(32))  # type: ignore[return-value]


@helper
def accepts(state: np.ndarray, rise: float, temperature: float) -> bool:
    """Metropolis's rule for a move that raises the cost by so much."""
    return rise <= 0 or (
        rise <= tuning.HOPELESS * temperature and draw(state, 1 << 30) < (1 << 30) * np.exp(-rise / temperature)
    )
