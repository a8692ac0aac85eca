import unicodedata

import pytest

from sfctp_gui import InputError, read_problem
from sfctp_gui.system.folders import resource
from tests.support.problems import SMALL
from tests.support.workbooks import SITES, changed, write_book

HEADER = ["Origin", "Destination", "From", "To", "Rate"]


@pytest.fixture
def read(tmp_path):
    def read(*rows, **answers):
        sites = write_book(tmp_path / "sites.xlsx", changed(SITES, ("Sources", 2, 0, "São Tomé 1")))
        lanes = [[source, to, 101, 500, 2] for source in ("Pune", "São Tomé 1") for to in ("Kochi", "Goa")]
        card = write_book(tmp_path / "card.xlsx", {"Card": [HEADER, *rows, *lanes]})
        return read_problem(sites, imports=[card], rates="all-units", answers=answers)

    return read


def test_a_name_misspelt_in_one_row_of_many_is_asked_about(read):
    with pytest.raises(InputError, match=r'Card!A2: "Pune." is not a source. Did you mean "Pune"'):
        read(["Pune.", "Goa", 0, 100, 3])
    assert read(["Pune.", "Goa", 0, 100, 3], **{"name:pune.": "Pune"}).tariff((0, 1)).price(10).total == 30


def test_the_closest_name_is_suggested_even_if_it_has_other_rows(tmp_path):
    card = [HEADER, ["Marham plant", "Ashby", 0, 9, 1], ["Marhem plant", "Ashley", 0, 9, 1]]
    with pytest.raises(InputError, match='Did you mean "Marham plant"'):
        read_problem(
            resource("samples", "Regional network.xlsx"), imports=[write_book(tmp_path / "a.xlsx", {"A": card})]
        )


def test_another_numbered_site_is_skipped_and_said(read):
    assert "not among the sources: São Tomé 2" in read(["São Tomé 2", "Goa", 0, 100, 3]).notes[0]


def test_accents_match_however_they_are_encoded(read):
    assert read([unicodedata.normalize("NFD", "São Tomé 1"), "Goa", 0, 100, 3]).tariff((1, 1)).price(10).total == 30


def test_a_card_with_only_a_header_is_refused(tmp_path):
    with pytest.raises(InputError, match="No table was found"):
        read_problem(SMALL, imports=[write_book(tmp_path / "card.xlsx", {"Card": [HEADER]})])
