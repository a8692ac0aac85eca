import pytest

from sfctp_gui.inputs.limits import sentence
from sfctp_gui.inputs.rows import LimitRow
from tests.support.small_week import WEEK


# The cells from Measure on: source, destination, carrier, product, within, at least, at most.
@pytest.mark.parametrize(
    ("cells", "words"),
    [
        ("trucks,Hamm,,Adler,,,,12", "Adler: at most 12 trucks from Hamm"),
        ("trucks,,,,,,,1", "At most 1 truck in all"),
        ("trucks,each,,each,,,2,5", "Each carrier: between 2 and 5 trucks from each source"),
        ("trucks,,Kiel,Adler,,,,0", "Adler: no trucks to Kiel"),
        ("shipments,sources,each,,,,1,1.0", "Exactly 1 shipment from the sources to each destination"),
        ("load,,,Brandt,,,150000,", "Brandt: at least 150,000 kg"),
        ("load,West,,,Nails,,100,2500", "Nails: between 100 and 2,500 kg from West"),
        ("load,each,each,,,,,70%", "At most 70% of each destination's demand from each source"),
        ("load,,destinations,,each,,30%,60%", "Each product: between 30% and 60% of the destinations' demand"),
        ("load,,,,,200,90%,", "At least 90% of the demand on lanes of up to 200 km"),
        ("load,Hamm,North,,,,100,60%", "Between 100 kg and 60% of the demand from Hamm to North"),
        ("load,Hamm,Ulm,,,,,0%", "No load from Hamm to Ulm"),
        ("spend,Hamm,,,,,500,2000", "Between 500.00 and 2,000.00 EUR spent on freight from Hamm"),
        ("sites,,,,,,,2", "At most 2 sites in use"),
        ("sites,depots,,,,,,1", "At most 1 depot in use"),
        ("sites,West,,,,,1,", "West: at least 1 site in use"),
        ("trucks,,,Adler,,,,", "Adler: any number of trucks"),
        ("load,,,,,,,lots", "At most lots kg in all"),
    ],
)
def test_a_limit_reads_as_a_sentence(cells, words):
    assert sentence(LimitRow("", *cells.split(",")), WEEK) == words


def test_a_load_without_a_unit_says_what_it_is():
    assert (
        sentence(LimitRow("", "load", "Hamm", most="9"), WEEK.with_values(unit="")) == "A load of at most 9 from Hamm"
    )
