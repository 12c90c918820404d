"""A small linear system, by Gaussian elimination with partial pivoting."""

from operator import mul
from typing import NamedTuple


class Factors(NamedTuple):
    """For each column in turn: the pivot's row, that row from the column on, and the multiple of
    it that was taken from each row that was left."""

    steps: list[tuple[int, list[float], list[float]]]


def factorize(matrix: list[list[float]]) -> Factors:
    rows, steps = list(matrix), []
    while rows:
        sizes = [abs(row[0]) for row in rows]
        index = sizes.index(max(sizes))
        pivot, *rest = chosen = rows.pop(index)
        multiples = [row[0] / pivot for row in rows]
        rows = [
            [a - multiple * b for a, b in zip(row[1:], rest, strict=True)]
            for row, multiple in zip(rows, multiples, strict=True)
        ]
        steps.append((index, chosen, multiples))
    return Factors(steps)


def solve_factorized(factors: Factors, right: list[float]) -> list[float]:
    right, reduced = list(right), []
    for index, _, multiples in factors.steps:
        reduced.append(value := right.pop(index))
        right = [a - multiple * value for a, multiple in zip(right, multiples, strict=True)]
    unknowns: list[float] = []
    for _, row, _ in reversed(factors.steps):
        unknowns.insert(0, (reduced.pop() - sum(map(mul, row[1:], unknowns))) / row[0])
    return unknowns
