"""Every kind of question, declared once. Its flag, its help and its place among the others follow from this."""

from typing import NamedTuple

from sfctp_gui.files.mapping.role_names import SKIP, TABLE_ROLES, role_words
from sfctp_gui.files.mapping.vocabulary import COLUMN_ROLES

IGNORE, ALL_ROWS, EACH = "ignore", "*", "each"
AS_PRODUCTS = {EACH: "All of them, each as a product"}
AS_PERIODS, ALL_AS_ONE = "periods", "all"
EACH_PERIOD = {AS_PERIODS: "All of them, each as a period"}
_USE_OR_SKIP = {SKIP: "Leave them out", "use": "Use them"}


class Doubt(NamedTuple):
    """`answers` has each answer's words. A question may word them anew, offer fewer, or take them from the file.

    A `form` such as `SHEET=ANSWER` has a subject, which follows the name in the answer's key: `hidden:rates`.
    `flag` is how to answer on the command line, where a list of the answers would not do.
    """

    help: str
    answers: dict[str, str] = {}  # noqa: RUF012
    form: str = ""
    flag: str = ""
    is_common: bool = False
    is_switch: bool = False
    # It waits while a table is in doubt, as that table may settle it.
    needs_all_tables: bool = False
    # The tables can hold it open, so the window puts it once the file is opened.
    can_wait: bool = False
    # Any number will do, besides the answers that are offered.
    takes_number: bool = False

    @property
    def has_subject(self) -> bool:
        return "=" in self.form


def _yes_or_no(yes: str, no: str) -> dict[str, str]:
    return {"yes": yes, "no": no}


def _bounds(of: str) -> dict[str, str]:
    return {"from": f"Where each {of} starts", "to": f"Where each {of} ends"}


# While one of these is open and a table is lacking, later questions may prove needless, and are held back.
DECIDING = {
    "encoding": Doubt("the code page of CSV files", form="CODE_PAGE", flag="--encoding with one of: {pairs}"),
    "model": Doubt("the sheet whose Solver model is planned, or none", form="SHEET"),
    "tableau": Doubt(
        "which of several tableaux is planned; each takes them for products, and periods for periods",
        form="NUMBER",
        flag="--tableau NUMBER, or --tableau each to plan them as products, or --tableau periods",
    ),
    "hidden": Doubt("whether a hidden sheet, or a sheet's hidden cells, count", _USE_OR_SKIP, "SHEET=ANSWER"),
    "margin": Doubt("a tableau's last line, which no word names, holds supplies or demands", {"yes": "Yes"}),
    "table": Doubt(
        "what a table holds; a sheet's name serves as its number",
        {SKIP: "Nothing to use"} | {role: role_words(role) for role in TABLE_ROLES if role != SKIP},
        "NUMBER=ROLE",
        "--table {subject}=ROLE, where ROLE is one of {answers}; or point with --range",
        is_common=True,
    ),
    "supplies": Doubt("sources that no table lists may ship any amount", {"unlimited": "Yes, any amount"}),
    "demands": Doubt("destinations that no table gives amounts for need one unit each", {"one": "Yes, one each"}),
}
_KEYS = {
    "list": Doubt(
        "which of several tables of the same sites or lanes is planned; * adds up unit costs, "
        "each takes them for products, and periods for periods",
        form="ROLE=NUMBER",
        flag="--list {subject}=ANSWER, with one of {answers}, or --table NUMBER=skip for each of the others",
    ),
    "where": Doubt(
        "plan only the rows with this value, with * their sum; each takes the values for products, "
        "and periods for periods",
        form="COLUMN=VALUE",
        flag='--where "{subject}={first}" or another value, or "{subject}=*" to add them up{each}',
        is_common=True,
    ),
    "amount": Doubt(
        "which of several columns is the supply or the demand; * adds them up, each takes them for products, "
        "and periods for periods",
        form="supply|demand=HEADER",
        flag='--amount "{subject}=HEADER", or "{subject}=*" to add them up{each}',
    ),
    "matrix-rows": Doubt(
        "which way round a matrix is, where names fit both ways",
        {"sources": "Sources", "destinations": "Destinations"},
        needs_all_tables=True,
    ),
    "turned": Doubt(
        "whether a list's lanes run against its headings",
        _yes_or_no("Yes, turn them round", "No, they run as they are headed"),
        "NUMBER=ANSWER",
    ),
    "depots": Doubt(
        "whether goods may pass through sites that lanes lead both to and from",
        {"use": "Yes, as through a depot", SKIP: "No, only the direct lanes count"},
        needs_all_tables=True,
    ),
    "depot-amounts": Doubt(
        "whether the capacity of a source that lanes lead to is goods of its own",
        {"passes": "The most that can pass through", "supply": "Goods of its own"},
    ),
    "supply-sign": Doubt(
        "the sign of the supplies, in a list of nodes",
        {"positive": "Supplies are positive", "negative": "Supplies are negative"},
    ),
    "struck": Doubt("whether a sheet's struck-through cells count", _USE_OR_SKIP, "SHEET=ANSWER"),
    "rows": Doubt("whether the rows count that a status or a date switches off", _USE_OR_SKIP, "HEADER=ANSWER"),
    "blanks": Doubt(
        "whether a value written once holds for the rows under it",
        {"above": "Yes, it is written once for them all", "empty": "No, they have none"},
        "HEADER=ANSWER",
    ),
    "total-row": Doubt(
        "whether a row counts that may be the total of others",
        {SKIP: "It is a total: leave it out", "use": "It is no total: use it"},
        "NAME=ANSWER",
    ),
    "repeated-sites": Doubt("add up the rows of a site that is listed twice", {"sum": "Add them up"}),
    "negative-lines": Doubt(
        "what becomes of negative lines among a site's others",
        {SKIP: "Leave them out, as returns", "net": "Take them off the other lines"},
    ),
    "negative-demands": Doubt(
        "demands that are all written with a minus sign are the amounts needed", {"yes": "Yes, drop the minus signs"}
    ),
    "name": Doubt(
        "the site that a misspelt name means",
        form="WRITTEN=SITE",
        flag='--name "{subject}={first}", or "{subject}=" if it is not; --skip-unknown leaves out all unknown names',
        needs_all_tables=True,
    ),
    "skip-unknown": Doubt("leave out names that are not sites", is_switch=True),
}
_HISTORY = {
    "origin": Doubt(
        "what an unlisted origin of past shipments is: source, unknown or a site's name; all stands for each origin",
        form="NAME=ANSWER",
    ),
    "trunk": Doubt(
        "whether past shipments to a place that goods also leave from went to that depot or plant",
        _yes_or_no("Yes", "No, they went to a customer there"),
        "NAME=ANSWER",
    ),
    "unlisted": Doubt(
        "whether destinations count that have past shipments, and that the list of demands lacks",
        {"use": "Yes, with what they were sent", SKIP: "No, leave them out"},
    ),
    "load": Doubt("which of several columns is a past shipment's load", form="HEADER"),
    "same-day": Doubt(
        "whether past lines with no number went together, if they have one day and one destination",
        _yes_or_no("Yes, as one shipment", "No, each line is a shipment"),
    ),
    "lines": Doubt(
        "whether a weight or a freight that a shipment's lines repeat counts once",
        {"once": "Of the whole shipment: count it once", "sum": "Of each line: add them up"},
        "HEADER=ANSWER",
    ),
    "repeated-shipments": Doubt(
        "whether past shipments that stand in two tables count once",
        {"once": "Yes, they are the same", "each": "No, they are different shipments"},
    ),
    "period": Doubt(
        "the time that demands or past shipments cover, where the file does not say",
        {each: f"A {each}" for each in ("year", "quarter", "month", "week")},
    ),
    "span": Doubt(
        "whether the sums of past shipments are scaled to the period of the sites' costs", {"scale": "", "keep": ""}
    ),
    "past-demands": Doubt(
        "whether an imported history's sums replace the problem's demands",
        {"replace": "No, each is now its shipments' sum", "keep": "Yes, the shipments only give the sizes"},
    ),
}
_PERIODS = {
    "gather": Doubt(
        "the periods that dated order lines are gathered into; default all, as one",
        {ALL_AS_ONE: "All as one period"} | {each: f"By {each}" for each in ("day", "week", "month")},
        is_common=True,
    ),
    "past-periods": Doubt(
        "whether a new forecast's periods count that lie before the problem's first", {SKIP: "", "use": ""}
    ),
    "other-periods": Doubt(
        "what becomes of periods that a new forecast lacks, and that stock or loads are tied to",
        {"keep": "", "drop": ""},
    ),
    "opening-stock": Doubt(
        "whether an imported opening stock replaces the problem's",
        {"keep": "The problem's", "replace": "The file's"},
    ),
    "each-period": Doubt(
        "whether a supply or demand that names no period holds in each", _yes_or_no("Yes", "No"), "HEADER=ANSWER"
    ),
    "first-day": Doubt(
        "the day on which the first period begins, where prices have dates",
        form="YYYY-MM-DD",
        flag="--first-day YYYY-MM-DD, such as {first}",
    ),
    "prices-of": Doubt("the period whose card or rates by product hold for all", form="PERIOD"),
    "period-days": Doubt(
        "the days in a period, where its name does not say; or ignore",
        form="NUMBER",
        flag="--period-days NUMBER, or --period-days ignore to plan without the days on the way",
        takes_number=True,
    ),
}
_MEASURES = {
    "other-columns": Doubt(
        "what to do about columns of amounts that nothing explains",
        {IGNORE: "No, ignore them all", "each": "Ask about each"},
        flag='--other-columns ignore, or --other-columns each, or --column "HEADER=ROLE" for those that do',
    ),
    "column": Doubt(
        "what a column holds, in the table of that number or sheet, or else in every table",
        {role: role_words(role) for role in COLUMN_ROLES},
        "[TABLE:]HEADER=ROLE",
        '--column "{subject}=ROLE", where ROLE is one of: {meanings}',
        is_common=True,
    ),
    "measure": Doubt(
        'a column\'s unit or basis, such as "2:Demand=tonnes" or "3:Cost=EUR per 100 kg"',
        form="[TABLE:]HEADER=WORDS",
        is_common=True,
    ),
    "profit": Doubt("prices headed as profit are costs after all", {"cost": "Yes, they are costs"}),
    "slab-prices": Doubt(
        "what the prices under slab headers are", {"rates": "Rates per unit", "charges": "Charges per shipment"}
    ),
    "slab-headers": Doubt("whether bare numbers in slab headers are starts or ends", _bounds("slab")),
    "distance-bands": Doubt("whether a card's bare distances are starts or ends", _bounds("band")),
    "per": Doubt('what a table\'s rates are for, such as "3=100 kg" or 3=shipment', form="NUMBER=BASIS"),
    "unit": Doubt(
        "what supplies and demands are in, where they do not say",
        form="UNIT",
        flag="--unit UNIT, such as {answers}, or --same-unit to convert no unit",
    ),
    "same-unit": Doubt("all units that the headers name are the same", is_switch=True),
    "factor": Doubt(
        'a factor that the file lacks, such as "cases per pallet=40"',
        form="NAME=NUMBER",
        flag='--factor "{subject}=NUMBER"',
        is_common=True,
    ),
    "sizes": Doubt(
        "a product's size, where its lines give different weights for one unit",
        {"average": "The average: the total weight stays right", "greatest": "The greatest: no load is underrated"},
    ),
    "dates": Doubt("the order of day and month in dates", {"day-first": "Day first", "month-first": "Month first"}),
    "dispatch": Doubt(
        "the day on which the loads leave, from which required dates give the days allowed; or ignore",
        form="YYYY-MM-DD",
        flag="--dispatch YYYY-MM-DD, or --dispatch ignore to plan without the dates",
    ),
    "by-sea": Doubt(
        "whether cards by distance go by sea; default yes for one that speaks of the sea",
        _yes_or_no("Yes, between ports", "No, by road"),
    ),
    "estimate": Doubt(
        "whether distances that the table lacks are estimated from where the sites are; default no",
        _yes_or_no("Yes, estimate them", "No, those lanes are closed"),
    ),
    "towns": Doubt(
        "whether sites with no town or postcode are in the towns that they are named after",
        _yes_or_no("Yes, they are in those towns", "No, they are only names"),
    ),
    "country": Doubt(
        "the country of the sites that give none, or several", form="CODE", flag="--country with one of: {meanings}"
    ),
    "place": Doubt(
        "where a site or town is: the number of a choice, a town with its region, a postcode, coordinates, or none",
        form="NAME=PLACE",
        flag='--place "{subject}=ANSWER", where ANSWER is a town, a postcode, coordinates, or one of: {pairs}',
        can_wait=True,
    ),
    "road-factor": Doubt(
        "how much longer roads are than the straight line between coordinates",
        form="NUMBER",
        flag="--road-factor NUMBER",
    ),
    "decimal": Doubt("the decimal mark, where a column could be read either way", {"point": "", "comma": ""}),
    "postcode-zeros": Doubt(
        "whether shorter postcodes have lost a leading zero",
        _yes_or_no("Yes, add the zeros", "No, it is right as it stands"),
    ),
    "round-trip": Doubt(
        "whether a price per km for the round trip is paid on twice the distance",
        _yes_or_no("Yes, distances are one way", "No, the way back is in the price or the distance"),
    ),
    "surcharge-as": Doubt("whether a surcharge of 0.1 is 10% or 0.1%", {"fraction": "", "percent": ""}),
    "unpriced": Doubt(
        "what a price of 0 on a card, or no price in a Solver model, stands for",
        {"close": "They are closed", "free": "They are free"},
    ),
    "repeated": Doubt(
        "which price holds where a lane is listed twice",
        {"first": "The first price", "last": "The last price", "cheapest": "The cheapest, as rival offers"},
    ),
    "offers": Doubt(
        "price each load by the cheapest of a lane's offers",
        {"cheapest": "The cheapest at each quantity"},
        flag='--offers cheapest, or filter with --where "COLUMN=VALUE"',
    ),
    "cards": Doubt(
        "whether cards that name no different carriers compete, or are one tariff",
        {"rivals": "Rivals: each load goes by the cheapest", "parts": "Parts: together they are one card"},
        flag="--cards with one of: {meanings}; or --table {subject}=skip",
    ),
    "same-card": Doubt(
        "what an imported card does to one of the same name",
        {"replace": "Yes, replace it", "add": "No, it is another carrier's"},
    ),
    "own-prices": Doubt(
        "what becomes of lanes' own prices when a card is imported",
        {"remove": "Remove them: the card prices every lane", "keep": "Keep them, as exceptions"},
    ),
    "other-lanes": Doubt(
        "what becomes of lanes that an imported card leaves out",
        {"keep": "They keep their prices", "close": "They are closed"},
    ),
    "charges": Doubt(
        "whether a load pays every slab it reaches, or only its own",
        {"added": "Added: pay every slab reached", "total": "Total: pay only the load's slab"},
        is_common=True,
    ),
    "rates": Doubt(
        "whether a slab's rate prices the whole load, or only the part in it",
        {"all-units": "The whole load", "marginal": "Only the part in that slab"},
        is_common=True,
    ),
}
_ACCOUNT = {
    "note": Doubt(
        "what to do about a note; all=ignore ignores every one, and all=limit keeps to every limit that is stated",
        form="CODE=ANSWER",
    ),
    "split-loads": Doubt(
        "whether a lane's orders may go as several shipments; default yes, where a truck or a top slab calls for it",
        _yes_or_no("Yes, as several shipments", "No, one shipment on each lane"),
    ),
    "keep-stock": Doubt(
        "which sites may keep goods for a later period; default all for surpluses and deficits, else none",
        {"none": "None", "destinations": "The destinations", "all": "All sites"},
    ),
    "unmet": Doubt(
        "what a unit costs that cannot arrive in time; most serves as much as possible, and no allows no shortage",
        form="COST",
        flag="--shortage-cost COST, or --allow-shortage to serve as much as possible, or --unmet no",
        takes_number=True,
    ),
    "deliveries": Doubt(
        "how often each destination is served: daily, weekly, fortnightly, monthly, or the number in the period",
        form="NUMBER",
        flag="--deliveries with daily, weekly, fortnightly, monthly or the number in that time; "
        "or, to price each total at once, --totals one-shipment or --totals by-period",
        takes_number=True,
    ),
    "depot-deliveries": Doubt(
        "how often each depot is supplied, in the words of --deliveries",
        form="NUMBER",
        flag="--depot-deliveries with daily, weekly, fortnightly, monthly or the number in the plan's period",
        takes_number=True,
    ),
    "totals": Doubt(
        "how a month's or a year's demands meet prices that go by the load",
        {
            "one-shipment": "Price each total as one shipment, and say so beside the result",
            "by-period": "The slabs and charges are for such a total",
        },
    ),
    "swapped": Doubt(
        "whose latitude and longitude to swap back",
        dict.fromkeys(("sources", "destinations", "depots", "both", "no"), ""),
    ),
    "lost-signs": Doubt(
        "whether coordinates far from all others have the wrong sign",
        _yes_or_no("Yes, change the sign", "No, they are right"),
    ),
    "round": Doubt(
        "the decimals to round supplies and demands to, where they have too many",
        dict.fromkeys("0123456", ""),
        flag="--round DECIMALS",
    ),
    "failed-check": Doubt(
        "plan a Solver model that its own sheet does not bear out", {"accept": "Plan it as it was read, and say so"}
    ),
    "stored-loads": Doubt(
        "whether a sheet's stored plan is taken as the baseline; default yes", _yes_or_no("Yes, compare with it", "No")
    ),
    "range": Doubt('point at cells, such as "rates=Sheet1!B2:D5"', form="PART=CELLS"),
}
# Asked of a file's lanes, and of each card that is imported.
ADDING_UP = {
    "charges": (
        "Are slab charges added (a load pays every slab it reaches) or total (it pays only the slab it falls in)?"
    ),
    "rates": "Does a slab's rate price the whole load (all-units) or only the part in that slab (marginal)?",
}
# In the order in which they are put: an answer may settle those after it.
DOUBTS = DECIDING | _KEYS | _HISTORY | _PERIODS | _MEASURES | _ACCOUNT
