"""The examples of Saito, Sturmfels and Takayama, "Hypergeometric polynomials and integer
programming", from Python. Run it with `python examples/sst.py` after `pip install .`."""

from pathlib import Path

import weylkit

MATRICES = Path(__file__).parent.parent / "data" / "matrices"
CUBIC = [[3, 2, 1, 0], [0, 1, 2, 3]]
QUARTIC = [[4, 3, 1, 0], [0, 1, 3, 4]]
TRIANGLE = MATRICES / "triangle-with-holes.txt"


def main() -> None:
    print("Example 2.1: a hypergeometric polynomial of the twisted cubic")
    phi = weylkit.phi(CUBIC, [6, 6]).polynomial
    system = weylkit.expand(matrix=CUBIC, alpha=[6, 6]).generators
    print(phi, "\nsolves the system:", not any(operator.apply(phi) for operator in system))

    print("\nExample 2.2 and (2.6): 3x3 tables, by a chain of creation operators")
    print(weylkit.phi("transport:3x3", [2, 2, 1, 1, 3, 1], chain=True))

    print("\nExample 3.1: the creation operators of the twisted cubic")
    print(weylkit.creation(CUBIC))

    print("\nExample 3.2: a b-ideal that is not principal, and Theorem 3.2 for h = (1, 3)")
    print(weylkit.b_ideal(QUARTIC, 4).components)
    print(weylkit.creation(QUARTIC, 4, method="3.2", h=[1, 3]).factors)

    print("\nExample 4.1: the generic indicial ideal")
    print(weylkit.indicial(matrix=TRIANGLE, generic=True).components)

    print("\nExample 4.2: indicial polynomials at special parameters")
    for alpha in [100, 20, 3], [0, 0, 2], [0, 0, 0]:
        print(alpha, weylkit.indicial(matrix=TRIANGLE, alpha=alpha), sep="\n")

    print("\nExample 5.1: the least last entry of a 3x4 table is an indicial root")
    margins = [1, 2, 9, 1, 2, 1, 8]
    optimum = weylkit.ip("transport:3x4", margins)
    print("value", optimum.value, "among", *optimum.indicial_roots)

    print("\nExample 5.2: the visible facets of a normal matrix")
    print(weylkit.indicial(matrix=MATRICES / "filled-triangle.txt", generic=True, method="facets"))


if __name__ == "__main__":
    main()
