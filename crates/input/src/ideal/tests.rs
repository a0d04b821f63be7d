use weyl_context::{Context, Result};

use super::{ReadOptions, read_ideal, read_polynomials};

fn read(text: &str, variables: &str) -> Result<String> {
    let variables =
        (!variables.is_empty()).then(|| variables.split(',').map(String::from).collect());
    let ideal =
        read_ideal(text, &ReadOptions { variables, ..ReadOptions::default() }, &Context::new())?;
    Ok(format!("{:?}", ideal.generators()))
}

#[test]
fn every_spelling_gives_the_same_ideal() {
    let spellings = [
        "x1^2*dx1 - 1/2*x2\n-dx2 + 3",
        "\u{feff}x1**2*dx1\t−\t0.5*x2,\r\n\r\n-dx2 + 3;\r\n",
        "Two generators of an ideal\nx1^2*dx1 - 5.0e-1*x2 # first\n-dx2 + 3.0",
        "generators\n\"x1^2*dx1 - 1/2*x2\"\n\"-dx2 + 3\"\n",
        "x1^2*dx1 -\n  1/2*x2\n-dx2\n+ 3",
        "x1^2*dx1\n    - 1/2*x2\n-dx2 \\\n + 3",
        "x1^2*dx1 ...\n-1/2*x2\n-dx2 + 3",
        "x1^2*dx1\n-1/2*x2,\n-dx2 + 3",
        "x1^2*dx1 - 1/2*x2 = 0\n-dx2 + 3 == 0",
        "P1 = x1^2*dx1\n-1/2*x2\nP2 = -dx2 + 3",
        "ideal(x_1^2*dx_1-(1/2)*x_2,-dx_2+3)",
        "I = ideal (x_1^2*Dx_1\n-(1/2)*x_2,\n-Dx_2+3); -- two",
        "ideal map(W^1,W^{{-3}, {-1}},{{x_1^2*D_1-(1/2)*x_2, -D_2+3}})",
        "matrix {{x_1^2*dx_1-(1/2)*x_2, -dx_2+3}}",
        "i3 : I\n\n             2      1\no3 = ideal (x dx  - -x , - dx  + 3)\n             1  1   2 2      2\n\no3 : Ideal of W\n",
        "        2\nideal (x dx  -\n        1  1\n--------------\n1\n-x , - dx  + 3)\n2 2      2\n",
        "_[1]=x(1)^2*D(1)-1/2*x(2)\n_[2]=-D(2)+3",
        "// result\nJ[1,1]=x1^2*d1-1/2*x2\nJ[1,2]=-d2+3",
        "ideal I = x(1)^2*Dx(1)-1/2*x(2), -Dx(2)+3;",
        "[dx1*(0)+x1^2*dx1-1/2*x2,-dx2+3]$",
        "['x1**2*dx1 - x2/2', '-dx2 + 3']",
        "(x1^2*dx1 - 1/2*x2, -dx2 + 3)",
        "Left Ideal (x1^2*dx1 - 1/2*x2, -dx2 + 3) of Noncommutative Ring in x1, x2",
        "{\"basis\": [\"x1^2*dx1 - 1/2*x2\", \"-dx2 + 3\"], \"certainty\": \"proved\"}",
        "⟨x₁²∂₁ − x₂/2, −∂₂ + 3⟩.",
        "x_1^2 dx_1 - 1/2 x_2; -dx_2 + 3",
        "$I = \\langle x_{1}^{2} \\partial_{x_{1}} - \\frac{1}{2} x_2, -\\left(\\partial_2 - 3\\right) \\rangle$",
    ];
    for text in spellings {
        for variables in ["", "x1,x2"] {
            assert_eq!(
                read(text, variables).as_deref(),
                Ok("[x1^2*dx1 - 1/2*x2, -dx2 + 3]"),
                "{text}"
            );
        }
    }
}

#[test]
fn declarations_settle_what_names_mean() {
    let cases = [
        ("xydx² + x(y+1)", "x,y", "[x*y*dx^2 + x*y + x]"),
        ("_[1]=x2y-1/2y3", "x,y", "[x^2*y - 1/2*y^3]"),
        ("x∂ - D^2", "x", "[x*dx - dx^2]"),
        ("x_1*x1*dx_1", "x_1,x1", "[x_1*x1*dx_1]"),
        ("x1*dx(1)", "x_1", "[x_1*dx_1]"),
        ("x_(1,2)*dx(1)(2)", "", "[x1_2*dx1_2]"),
        ("Delta*Dt + \\alpha", "", "[Delta*dt + alpha]"),
        ("[dx*x, 1]", "", "[x*dx + 1, 1]"),
        ("time\ndtime", "", "[time, dtime]"),
        ("ideal()", "x", "[]"),
    ];
    for (text, variables, expected) in cases {
        assert_eq!(read(text, variables).as_deref(), Ok(expected), "{text}");
    }
    let asir = ReadOptions { commuting: true, ..ReadOptions::default() };
    let ideal = read_ideal("[dx^2*x+(dx+1)*y]", &asir, &Context::new()).unwrap();
    assert_eq!(ideal.generators()[0].to_string(), "x*dx^2 + y*dx + y");
}

#[test]
fn what_could_mean_two_things_is_refused() {
    let refusals = [
        ("# nothing\n", "x", "empty"),
        ("x*dx\n- 1", "", "could continue"),
        ("x*dx\n  -y", "", "could continue"),
        ("ideal(x*d\nx, y)", "", "missing"),
        ("12\\\n34*x", "", "inside a name or a number"),
        ("[dx*x+1]", "", "--commuting"),
        ("_[1]=x2y", "", "Singular"),
        ("x^2 + xy + y^2", "", "product that needs *"),
        ("xdx - 1", "", "product that needs *"),
        ("x_1*x1", "", "may not be the same"),
        ("a1*d1 + b1", "", "variable or a derivation"),
        ("theta_x*x", "", "Euler"),
        ("x*dx y*dy", "", "missing"),
        ("x\tdx", "", "missing"),
        ("dxy", "x,y", "unknown symbol dxy"),
        ("x2", "x", "unknown symbol x2"),
        ("∂²x", "x", "write a derivation"),
        ("sin(x)", "", "missing"),
        ("x^2 = y", "", "one side"),
        ("P = x\nQ = P*dx", "", "both a label"),
        ("2e-3", "", "ambiguous"),
        ("x⁻¹", "", "exponent"),
        ("y'' + y", "", "prime"),
        ("x\u{fffd}", "", "UTF-8"),
        ("ideal(x) + ideal(y)", "", "after the ideal"),
        ("W = QQ[x,dx,WeylAlgebra=>{x=>dx}];\nideal(x)", "", "declares a ring"),
    ];
    for (text, variables, cause) in refusals {
        let message = read(text, variables).expect_err(text).to_string();
        assert!(message.contains(cause), "{text}: {message}");
    }
    assert!(read_polynomials("f = x^2", None, &Context::new()).is_err());
}

#[test]
fn a_message_quotes_the_original_text() {
    let message = read("I = ideal(x,\n  dx + q)", "x").unwrap_err().to_string();
    assert!(message.ends_with("(line 2, column 8)\n      dx + q)\n           ^"), "{message}");
}
