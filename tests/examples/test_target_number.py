import numpy as np
import pytest

from target_number import decode, main, value


def bits(text):
    return np.array([digit == "1" for digit in text.replace(" ", "")])


def test_the_lectures_example():
    terms = decode(bits("0110 1010 0101 1100 0100 1101 0010 1010 0001"))
    assert ("".join(terms), value(terms)) == ("6+5*4/2+1", 23)


def test_what_does_not_fit_is_passed_over():
    assert decode(bits("1010 0010 0011 1111 1011 1100 0111 1101")) == ["2", "-", "7"]
    assert value(decode(bits("1110"))) == 0
    assert value(list("7/0+1")) == 8


@pytest.mark.parametrize("target", [42, -317, 1000])
def test_finds_a_sum(invoke, target):
    first, *rest = invoke(main, str(target)).stdout.split(" = ")[0].split()
    expression = "(" * (len(rest) // 2) + first
    for symbol, digit in zip(rest[::2], rest[1::2], strict=True):
        expression += ")" if symbol + digit == "/0" else f"{symbol}{digit})"
    assert eval(expression) == pytest.approx(target)


def test_says_when_it_misses(invoke):
    assert "That misses" in invoke(main, f"{10**30} --evaluations 200", exits=3).stderr
