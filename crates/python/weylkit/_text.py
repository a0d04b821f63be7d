"""Python's numbers and SymPy's expressions as the text that weylkit reads."""

from __future__ import annotations

import numbers
from decimal import Decimal
from typing import Any

from ._errors import InputError

# A float with more digits is a rounded number, such as 1/3, whose exact value cannot be known.
_FLOAT_DIGITS = 12


def is_sympy(value: object) -> bool:
    return any(base.__module__.partition(".")[0] == "sympy" for base in type(value).__mro__)


def number_text(value: Any) -> str | None:
    """The exact text of a number; None for anything else."""
    if isinstance(value, numbers.Integral):
        # Unlike str, Decimal takes integers of any length.
        return str(Decimal(int(value)))
    if isinstance(value, numbers.Rational):
        # Sage's rationals have methods where Python's have properties.
        top, bottom = (p() if callable(p) else p for p in (value.numerator, value.denominator))
        return f"{number_text(int(top))}/{number_text(int(bottom))}"
    if isinstance(value, Decimal):
        return f"{value:f}"
    if isinstance(value, numbers.Real):
        decimal = Decimal(repr(float(value))).normalize()
        whole = float(value).is_integer() and abs(float(value)) <= 2**53
        if not decimal.is_finite() or (
            len(decimal.as_tuple().digits) > _FLOAT_DIGITS and not whole
        ):
            raise InputError(f"the float {value} is not exact; use a Fraction or a string")
        return f"{decimal:f}"
    return None


def sympy_text(expression: Any) -> str:
    """A SymPy expression. Symbols that commute there form normally ordered terms here."""
    import sympy

    if isinstance(expression, sympy.Poly):
        expression = expression.as_expr()
    if isinstance(expression, sympy.Eq):
        expression = expression.lhs - expression.rhs
    exact = {f: sympy.Rational(number_text(float(f))) for f in expression.atoms(sympy.Float)}
    expression = expression.xreplace(exact)
    if expression.atoms(sympy.NumberSymbol, sympy.Function) or expression.has(sympy.I):
        raise InputError(f"{expression} is not a polynomial with rational coefficients")
    if not expression.is_commutative or not any(map(_is_derivation, expression.free_symbols)):
        return str(expression)
    terms = sympy.Add.make_args(sympy.expand(expression))
    products = (sorted(sympy.Mul.make_args(term), key=_is_derivation) for term in terms)
    return " + ".join("*".join(f"({factor})" for factor in factors) for factors in products)


def _is_derivation(factor: Any) -> bool:
    return any(symbol.name.startswith(("d", "D", "∂")) for symbol in factor.free_symbols)
