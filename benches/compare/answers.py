"""Comparing sets of polynomials, whatever their order, scaling and spelling."""

import functools
import random
import re
import sys

sys.set_int_max_str_digits(0)

PRIME = 2**61 - 1
TOKEN = re.compile(r"[-+()]|[\w/^]+")


@functools.lru_cache(1 << 16)
def factor_value(factor: str, point: int, prime: int) -> int:
    """A fraction, or a power of a symbol at a fixed point."""
    if factor[0].isdigit():
        numerator, _, denominator = factor.partition("/")
        return int(numerator) * pow(int(denominator or 1), -1, prime) % prime
    name, _, exponent = factor.partition("^")
    return pow(random.Random(f"{name} {point}").randrange(1, prime), int(exponent or 1), prime)


def value(tokens: list[str], point: int, prime: int) -> int:
    """Evaluates sums of products with parentheses, taking the symbols to commute."""
    outer: list[tuple[int, int]] = []
    total, term, started = 0, 1, False
    for token in tokens:
        if token in "+-":
            total, term, started = total + term * started, int(token + "1"), False
        elif token == "(":
            outer.append((total, term))
            total, term, started = 0, 1, False
        elif token == ")":
            inner = total + term
            total, term = outer.pop()
            term *= inner
        else:
            term, started = term * factor_value(token, point, prime) % prime, True
    return (total + term) % prime


def signature(polynomials: list[str], modulus: int) -> list[list[int]]:
    """Equal for equal sets of polynomials up to constant factors, and almost never otherwise."""
    prime = modulus or PRIME
    scaled = []
    for tokens in map(TOKEN.findall, polynomials):
        values = [value(tokens, point, prime) for point in range(3)]
        inverse = pow(next(filter(None, values), 1), -1, prime)
        scaled.append([found * inverse % prime for found in values])
    return sorted(scaled)
