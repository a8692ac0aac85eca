"""What follows from the declarations. These tests cover a new column by themselves."""

import pickle

import pytest

from sfctp_gui.analysis.scenario import Project
from sfctp_gui.files.export.inputs import export_inputs
from sfctp_gui.files.keys.towns import town_role
from sfctp_gui.files.mapping.role_names import DETECTED_TABLES, TIMED_TITLES, TITLED_LISTS, role_of
from sfctp_gui.files.mapping.vocabulary import column_role, site_column_role
from sfctp_gui.files.opening import open_file, read_problem
from sfctp_gui.files.project import save_project
from sfctp_gui.inputs.edits import set_cells
from sfctp_gui.inputs.rows import DestinationRow
from sfctp_gui.inputs.table_names import COLUMNS, LISTS_OF_SITES, LISTS_OF_STOCK
from sfctp_gui.inputs.tables import Tables
from sfctp_gui.inputs.validation import find_faults
from tests.support.problems import lane_row, make_tables

TABLES = make_tables(
    [10, 20], [5, 15], [[1, 2], [3, 4]], [8, None], [[[10, 20], [30, 40]], [[1, 2], [3, 4]]]
).with_values(
    lanes=(lane_row(upper=9, rate=1, truck_size=5, truck_charge=2),),
    overrules=(("S1", "D2", "", "9"),),
    baseline=(("S2", "D1", "5"),),
)
TABLES = set_cells(TABLES, "Depots", {(0, 0): "H1"})
BY_PRODUCT = TABLES.with_values(
    destinations=(("D1",), ("D2",)),
    products=(("Tea",),),
    supplies=(("S1", "Tea"),),
    demands=(("D1", "Tea", "5"),),
    product_rates=(("S1", "D1", "Tea", "1"),),
    limits=(("", "load", "", "", "", "", "", "", "9"),),
    history=(("S1", "D1", "5", "2026-03-31"),),
    road_factor="1",
)
TIMED = BY_PRODUCT.with_values(
    history=(), periods=(("May",),), stock=(("H1",),), on_the_way=(("D1", "Tea", "May", "1"),)
)
NUMBERS = [(table, at) for table, columns in COLUMNS.items() for at, each in enumerate(columns) if each.is_number]


def test_rows_given_as_short_tuples_get_their_names():
    tables = pickle.loads(pickle.dumps(Tables(destinations=(("Goa", "80"),))))
    assert (type(tables.destinations[0]), tables.destinations[0].demand) == (DestinationRow, "80")
    assert tables.destinations == (DestinationRow("Goa", "80"),)


@pytest.mark.parametrize("table", DETECTED_TABLES)
def test_the_reader_knows_each_title(table):
    roles = [
        TIMED_TITLES.get(each.title)
        or (table in LISTS_OF_SITES and (site_column_role(each.title) or town_role(each.title)))
        or column_role(each.title)
        for each in COLUMNS[table]
    ]
    assert roles == list(map(role_of, COLUMNS[table]))


@pytest.mark.parametrize(("table", "at"), NUMBERS)
def test_a_column_of_numbers_refuses_words(table, at):
    faults = find_faults(set_cells(TABLES, table, {(0, at): "ask"}))
    assert (table, 0, at, f'"ask" is not a number. Enter a number for {COLUMNS[table][at].title}.') in faults


@pytest.mark.parametrize(("table", "at"), NUMBERS)
def test_a_value_comes_back_from_both_saved_formats(table, at, tmp_path):
    tables = TIMED if table in LISTS_OF_STOCK else BY_PRODUCT if table in TITLED_LISTS.values() else TABLES
    tables = set_cells(tables, table, {(0, at): "7"})
    save_project(Project.of(tables), tmp_path / "a.sfctp")
    export_inputs(tables, tmp_path / "a.xlsx")
    assert open_file(tmp_path / "a.sfctp").scenarios[0].tables == tables
    assert read_problem(tmp_path / "a.xlsx").tables.grid(table) == tables.grid(table)
