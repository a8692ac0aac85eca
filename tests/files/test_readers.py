import random
from decimal import Decimal as D

import pytest

from sfctp_gui.files.number_reader import COMMA, POINT, judge, read_column, read_number
from sfctp_gui.files.slab_reader import parse_heading, slab_bounds, split_heading
from sfctp_gui.text.numbers import is_number, to_text


@pytest.mark.parametrize(
    ("texts", "numbers"),
    [
        (["Rs. 1,00,000/-", "₹ 47.25", "10,500/-"], ["100000", "47.25", "10500"]),
        (["1.234,50", "1.234", "7"], ["1234.5", "1234", "7"]),
        (["1,234.50", "1,234", "1.234"], ["1234.5", "1234", "1.234"]),
        (["1 234,5 €", "12,-", "0,125"], ["1234.5", "12", "0.125"]),
        (["1'234.5", "(12)", "1.5E+3", "300 kg", ".5", "–"], ["1234.5", "-12", "1500", "300", "0.5", ""]),
        (["0.30000000000000004"], ["0.3"]),
    ],
)
def test_a_column_is_read_as_a_whole(texts, numbers):
    assert read_column(texts, POINT) == read_column(texts, COMMA) == numbers


@pytest.mark.parametrize(
    "text", ["5%", "1-10", "1,2,3", "12 34", "1.5k", "nan", "inf", "1.2.3", "TRUE", "12/5", "2026-01-10"]
)
def test_what_is_not_a_number_stays_text(text):
    assert read_column([text], POINT) == [text]


def bounds(*headers):
    return slab_bounds([parse_heading(header) for header in headers], lambda text: read_number(text, POINT), D("0.01"))


def test_slab_headers():
    assert bounds("0-100", "101 – 300", "301+") == [("0", "100"), ("101", "300"), ("301", "")]
    assert bounds("Above 700", "Up to 500 kg", "upto 700kg") == [("700", ""), ("0", "500"), ("500", "700")]
    assert bounds("-45", "+45", "+100") == [("0", "44.99"), ("45", "99.99"), ("100", "")]
    assert bounds("< 100", "100 to 1,000", "> 2,000") == [("0", "99.99"), ("100", "1000"), ("2000.01", "")]
    assert split_heading("Rate (0-100 kg)")[0] == "Rate"
    assert not any(map(parse_heading, ["Pune", "100", "A-1", "2026-01-10", "Rate per kg"]))


def written(draw, value, mark):
    text = f"{value:,f}" if draw.random() < 0.7 else f"{value:f}"
    return text.translate(
        str.maketrans(",.", draw.choice([".,", " ,"]) if mark == COMMA else draw.choice([",.", "'."]))
    )


def test_fuzz_numbers_are_read_right_or_called_doubtful():
    draw = random.Random(1)
    for _ in range(3000):
        mark = draw.choice([POINT, COMMA])
        values = [
            D(draw.randrange(10 ** draw.randint(1, 9))).scaleb(-draw.randint(0, 4)) for _ in range(draw.randint(1, 4))
        ]
        texts = [
            draw.choice(["{}", "€ {}", "{} EUR", "${}", " {} kg"]).format(written(draw, value, mark))
            for value in values
        ]
        judged, doubtful = judge(texts)
        assert judged in (mark, "")
        assert read_column(texts, mark if doubtful and not judged else draw.choice([POINT, COMMA])) == list(
            map(to_text, values)
        )


def test_fuzz_slab_headers_give_their_bounds():
    draw = random.Random(2)
    for _ in range(1500):
        first, second = sorted(draw.sample(range(1, 50_000, 3), 2))
        a, b, after_a, after_b = (written(draw, D(each), POINT) for each in (first, second, first + 1, second + 1))
        headers = [
            draw.choice([f"0-{a}", f"Up to {a}", f"<= {a}", f"1 to {a}"]),
            draw.choice([f"{after_a}-{b}", f"{a} – {b}", f"upto {b}", f"above {a} up to {b}"]),
            draw.choice([f"{after_b}+", f"Above {b}", f"> {b}", f"{after_b} and above", f"{after_b} - ∞"]),
        ]
        assert [upper for _, upper in bounds(*(header + draw.choice(["", " kg", " KG"]) for header in headers))] == [
            str(first),
            str(second),
            "",
        ]


def test_fuzz_junk_never_raises_nor_becomes_a_number_without_digits():
    draw = random.Random(3)
    for _ in range(20_000):
        text = "".join(draw.choices([*"0123456789.,-+ /()'eE₹%<>∞٣", "kg", "to", "Rs"], k=draw.randint(1, 8)))
        assert not is_number(read_column([text], POINT)[0]) or any(character in "0123456789" for character in text)
        if heading := split_heading(text)[1]:
            assert len(slab_bounds([heading], lambda each: read_number(each, POINT), D("0.01"))) == 1
