"""Ferrule's floats for Z3: as their ranks, which is quick, or as IEEE floats, which can compute."""

from __future__ import annotations

import math
import struct

from ferrule.coverage.shapes import FloatShape
from ferrule.coverage.solver.script import Script, numeral


class Floats:
    def sort(self, shape: FloatShape) -> str:
        raise NotImplementedError

    def constant(self, number: float, shape: FloatShape) -> str:
        raise NotImplementedError

    def is_valid(self, number: str, shape: FloatShape) -> str:
        return "true"

    def compare(self, operator: str, left: str, right: str, shape: FloatShape) -> str:
        """Any comparison but `!=`."""
        raise NotImplementedError

    def negate(self, number: str, shape: FloatShape) -> str:
        raise NotImplementedError


class Ranks(Floats):
    """Each float is its place in order: `0.0` is 0, `-0.0` is -1, and NaN comes after infinity."""

    def __init__(self, script: Script) -> None:
        self._script = script

    def sort(self, shape: FloatShape) -> str:
        return "Int"

    def constant(self, number: float, shape: FloatShape) -> str:
        if math.isnan(number):
            return str(bits_of(math.inf, shape) + 1)
        rank = bits_of(abs(number), shape)
        return numeral(rank if math.copysign(1, number) > 0 else -1 - rank)

    def is_valid(self, number: str, shape: FloatShape) -> str:
        return f"(<= {self.constant(-math.inf, shape)} {number} {self.constant(math.nan, shape)})"

    def compare(self, operator: str, left: str, right: str, shape: FloatShape) -> str:
        nan = self.constant(math.nan, shape)
        first, second = (f"(ite (< {rank} 0) (+ {rank} 1) {rank})" for rank in (left, right))
        relation = f"({'=' if operator == '==' else operator} {first} {second})"
        return self._script.share(f"(and (< {left} {nan}) (< {right} {nan}) {relation})")

    def negate(self, number: str, shape: FloatShape) -> str:
        return f"(ite (= {number} {self.constant(math.nan, shape)}) {number} (- (- 1) {number}))"


class Ieee(Floats):
    def sort(self, shape: FloatShape) -> str:
        return f"Float{shape.bits}"

    def constant(self, number: float, shape: FloatShape) -> str:
        return f"((_ to_fp {ieee_widths(shape)}) (_ bv{bits_of(number, shape)} {shape.bits}))"

    def compare(self, operator: str, left: str, right: str, shape: FloatShape) -> str:
        name = {"==": "eq", "<": "lt", "<=": "leq", ">": "gt", ">=": "geq"}[operator]
        return f"(fp.{name} {left} {right})"

    def negate(self, number: str, shape: FloatShape) -> str:
        return f"(fp.neg {number})"


def ieee_widths(shape: FloatShape) -> str:
    return "8 24" if shape.bits == 32 else "11 53"


def bits_of(number: float, shape: FloatShape) -> int:
    """Positive floats are ordered as their bits are."""
    return int.from_bytes(struct.pack(_layout(shape), shape.round(number)))


def from_bits(bits: int, shape: FloatShape) -> float:
    return float(struct.unpack(_layout(shape), bits.to_bytes(shape.bits // 8))[0])


def _layout(shape: FloatShape) -> str:
    return ">f" if shape.bits == 32 else ">d"
