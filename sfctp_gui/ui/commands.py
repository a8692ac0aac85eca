"""Every command, declared once with its menu, shortcut and the rule that enables it."""

from collections.abc import Callable
from functools import partial
from itertools import islice
from typing import NamedTuple

from PySide6.QtWidgets import QMainWindow

from sfctp_gui.analysis.study.figures import has_sites_to_count
from sfctp_gui.inputs.faults import setting_fault
from sfctp_gui.inputs.table_names import (
    BASELINE,
    DEPOTS,
    DESTINATIONS,
    DISTANCES,
    HISTORY,
    LANES,
    ON_THE_WAY,
    PRODUCT_RATES,
    SOURCES,
)
from sfctp_gui.ui import appearance
from sfctp_gui.ui.dialogs.help import show_about, show_guide
from sfctp_gui.ui.document import Document
from sfctp_gui.ui.flows.adding import AddFlow
from sfctp_gui.ui.flows.cards import CardFlow
from sfctp_gui.ui.flows.editing import EditFlow
from sfctp_gui.ui.flows.exporting import ExportFlow
from sfctp_gui.ui.flows.file_work import FileWork
from sfctp_gui.ui.flows.opening import OpenFlow
from sfctp_gui.ui.flows.placing import PlaceFlow
from sfctp_gui.ui.flows.rolling import RollFlow
from sfctp_gui.ui.flows.saving import SaveFlow
from sfctp_gui.ui.flows.solving import SolveFlow
from sfctp_gui.ui.flows.studying import StudyFlow
from sfctp_gui.ui.flows.what_if import OverruleFlow, ScenarioFlow
from sfctp_gui.ui.workspace import BOTH, INPUTS, PLAN, Workspace

# In the menu bar only while there are cards.
CARD_MENU = "&Card"
# Within the Edit menu, and on the button under the list of inputs.
ADD_MENU = "&Add"


class Command(NamedTuple):
    """A menu entry. If not `enabled`, it cannot be used just now; if not `shown`, it is of no use to this problem."""

    name: str
    text: str
    run: Callable[[], object]
    enabled: Callable[[], object] = lambda: True
    keys: str = ""
    checked: Callable[[], bool] | None = None
    shown: Callable[[], bool] | None = None


class Parts(NamedTuple):
    """What the commands act on."""

    window: QMainWindow
    document: Document
    workspace: Workspace
    file_work: FileWork
    opening: OpenFlow
    saving: SaveFlow
    exporting: ExportFlow
    solving: SolveFlow
    studying: StudyFlow
    rolling: RollFlow
    editing: EditFlow
    cards: CardFlow
    placing: PlaceFlow
    overruling: OverruleFlow
    scenarios: ScenarioFlow
    focus_next_pane: Callable[[], None]


def commands_by_menu(parts: Parts) -> dict[str, list[Command | None]]:
    """Each menu's entries, by its title. None is a separator."""
    window, document, workspace, inputs = parts.window, parts.document, parts.workspace, parts.workspace.inputs
    opening, saving, exporting, solving = parts.opening, parts.saving, parts.exporting, parts.solving
    editing, cards, overruling, scenarios = parts.editing, parts.cards, parts.overruling, parts.scenarios
    studying = parts.studying

    def is_open() -> bool:
        return document.is_open

    def is_idle() -> bool:
        return not parts.file_work.busy

    def can_export() -> bool:
        return bool(document.result and document.result.plan) and is_idle()

    def can_export_orders() -> bool:
        return can_export() and bool(document.result and document.result.problem.tables.demands)

    def can_import() -> bool:
        return is_open() and is_idle()

    def has(contents: str) -> Callable[[], bool]:
        return lambda: document.tables.uses_any(contents)

    def has_sites_to_choose() -> bool:
        return bool(document.problem and has_sites_to_count(document.problem))

    def has_lane() -> bool:
        return document.selected_lane(document.tables) is not None

    def can_solve() -> bool:
        return document.is_open and not solving.is_planning

    def has_scenarios() -> bool:
        return len(document.entries) > 1

    def scale() -> None:
        is_whole_card = cards.has_card() and len(list(islice(inputs.view.cells(), 2))) < 2
        cards.scale() if is_whole_card else editing.scale()

    def duplicate() -> None:
        """The next thing is to change the copy."""
        count = len(document.entries)
        scenarios.duplicate()
        if len(document.entries) > count:
            workspace.turn_to(INPUTS)

    def has_table() -> bool:
        return inputs.shows_table

    def find() -> None:
        workspace.turn_to(INPUTS)
        inputs.find_bar.begin()

    def arrangement(mode: str, text: str, keys: str) -> Command:
        return Command(
            f"show_{mode}", text, partial(workspace.set_mode, mode), is_open, keys, lambda: workspace.mode == mode
        )

    def look(name: str, text: str) -> Command:
        return Command(
            f"look_{name}",
            text,
            partial(appearance.choose_look, name),
            checked=lambda: appearance.current_look() == name,
        )

    def on_grid(name: str, text: str, keys: str) -> Command:
        return Command(name, text, partial(editing.on_grid, name), is_open, keys)

    def job_guide(page: str, text: str, contents: str) -> Command:
        """Offered on the start page, and for a problem with these contents. The user guide links to all of them."""
        run = partial(show_guide, window, f"{page}.md")
        return Command(f"{page}_guide", text, run, shown=lambda: not is_open() or document.tables.uses_any(contents))

    return {
        "&File": [
            Command("new", "&New", opening.start_blank, keys="Ctrl+N"),
            Command("open", "&Open…", opening.open, is_idle, "Ctrl+O"),
            Command("open_folder", "Open a &folder of CSV files…", opening.open_folder, is_idle),
            Command("random", "A &random problem…", opening.start_random),
            None,
            Command(
                "next_week", "Open ne&xt week's orders…", opening.import_orders, can_import, shown=has("order_sheet")
            ),
            Command("import", "&Import a table…", opening.import_table, can_import, "Ctrl+I"),
            Command("import_baseline", "Import the &baseline…", partial(opening.import_table, True), can_import),
            None,
            Command("save", "&Save", saving.save, is_open, "Ctrl+S"),
            Command("save_as", "Save &as…", saving.save_as, is_open, "Ctrl+Shift+S"),
            Command("close", "&Close", opening.close, can_import, "Ctrl+W"),
            None,
            Command("export", "&Export plan…", exporting.plan, can_export, "Ctrl+E"),
            Command(
                "load_list",
                "Export loa&d list…",
                exporting.load_list,
                can_export,
                "Ctrl+L",
                shown=has("demands split_loads limits has_periods cards lanes"),
            ),
            Command(
                "order_sheet", "Export order s&heet…", exporting.order_sheet, can_export_orders, shown=has("demands")
            ),
            Command("report", "Export re&port…", exporting.report, can_export, "Ctrl+P"),
            Command(
                "invoice_check",
                "Export the check of in&voices…",
                exporting.invoices,
                lambda: document.problem and document.tables.history and is_idle(),
                shown=has("history"),
            ),
            Command("export_inputs", "Export inp&uts…", exporting.inputs, can_import),
            Command(
                "export_model", "Export &model…", exporting.model, lambda: is_open() and document.problem and is_idle()
            ),
            Command("template", "Save a &template…", exporting.template, is_idle),
            None,
            Command("quit", "&Quit", window.close, keys="Ctrl+Q"),
        ],
        "&Edit": [
            Command("undo", "&Undo", document.undo_stack.undo, document.undo_stack.canUndo, "Ctrl+Z"),
            Command("redo", "&Redo", document.undo_stack.redo, document.undo_stack.canRedo, "Ctrl+Y; Ctrl+Shift+Z"),
            None,
            on_grid("cut", "Cu&t", "Ctrl+X"),
            on_grid("copy", "&Copy", "Ctrl+C"),
            on_grid("paste", "&Paste", "Ctrl+V"),
            on_grid("clear_cells", "&Delete", "Del"),
            on_grid("fill_down", "Fill do&wn", "Ctrl+D"),
            on_grid("fill_right", "Fill ri&ght", "Ctrl+R"),
            Command("scale", "Change by a p&ercentage…", scale, has_table, "Ctrl+5"),
            None,
            Command("insert_rows", "&Insert rows", lambda: inputs.view.insert_rows(), has_table, "Ctrl++; Ctrl+="),
            Command("remove_rows", "Re&move rows", lambda: inputs.view.remove_rows(), has_table, "Ctrl+-"),
            None,
            Command("find", "&Find…", find, is_open, "Ctrl+F"),
            Command("find_next", "Find &next", inputs.find_bar.find_next, is_open, "F3"),
        ],
        ADD_MENU: _adding(parts),
        "&View": [
            arrangement(INPUTS, "&Inputs", "Ctrl+1"),
            arrangement(PLAN, "&Plan", "Ctrl+2"),
            arrangement(BOTH, "&Side by side", "Ctrl+3"),
            None,
            Command(
                "show_lanes",
                "Panel of the selected l&ane",
                workspace.toggle_lanes,
                is_open,
                checked=lambda: workspace.shows_lanes,
            ),
            Command("next_pane", "&Next pane", parts.focus_next_pane, is_open, "F6"),
            None,
            look(appearance.LIGHT, "&Light"),
            look(appearance.DARK, "&Dark"),
            look(appearance.SYSTEM, "As the s&ystem"),
        ],
        CARD_MENU: [
            Command("scale_card", "Change its &prices by a percentage…", cards.scale, cards.has_card),
            Command("card_slabs", "Change its &slabs…", cards.change_slabs, cards.has_card),
            Command("rename_card", "&Rename it…", cards.rename, cards.has_card),
            Command("remove_card", "Re&move it", cards.remove, cards.has_card),
            Command("another_card", "&Add a carrier's card…", cards.add, is_open),
        ],
        "&Plan": [
            Command("solve", "&Solve", solving.solve, can_solve, "F5"),
            Command("keep_searching", "&Keep searching", solving.keep_searching, lambda: solving.can_keep_searching),
            Command("stop", "S&top", solving.stop, lambda: solving.runner.busy, "Shift+F5"),
            Command("settings", "Solve s&ettings…", solving.edit_settings, is_open),
            Command(
                "roll_on",
                "Roll &on…",
                parts.rolling.roll_on,
                lambda: parts.rolling.applies and can_solve() and is_idle(),
                shown=lambda: parts.rolling.applies,
            ),
            None,
            Command(
                "close_lane",
                "&Close this lane",
                overruling.close_lane,
                lambda: has_lane() and overruling.present != ("", "0"),
            ),
            Command("pin", "&Pin its load…", overruling.pin, has_lane),
            Command("least", "Set a &least load…", overruling.set_least, has_lane),
            Command("greatest", "Set a &greatest load…", overruling.set_greatest, has_lane),
            Command("free_lane", "&Remove its overrule", overruling.clear, lambda: overruling.present),
        ],
        "&Scenarios": [
            Command("duplicate", "&Duplicate…", duplicate, is_open),
            Command("rename", "&Rename…", scenarios.rename, has_scenarios, shown=has_scenarios),
            Command("delete_scenario", "De&lete", scenarios.delete, has_scenarios, shown=has_scenarios),
            None,
            Command(
                "solve_all",
                "Solve &all",
                solving.solve_all,
                lambda: has_scenarios() and can_solve(),
                "Ctrl+F5",
                shown=has_scenarios,
            ),
            Command("compare", "&Compare…", scenarios.compare, has_scenarios, shown=has_scenarios),
            None,
            Command(
                "count_sites",
                "&How many depots?",
                studying.count_sites,
                lambda: studying.can_count,
                shown=has_sites_to_choose,
            ),
            Command("vary", "&Vary one figure…", studying.vary, lambda: studying.can_vary),
        ],
        "&Help": [
            Command("guide", "User &guide", partial(show_guide, window), keys="F1"),
            job_guide("weekly", "Plan the &week", "demands products"),
            job_guide("study", "Depot &study", "depots history"),
            job_guide("periods", "&Plan over several weeks", "periods"),
            Command("about", "&About", partial(show_about, window)),
        ],
    }


def _adding(parts: Parts) -> list[Command | None]:
    document, inputs = parts.document, parts.workspace.inputs
    adding = AddFlow(document, inputs, parts.window)

    def command(name: str, text: str, run: Callable[[], object]) -> Command:
        return Command(name, text, run, lambda: document.is_open)

    def with_periods(name: str, text: str, run: Callable[[], object]) -> Command:
        return command(name, text, run)._replace(shown=lambda: document.tables.has_periods)

    return [
        command("new_card", "A carrier's &card…", parts.cards.add),
        command("add_lanes", "Lanes with terms o&f their own", partial(adding.rows, LANES)),
        command("add_limit", "A &limit…", inputs.limits.add),
        command("add_split_loads", "S&plit loads", adding.split_loads),
        None,
        command("add_products", "P&roducts and order lines", adding.products),
        command("add_product_rates", "Product ra&tes", partial(adding.rows, PRODUCT_RATES)),
        command("add_days", "Delivery da&ys", adding.days),
        command("add_greatest_distance", "A gr&eatest distance", adding.greatest_distance),
        None,
        command("add_periods", "Periods and stoc&k…", adding.periods),
        with_periods("add_stock", "S&ites that keep stock…", adding.stock),
        with_periods("add_on_the_way", "Goods on the &way", partial(adding.rows, ON_THE_WAY)),
        None,
        command("add_depots", "&Depots", partial(adding.rows, DEPOTS)),
        command("suggest_depots", "S&uggested depots…", parts.placing.suggest_depots),
        command("add_site_costs", "&Sources' costs", partial(adding.column, SOURCES, "unit_cost")),
        command("add_single_source", "Si&ngle sourcing", partial(adding.column, DESTINATIONS, "single_source")),
        command("add_groups", "&Groups of sites", adding.groups),
        None,
        command("add_places", "Places on a &map", parts.placing.find),
        command("add_distances", "&A table of distances", partial(document.reveal.emit, DISTANCES, 0, 0)),
        None,
        command("add_baseline", "The &baseline", partial(document.reveal.emit, BASELINE, 0, 0)),
        command("add_history", "Past s&hipments", partial(adding.rows, HISTORY)),
        command("add_deliveries", "Number of deli&veries", adding.deliveries),
        command("add_co2", "C&O2 factors", partial(document.reveal.emit, *setting_fault("co2_tonne_km", "")[:3])),
    ]
