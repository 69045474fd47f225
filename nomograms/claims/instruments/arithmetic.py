"""The sums that a reader does beside the sheet, as terms: rounding, decimal points and angles."""

import math

from nomograms.claims.instruments.terms import Operand, Term, term, where


def floor(value: Operand) -> Term:
    return term("floor", value)


def ceiling(value: Operand) -> Term:
    return term("ceil", value)


def whole(value: Operand) -> Term:
    """The nearest whole number."""
    return term("round", value)


def sign(value: Operand) -> Term:
    """−1 for a negative number, else 1."""
    return where(value < 0, -1, 1)


def log10(value: Operand) -> Term:
    return term("log10", value)


def equal(first: Operand, second: Operand) -> Term:
    return term("equal", first, second)


def larger(first: Operand, second: Operand) -> Term:
    return term("max", first, second)


def smaller(first: Operand, second: Operand) -> Term:
    return term("min", first, second)


def hypot(first: Term, second: Term) -> Term:
    return term("hypot", first, second)


def with_point_of(digits: Term, estimate: Term) -> Term:
    """Digits that were read on a scale, with the sign and the decimal point of a rough estimate."""
    return sign(estimate) * digits * 10 ** whole(log10(abs(estimate) / digits))


def sine(angle_deg: Term) -> Term:
    return term("sin", angle_deg * (math.pi / 180))


def cosine(angle_deg: Term) -> Term:
    return term("cos", angle_deg * (math.pi / 180))


def tangent(angle_deg: Term) -> Term:
    return term("tan", angle_deg * (math.pi / 180))


def arctangent_deg(opposite: Operand, adjacent: Operand = 1) -> Term:
    """From −180° to 180°, by the signs of both sides."""
    return term("atan2", opposite, adjacent) * (180 / math.pi)
