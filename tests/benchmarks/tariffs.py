"""The drawn networks on tariffs that are more than a staircase of charges."""

from sfctp_gui.files.instance import read_instance
from sfctp_gui.inputs.rows import LaneRow

# A van and a truck: what each holds, and its charge against that of the network's first slab.
VEHICLES = ((3500, 1.3), (12_000, 2.4))
# Where each rate ends, and its share of the lane's base rate. A load pays its slab's rate on every unit.
DISCOUNTS = (("1500", 3), ("5000", 2.2), ("12000", 1.7), ("", 1.4))
MINIMUM_LOAD = 1500


def trucks(rate, charge, demand):
    return [
        {"offer": str(size), "truck_size": size, "truck_charge": f"{share * charge:.2f}"} for size, share in VEHICLES
    ]


def all_units(rate, charge, demand):
    return [{"upper": upper, "rate": f"{share * rate:.4f}", "minimum": f"{charge:.2f}"} for upper, share in DISCOUNTS]


def minimum_loads(rate, charge, demand):
    return [{"min_load": min(MINIMUM_LOAD, demand)}]


TARIFFS = {"trucks": trucks, "all-units": all_units, "minimum-loads": minimum_loads}


def on_tariff(instance, tariff):
    """Minimum loads are added to the instance's slabs. The other tariffs replace them."""
    tables = read_instance(instance)
    rows = [
        LaneRow(source.name, destination.name, **{field: str(value) for field, value in terms.items()})
        for source, rates, charges in zip(tables.sources, instance["unit_cost"], instance["fixed_cost"][0], strict=True)
        for destination, *lane in zip(tables.destinations, rates, charges, instance["demand"], strict=True)
        for terms in TARIFFS[tariff](*lane)
    ]
    slabs = {} if tariff == "minimum-loads" else {"slabs": (), "fixed_costs": (), "rates": "all-units"}
    return tables.with_values(lanes=rows, **slabs)
