import pytest
from hypothesis import given
from hypothesis import strategies as st

from boxstrip.rounding import measured, percent


@pytest.mark.parametrize(
    ("value", "error", "text"),
    [
        (-20123.0, 38000.0, "-20000 +- 38000"),
        (112345.0, 56000.0, "112000 +- 56000"),
        (83012.0, 160.0, "83000 +- 200"),
        (0.94712, 0.0013, "0.947 +- 0.002"),
        (-1e-9, 0.7, "0.0 +- 0.7"),
        (2.1e8, 3e5, "210000000 +- 300000"),
        (1.23456e-9, 2e-12, "(1.235 +- 0.002)e-9"),
        (4.5e4, None, "45000 singular"),
        (150.0, 0.0, "150"),
        (None, None, "-"),
    ],
)
def test_a_value_with_its_error(value, error, text):
    assert measured(value, error) == text


def test_a_percentage_has_no_exponent():
    assert [percent(share) for share in (2.04, 0.00314, 31.0)] == ["200 %", "0.31 %", "3100 %"]


@given(st.floats(-1e15, 1e15), st.floats(1e-15, 1e15))
def test_the_text_means_the_value_and_never_understates_the_error(value, error):
    text, _, power = measured(value, error).partition(")e")
    shown, shown_error = (float(part) * 10 ** int(power or 0) for part in text.lstrip("(").split(" +- "))
    assert error * (1 - 1e-8) <= shown_error <= 2.001 * error
    assert abs(shown - value) <= error / 2 * 1.001 + 1e-14 * abs(value)
