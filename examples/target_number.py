"""A problem of one's own: find digits and operators that make a target number.

Run as `python examples/target_number.py 42`.
"""

import operator
from collections.abc import Callable
from fractions import Fraction
from functools import partial

import click
import numpy as np
from numpy.typing import NDArray

from turtlegp.evolution import Budget, Evolution, Problem, Scheme, crossover, mutation, run

Bits = NDArray[np.bool_]

SYMBOLS = "0123456789+-*/"  # Four bits each; 1110 and 1111 mean nothing.
OPERATORS: dict[str, Callable[[Fraction, int], Fraction]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
}
GENES = 40
SOLVED = 1.0


def decode(bits: Bits) -> list[str]:
    """Read a digit, an operator, a digit and so on, passing over whatever does not fit."""
    terms: list[str] = []
    for code in (bits.reshape(-1, 4) @ (8, 4, 2, 1)).tolist():
        wants_digit = len(terms) % 2 == 0
        if code < len(SYMBOLS) and SYMBOLS[code].isdigit() == wants_digit:
            terms.append(SYMBOLS[code])
    return terms if len(terms) % 2 else terms[:-1]


def value(terms: list[str]) -> Fraction:
    """Work from left to right, and ignore a division by zero."""
    total = Fraction(terms[0] if terms else 0)
    for symbol, digit in zip(terms[1::2], terms[2::2], strict=True):
        if symbol + digit != "/0":
            total = OPERATORS[symbol](total, int(digit))
    return total


def puzzle(target: int) -> Problem[Bits]:
    """Fitness falls with the distance from the target, and is 1 on it."""
    return Problem(
        create=lambda rng: rng.random(4 * GENES) < 0.5,
        evaluate=lambda batch: [float(1 / (1 + abs(target - value(decode(b))))) for b in batch],
        mutate=partial(mutation.flip_bits, rate=0.02),
        crossover=crossover.one_point,
    )


@click.command(context_settings={"ignore_unknown_options": True})
@click.argument("target", default=42)
@click.option("--seed", default=0, help="The same seed gives the same result.")
@click.option("--evaluations", default=100_000, type=click.IntRange(1), help="The most to try.")
def main(target: int, seed: int, evaluations: int) -> None:
    """Find a sum that makes TARGET when read from left to right."""
    evolution = Evolution(puzzle(target), Scheme(population=100))
    result = run(evolution, Budget(evaluations=evaluations, seed=seed, workers=1), goal=SOLVED)
    terms = decode(result.best)
    click.echo(f"{' '.join(terms)} = {value(terms)}, after {result.evaluations:,} evaluations")
    if result.fitness < SOLVED:
        click.echo(f"That misses {target}; try another --seed.", err=True)
        raise SystemExit(3)


if __name__ == "__main__":
    main()
