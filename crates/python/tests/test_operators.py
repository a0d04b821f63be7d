"""Rings and operators."""

import copy
import pickle
from fractions import Fraction

import numpy as np
import pytest
import sympy

import weylkit
from weylkit import Ideal, InputError, LimitError, Operator, Ring

RING = Ring("x y", "s")
x, y, dx, dy, s = RING.generators


def test_arithmetic_follows_the_weyl_relation():
    assert dx * x - x * dx == 1
    assert dx * y == y * dx and dx * s == s * dx
    assert (x * dx) ** 2 == x**2 * dx**2 + x * dx
    assert 1 - x / 2 == RING("1 - x/2") == -(Fraction(1, 2) * x) + np.int64(1)
    assert (x + dx) ** 40 == (x + dx) ** 20 * (x + dx) ** 20
    assert (dx**2).apply(x**3 * y) == 6 * x * y
    assert not x - x and (x - x).degree is None


def test_characteristic_p():
    ring = Ring("x", modulus=5)
    assert ring("dx^5 * x") == ring("x * dx^5")
    assert ring(Fraction(1, 2)) == ring(3)


def test_operators_are_immutable_hashable_and_picklable():
    with pytest.raises(AttributeError):
        x._handle = y._handle
    assert {x * dx + 1: "found"}[dx * x] == "found"
    assert hash(RING(Fraction(1, 2))) == hash(Fraction(1, 2))
    graded = (dx * x).initial_form([0, 0, 1, 0, 0])
    for operator in [x * 10**5000 / 7 + dy, graded, Ring("t", modulus=7)("3*dt")]:
        assert pickle.loads(pickle.dumps(operator)) == operator == copy.deepcopy(operator)
    assert pickle.loads(pickle.dumps(Ideal(RING))).ring == RING


def test_mistakes_raise_exceptions():
    with pytest.raises(InputError, match="different rings"):
        x + Operator("t")
    with pytest.raises(InputError, match=r"unknown symbol q.*column 5"):
        RING("x + q")
    with pytest.raises(InputError, match="exponent"):
        x**-1
    with pytest.raises(LimitError, match="exponent"):
        x ** (10**30)
    with pytest.raises(InputError, match="prime"):
        Ring("x", modulus=15)
    with pytest.raises(TypeError):
        x * 0.5
    with pytest.raises(ZeroDivisionError):
        x / 0


def test_sympy_goes_in_normally_ordered_and_comes_out_where_it_commutes():
    a, da, b = sympy.symbols("x dx y")
    assert RING(da * a - b / 2 + 0.25) == x * dx - y / 2 + Fraction(1, 4)
    p, q = sympy.symbols("x dx", commutative=False)
    assert RING(q * p) == x * dx + 1
    assert (x**2 / 3 - dy).to_sympy() == a**2 / 3 - sympy.Symbol("dy")
    with pytest.raises(InputError, match="do not commute"):
        (x * dx).to_sympy()
    with pytest.raises(InputError, match="rational"):
        Operator(sympy.pi * a)
    assert weylkit.to_sympy([Fraction(1, 2), [y]]) == [sympy.Rational(1, 2), [b]]


def test_notebooks_show_latex():
    assert (x**2 * dx / 2)._repr_latex_() == r"$\displaystyle \frac{1}{2} x^{2} \partial_{x}$"
