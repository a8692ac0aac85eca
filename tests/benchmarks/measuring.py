"""What the benchmarks share. They are programs to run, not tests: `python -m tests.benchmarks.NAME`."""

import json
import math
import random
import threading
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil


def network(sources, destinations, seed=1, spare=10):
    """In kilograms: sites on a map, spare supply in percent, and five vehicle classes priced by distance."""
    draw = random.Random(seed)
    plants, customers = (
        [(draw.uniform(0, 900), draw.uniform(0, 600)) for _ in range(n)] for n in (sources, destinations)
    )
    demand = [min(40_000, round(draw.lognormvariate(8.7, 0.8))) for _ in customers]
    shares = [draw.uniform(0.5, 1.5) for _ in plants]
    km = [[20 + math.dist(plant, customer) for customer in customers] for plant in plants]
    return {
        "supply": [round((100 + spare) / 100 * sum(demand) * share / sum(shares)) for share in shares],
        "demand": demand,
        "unit_cost": [[round(0.01 + each / 10_000, 4) for each in row] for row in km],
        "slab_upper": [1500, 5000, 12_000, 24_000, 48_000],
        "fixed_cost": [
            [[round(size * (50 + 0.6 * each), 2) for each in row] for row in km] for size in (1, 0.6, 0.9, 1.2, 2)
        ],
    }


def depot_network(sources, depots, destinations, seed=1, spare=25):
    """Small demands, and depots that could handle it all twice over. Every lane is open."""
    draw = random.Random(seed)
    plants, hubs, customers = (
        [(draw.uniform(0, 900), draw.uniform(0, 600)) for _ in range(n)] for n in (sources, depots, destinations)
    )
    demand = [min(12_000, round(draw.lognormvariate(7.3, 0.8))) for _ in customers]

    def shared_out(sites, times):
        shares = [draw.uniform(0.5, 1.5) for _ in sites]
        return [round(times * sum(demand) * share / sum(shares)) for share in shares]

    km = [[20 + math.dist(start, end) for end in customers + hubs] for start in plants + hubs]
    return {
        "supply": shared_out(plants, (100 + spare) / 100),
        "demand": demand,
        "depot_capacity": shared_out(hubs, 2),
        "depot_opening_cost": [draw.randint(300, 900) for _ in hubs],
        "unit_cost": [[round(0.004 + each / 50_000, 4) for each in row] for row in km],
        "slab_upper": [1500, 5000, 12_000, 24_000, 48_000, 96_000],
        "fixed_cost": [
            [[round(size * (50 + 0.6 * each), 2) for each in row] for row in km] for size in (1, 0.6, 0.65, 0.8, 3, 6)
        ],
    }


def drawn(size, seed=1, **more):
    """From 50x1000, or from 10x40x1000 with depots."""
    counts = list(map(int, size.split("x")))
    return (network if len(counts) == 2 else depot_network)(*counts, seed, **more)


def instance_file(name, folder):
    """The file of that name, or else a drawn network of that size."""
    if Path(name).suffix:
        return Path(name)
    path = Path(folder, f"{name}.json")
    path.write_text(json.dumps(drawn(name)), "utf-8")
    return path


def shuffled(instance, seed):
    """The same problem without depots, with its sources and its destinations in another order."""
    draw = random.Random(seed)
    rows, columns = (draw.sample(range(len(instance[key])), len(instance[key])) for key in ("supply", "demand"))

    def matrix(cells):
        return [[cells[row][column] for column in columns] for row in rows]

    return instance | {
        "supply": [instance["supply"][row] for row in rows],
        "demand": [instance["demand"][column] for column in columns],
        "unit_cost": matrix(instance["unit_cost"]),
        "fixed_cost": list(map(matrix, instance["fixed_cost"])),
    }


class Measure:
    seconds = megabytes = own_megabytes = 0


@contextmanager
def measured():
    """Time a block, and find the peak resident memory of this process, alone and with its workers."""
    measure, done, own = Measure(), threading.Event(), psutil.Process()

    def look():
        with suppress(psutil.Error):
            sizes = [each.memory_info().rss / 1e6 for each in (own, *own.children(recursive=True))]
            measure.megabytes = max(measure.megabytes, sum(sizes))
            measure.own_megabytes = max(measure.own_megabytes, sizes[0])

    def watch():
        while not done.wait(0.1):
            look()

    threading.Thread(target=watch, daemon=True).start()
    began = time.perf_counter()
    try:
        yield measure
    finally:
        measure.seconds = time.perf_counter() - began
        done.set()
        look()
