use super::read_rows;

#[test]
fn every_spelling_gives_the_same_matrix() {
    let spellings = [
        "3 2 1 0; 0 -1 2 3",
        "3,2,1,0;0,−1,2,3",
        "```text\n3 2 1 0\n0 -1 2 3\n```\n",
        "3 2 1 0;\n0 -1 2 3;\n",
        "[[3,2,1,0],[0,-1,2,3]]",
        "{{3, 2, 1, 0}, {0, -1, 2, 3}}",
        "((3, 2, 1, 0), (0, -1, 2, 3))",
        "2 4\n3 2 1 0\n0 -1 2 3\n",
        "\u{feff}3,2,1,0\r\n0,-1,2,3\r\n\r\n",
        "3 2 1 0\r0 -1 2 3\r",
        "# twisted cubic\n\n3\t2\t1\t0\n0\t-1\t2\t3",
        "3;2;1;0\n0;-1;2;3\n",
        "sep=;\n3,0;2,0;1,0;0,0\n0,0;-1,0;2,0;3,0\n",
        "Table 1\na,b,c,d\n3,2,1,0\n,,,\n0,-1,2,3\n",
        ",,,,\n,3,2,1,0,\n,0,-1,2,3,\n",
        "\"3\",\"2\",\"1\",\"0\"\n\"0\",\"-1\",\"2\",\"3\"\n",
        ",0,1,2,3\n0,3,2,1,0\n1,0,-1,2,3\n",
        "\"\",\"V1\",\"V2\",\"V3\",\"V4\"\n\"1\",3,2,1,0\n\"2\",0,-1,2,3\n",
        "name,a,b,c,d\ns1,3,2,1,0\ns2,0,-1,2,3\n",
        "   a  b  c  d\n0  3  2  1  0\n1  0 -1  2  3\n",
        "     [,1] [,2] [,3] [,4]\n[1,]    3    2    1    0\n[2,]    0   -1    2    3\n",
        "[[ 3.  2.  1.  0.]\n [ 0. -1.\n   2.  3.]]",
        "array([[3, 2, 1, 0],\n       [0, -1, 2, 3]], dtype=int32)",
        "3.000e+00 2.000e+00 1.000e+00 0.000e+00\n0.000e+00 -1.000e+00 2.000e+00 3.000e+00\n",
        "[ 3  2  1  0]\n[ 0 -1  2  3]\n",
        "A = matrix(ZZ, 2, 4, [3,2,1,0,0,-1,2,3])",
        "Matrix([\n[3, 2, 1, 0],\n[0, -1, 2, 3]])",
        "A = [3 2 1 0; 0 -1 ...\n 2 3]; % the cubic",
        "A =\n\n     3     2     1     0\n     0    -1     2     3\n",
        "2×4 Matrix{Int64}:\n 3   2  1  0\n 0  -1  2  3\n",
        "A = matrix {{3,2,1,0},{0,-1,2,3}}",
        "o1 = | 3 2  1 0 |\n     | 0 -1 2 3 |\n\n              2       4\no1 : Matrix ZZ  <-- ZZ\n",
        "intmat A[2][4] = 3,2,1,0,\n 0,-1,2,3;",
        "3,2,1,0,\n0,-1,2,3 \n",
        "| a | b | c | d |\n|---|---|---|---|\n| 3 | 2 | 1 | 0 |\n| 0 | -1 | 2 | 3 |\n",
        "$A = \\begin{pmatrix} 3 & 2 & 1 & 0 \\\\\n 0 & -1 & 2 & 3 \\end{pmatrix}$",
        "\\left(\\begin{array}{cccc}3&2&1&0\\\\0&-1&2&3\\\\\\end{array}\\right)",
        "⎡3  2   1  0⎤\n⎢           ⎥\n⎣0  -1  2  3⎦",
    ];
    for text in spellings {
        assert_eq!(read_rows(text, false), Ok(vec![vec![3, 2, 1, 0], vec![0, -1, 2, 3]]), "{text}");
    }
}

#[test]
fn thin_matrices_keep_their_shape() {
    assert_eq!(read_rows("1; 2", false), Ok(vec![vec![1], vec![2]]));
    assert_eq!(read_rows("[1, 2]", false), Ok(vec![vec![1, 2]]));
    assert_eq!(read_rows("1 2; 3 4", false), Ok(vec![vec![1, 2], vec![3, 4]]));
    assert_eq!(read_rows("1 1\n3 4", false), Ok(vec![vec![1, 1], vec![3, 4]]));
    assert_eq!(read_rows("1 2\n3 4", true), Ok(vec![vec![3, 4]]));
}

#[test]
fn nothing_is_dropped_or_guessed() {
    let refusals = [
        ("", "no row"),
        ("[]", "no row"),
        ("1 1 1; 0 1", "row 2"),
        ("1 1; 0 1/2", "not an integer"),
        ("l 2 1 0\n0 1 2 3", "`l` is not an integer"),
        ("3 2 1 O\n0 1 2 3", "`O` is not an integer"),
        ("x 1 2\ny 3 4", "is not an integer"),
        ("NaN NaN\n1 1", "not an integer"),
        ("1,#N/A\n1,#N/A", "not an integer"),
        ("a,b,c\n1,2,\n4,5,", "missing"),
        ("1,,3\n4,,6", "missing"),
        ("1\t\t3\n4\t\t6", "missing"),
        (",2,1\n0,1,2", "missing"),
        ("1 2\n3 4", "ambiguous"),
        ("3;2;1\n", "ambiguous"),
        ("1.000;2\n3;4", "ambiguous"),
        ("1,000,2\n1,000,3", "ambiguous"),
        ("3 4\n1 1 1 1\n0 1 2 3", "3 rows of 4"),
        ("[1 2; 3 4]'", "found `'`"),
        ("np.array([[1,2],[3,4]]).T", "found `.T`"),
        ("[[1 2 ... 9]\n ...\n [1 2 ... 9]]", "found `...`"),
        ("[[1,2],[3,4]", "never closed"),
        ("2\\begin{pmatrix}1&2\\end{pmatrix}", "beside"),
        ("\\begin{pmatrix}1&2\\end{pmatrix}^T", "beside"),
        ("Columns 1 through 2\n1 1\nColumns 3 through 4\n1 1", "not an integer"),
        ("1 \u{fffd}2", "UTF-8"),
    ];
    for (text, cause) in refusals {
        let message = read_rows(text, false).expect_err(text).to_string();
        assert!(message.contains(cause), "{text}: {message}");
    }
}
