"""Comparing sets of expanded polynomials, whatever their order, scaling and spelling."""

import functools
import random
import re
import sys

sys.set_int_max_str_digits(0)

PRIME = 2**61 - 1
TERM = re.compile(r"[+-]?[^+-]+")


@functools.cache
def factor_values(factor: str, prime: int) -> tuple[int, ...]:
    """A power of a symbol at three fixed points."""
    name, _, exponent = factor.partition("^")
    point = random.Random(name)
    return tuple(pow(point.randrange(1, prime), int(exponent or 1), prime) for _ in range(3))


def values(polynomial: str, prime: int) -> list[int]:
    total = [0, 0, 0]
    # Parentheses stand only around coefficients.
    for term in TERM.findall(re.sub(r"[()\s]", "", polynomial).replace("+-", "-")):
        scalar, product = -1 if term[0] == "-" else 1, [1, 1, 1]
        for factor in term.lstrip("+-").split("*"):
            if factor[0].isdigit():
                numerator, _, denominator = factor.partition("/")
                scalar = scalar * int(numerator) * pow(int(denominator or 1), -1, prime) % prime
            else:
                product = [a * b for a, b in zip(product, factor_values(factor, prime))]
        total = [(a + scalar * b) % prime for a, b in zip(total, product)]
    return total


def signature(polynomials: list[str], modulus: int) -> list[list[int]]:
    """Equal for equal sets of polynomials up to constant factors, and almost never otherwise."""
    prime = modulus or PRIME
    scaled = []
    for polynomial in polynomials:
        found = values(polynomial, prime)
        inverse = pow(next((value for value in found if value), 1), -1, prime)
        scaled.append([value * inverse % prime for value in found])
    return sorted(scaled)
