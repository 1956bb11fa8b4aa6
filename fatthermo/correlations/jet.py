"""Exact derivatives of the temperature equations, by carrying a short Taylor series through them."""

import math
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np

Number: TypeAlias = Any  # a float, a numpy array or a Jet: the equations take all three


class Jet:
    """Taylor coefficients. numpy's `exp` and `log` call the methods of those names."""

    __array_priority__ = 1.0

    def __init__(self, *terms: float) -> None:
        self.terms = terms

    def __float__(self) -> float:
        return self.terms[0]

    def __ge__(self, other: float) -> bool:
        return self.terms[0] >= other

    def __add__(self, other: "Jet | float") -> "Jet":
        if isinstance(other, Jet):
            return Jet(*(a + b for a, b in zip(self.terms, other.terms, strict=True)))
        return Jet(self.terms[0] + other, *self.terms[1:])

    def __mul__(self, other: "Jet | float") -> "Jet":
        if isinstance(other, Jet):
            orders = range(len(self.terms))
            return Jet(*(sum(self.terms[j] * other.terms[k - j] for j in range(k + 1)) for k in orders))
        return Jet(*(term * other for term in self.terms))

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> "Jet":
        return self * -1.0

    def __sub__(self, other: "Jet | float") -> "Jet":
        return self + -other

    def __rsub__(self, other: float) -> "Jet":
        return -self + other

    def __truediv__(self, other: "Jet | float") -> "Jet":
        return self * other**-1.0

    def __rtruediv__(self, other: float) -> "Jet":
        return self**-1.0 * other

    def __pow__(self, power: float) -> "Jet":
        x = self.terms[0]
        return self._through(lambda k: math.prod(power - j for j in range(k)) * math.pow(x, power - k))

    def __rpow__(self, base: float) -> "Jet":
        return (self * math.log(base)).exp()

    def exp(self) -> "Jet":
        """e to this power."""
        return self._through(lambda k: math.exp(self.terms[0]))

    def log(self) -> "Jet":
        """The natural logarithm."""
        x = self.terms[0]
        return self._through(lambda k: -math.factorial(k - 1) * (-x) ** -k if k else math.log(x))

    def _through(self, outer_derivative: Callable[[int], float]) -> "Jet":
        change, result = self - self.terms[0], self * 0.0
        for k in reversed(range(len(self.terms))):
            result = result * change + outer_derivative(k) / math.factorial(k)
        return result


def exp(x: Number) -> Number:
    """A plain float stays one, which is several times as quick as numpy's, and as JSON has it."""
    return math.exp(x) if type(x) is float else np.exp(x)


def log(x: Number) -> Number:
    """Likewise."""
    return math.log(x) if type(x) is float else np.log(x)


def derivative(function: Callable[[Number], Number], x: float, order: int) -> float:
    """The derivative of that order at x."""
    result = function(Jet(x, 1.0, *[0.0] * (order - 1)))
    return float(result.terms[order]) * math.factorial(order) if isinstance(result, Jet) else 0.0
