import pytest

from tabular.numbers import decimal_text


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("0,05", "0.05"),
        ("100,012", "100.012"),
        ("1.000100", "1.000100"),
        ("−25", "-25"),
        ("+,5", "0.5"),
        ("3,9083E-03", "3.9083E-03"),
        ("1.234,56", "1234.56"),
        ("1,234.56", "1234.56"),
        ("1\u202f234,567\u202f8", "1234.5678"),
        ("0.12345678901234567890", "0.12345678901234567890"),
    ],
)
def test_numbers_keep_their_digits(typed, expected):
    assert decimal_text(typed) == expected


@pytest.mark.parametrize("typed", ["", "nan", "inf", "1,2,3", "1.2.3", "12 34", "1_000", "1e9999", "5 °C", "--1", "٣"])
def test_what_is_no_number(typed):
    assert decimal_text(typed) is None
