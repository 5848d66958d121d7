"""Floats as integer ranks (see `coverage.floats`): Z3's own floats take a second to divide."""

import math

from ferrule.coverage.floats import rank_of
from ferrule.coverage.shapes import FloatShape
from ferrule.coverage.solver.smtlib import numeral


def constant(number: float, shape: FloatShape) -> str:
    return numeral(rank_of(number, shape))


def is_valid(number: str, shape: FloatShape) -> str:
    return f"(<= {constant(-math.inf, shape)} {number} {constant(math.nan, shape)})"


def compare(operator: str, left: str, right: str, shape: FloatShape) -> str:
    """Any comparison but `!=`."""
    nan = constant(math.nan, shape)
    relation = f"({'=' if operator == '==' else operator} {_level(left)} {_level(right)})"
    return f"(and (< {left} {nan}) (< {right} {nan}) {relation})"


def negate(number: str, shape: FloatShape) -> str:
    return f"(ite (= {number} {constant(math.nan, shape)}) {number} (- (- 1) {number}))"


def law_of(operator: str, left: str, right: str, result: str, shape: FloatShape) -> str:
    """When `+`, `-`, `*` or `/` gives NaN, and otherwise on which side its result lies."""
    nan, infinity = constant(math.nan, shape), constant(math.inf, shape)
    if operator == "-":
        return law_of("+", left, negate(right, shape), result, shape)
    a, b, r = _level(left), _level(right), _level(result)
    is_huge = [f"(= (abs {each}) {infinity})" for each in (a, b)]
    if operator == "+":
        is_undefined = f"(and {is_huge[0]} (= {a} (- {b})))"
        has_sign = f"(and (= (> {r} 0) (> {a} (- {b}))) (= (< {r} 0) (< {a} (- {b}))))"
        moves = [f"(ite (>= {y} 0) (>= {r} {x}) (<= {r} {x}))" for x, y in ((a, b), (b, a))]
        otherwise = f"(and {has_sign} {' '.join(moves)})"
    else:
        is_undefined = f"(or (and (= {a} 0) {is_huge[1]}) (and {is_huge[0]} (= {b} 0)))"
        if operator == "/":
            is_undefined = f"(or (and (= {a} 0) (= {b} 0)) (and {is_huge[0]} {is_huge[1]}))"
        otherwise = f"(= (< {result} 0) (xor (< {left} 0) (< {right} 0)))"
    is_nan = f"(or (= {left} {nan}) (= {right} {nan}) {is_undefined})"
    return f"(ite {is_nan} (= {result} {nan}) (and (< {result} {nan}) {otherwise}))"


def _level(rank: str) -> str:
    """The rank, shifted so that `-0.0` and `0.0` are equal."""
    return f"(ite (< {rank} 0) (+ {rank} 1) {rank})"
