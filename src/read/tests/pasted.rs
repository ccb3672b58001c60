//! Code and printouts that people paste, and the note on how a file was read.

use super::{assert_reads, assert_refuses, read, symbols};

const M: &str = "1/4 3/4; 1 0";

#[test]
fn r_fills_by_columns_unless_it_is_told_otherwise() {
    assert_reads(&[
        ("a.R", "matrix(c(.25, 1, .75, 0), 2)", M),
        ("a.csv", "m = matrix(c(1/4, 3/4,\n 1L, 0), ncol = 2, byrow = T) # one step", M),
        ("a.R", "library(x)\nm <- matrix(nr = 2, by = TRUE, data = c(1 / 4, .75, 1, 0))\nm", M),
        ("a.txt", "> m <- matrix(c(.25, .75,\n+ 1, 0), 2, 2, TRUE)", M),
        ("a.R", "m <- cbind(a = c(.25, 1),\n b = c(.75, 0))", M),
        ("a.R", "m <- rbind(b = c(1, 0), a = c(.25, .75))\ncolnames(m) <- c('a', 'b')", M),
        ("a.R", "s <- c(\"a\", \"b\")\nm <- matrix(c(.25, 1, .75, 0), 2, dimnames = list(s, s))", M),
        ("a.R", "m <- matrix(c(.25, 1, .75, 0), 2)\nrownames(m) <- colnames(m) <- c('a', 'b')", M),
        (
            "a.txt",
            "> m <- t(matrix(c(.25, .75,\n+ 1, 0), 2))\n> m\n     [,1] [,2]\n[1,] 0.25 0.75\n[2,] 1.00 0.00",
            M,
        ),
    ]);
    assert_eq!(symbols(&read("a.R", "x <- matrix(c(1), 1); y <- rbind(c(2))").unwrap()), ["x", "y"]);
    assert_refuses(&[
        ("a.R", "m <- t(matrix(c(\n1, 2,\n3, 4\n), 2))", "unsupported: R code"),
        ("a.R", "m <- matrix(c(\n1, 2,\n3, 4\n), 2) / 10", "unsupported: \"/ 10\" is not computed"),
        ("a.R", "m <- matrix(c(1, 2, 3, 4), 2)\nm <- t(m)", "unsupported: line 2"),
        ("a.R", "m <- matrix(c(1, 2, 3, 4), 2)\nm[1, 1] <- 0", "unsupported: line 2"),
        ("a.R", "m <- matrix(c(1, 2, 3, 4), 2, byrow = flag)", "unsupported: not computed"),
        ("a.R", "m <- matrix(c(1, 2), 2, 2)", "ragged: 2 values do not fill 2 rows of 2"),
        ("a.R", "m <- matrix(1:4, 2)", "unsupported: not computed"),
        ("a.R", "m <- rbind(c(1, 2), c(3))", "ragged: this row has 1 value"),
        ("a.R", "m <- matrix(c(1, 2,\n3, O), 2)", "bad_number: line 2"),
        ("a.txt", "t(array(c(\n1, 2,\n3, 4\n), c(2, 2)))", "ambiguous: is code"),
    ]);
}

#[test]
fn latex_is_read_unless_something_stands_beside_the_matrix() {
    assert_reads(&[
        ("a.tex", r"$P = \begin{bmatrix} \frac{1}{4} & \tfrac34 \\[2pt] 1 & 0 \\ \end{bmatrix}.$", M),
        (
            "a.txt",
            "The chain is\n\\[\n\\mathbf{P} =\n\\left(\\begin{array}{cc}\n25\\% & 0.75 \\\\ % 1\n\\hline 1 & 0\n\\end{array}\\right)\n\\]",
            M,
        ),
    ]);
    let matrix = r"\begin{pmatrix} 1 & 3 \\ 4 & 0 \end{pmatrix}";
    for text in
        [r"\frac{1}{4}@", "P = 0.25\n@", "\\frac14\n@", "@^T", "@\n^{-1}", "@@", "@ / 4", "c @", "@ x"]
    {
        assert_refuses(&[("a.tex", text.replace('@', matrix), "unsupported: expressions are not computed")]);
    }
    assert_refuses(&[
        ("a.tex", r"\begin{pmatrix} 1\frac12 \end{pmatrix}", "bad_number: not a number"),
        ("a.tex", r"\begin{pmatrix} 1 & \cdots \\ 1 & 0 \end{pmatrix}", "elided: left entries out"),
        ("a.tex", "\\begin{tabular}{cc}\n1 & 0 \\\\\n0 & 1\n\\end{tabular}", "ambiguous: a LaTeX table"),
    ]);
}

#[test]
fn mathematica_sympy_and_python_prompts_are_read() {
    assert_reads(&[
        ("a.txt", "In[1]:= m = {{2.5*^-1, 3/4},\n {1., 0}} // MatrixForm", M),
        ("a.txt", "Out[12]= {{1/4, 3/4}, {1, 0}}", M),
        ("a.py", "import sympy as sp\nP = sp.Matrix([[sp.Rational(1, 4), S(3)/S(4)], [S.One, S('0')]])", M),
        ("a.txt", "In [3]: P = np.array([[0.25, 0.75],\n   ...:               [1, 0]])", M),
        ("a.txt", ">>> P = [\n...     [1 / 4, 3 / 4],\n...\n...     [1, 0],\n... ]", M),
        ("a.txt", "sage: P = matrix(QQ, [[1/4, 3/4],\n....: [1, 0]])", M),
    ]);
    assert_refuses(&[
        ("a.txt", "{{1, 3}, {4, 0}}/4", "unsupported: not computed"),
        ("a.txt", "{{1 3}, {4 0}}", "malformed: expected a comma"),
        ("a.txt", ">>> P = np.array([[1, 3], [4, 0]])\n>>> P /= 4", "malformed: nothing computed"),
        ("a.txt", "np.transpose(\n[[1, 3], [4, 0]])", "ambiguous: is code"),
        ("a.txt", ">>> P\narray([[1, 0],\n       ...,\n       [0, 1]])", "elided: line 3"),
        ("a.txt", "⎡1  3⎤T\n⎣4  0⎦", "malformed: nothing computed"),
        ("a.txt", "⎡ 2   ⎤\n⎢3   1⎥\n⎢     ⎥\n⎣1   1⎦", "malformed: not plain numbers"),
    ]);
}

#[test]
fn a_wrapped_block_is_joined_or_refused_but_never_a_note() {
    assert_reads(&[("a.txt", "     a  \\\na  .25\nb    1\n\n     b\na  .75\nb    0", M)]);
    assert_refuses(&[
        ("a.txt", "  a b\na 1 0\nb 0 1\n  c\na 5\nb 6", "not_square: 2 rows and 3 columns"),
        ("a.txt", "  a b\na 1 0\nb 0 1\n  c\nb 5\na 6", "ambiguous: labelled numbers"),
        ("a.txt", "  a b \\\na 1 0\nb 0 1", "elided: goes on in another block"),
        ("a.txt", "  a\na 1\nb 0\n  b\na 1\nb 1/0", "bad_number: line 6"),
    ]);
}

#[test]
fn a_form_that_is_not_read_is_named() {
    for (text, name) in [
        (
            ", , 1\n\n [,1] [,2]\n[1,] 1 3\n[2,] 2 4\n\n, , 2\n\n [,1] [,2]\n[1,] 5 7\n[2,] 6 8",
            "R's printout of an array",
        ),
        (
            "$a\n [,1] [,2]\n[1,] 1 0\n[2,] 0 1\n\n$b\n [,1] [,2]\n[1,] 1 0\n[2,] 0 1",
            "R's printout of a list",
        ),
        ("2 x 2 sparse Matrix of class \"dgCMatrix\"\n\n[1,] 1 .\n[2,] . 1", "writeMM"),
        ("df = pd.DataFrame([[1, 0], [0, 1]], columns=['a', 'b'])", "pandas code"),
    ] {
        assert!(read("a.txt", text).unwrap_err().to_string().contains(name), "{text}");
    }
}

#[test]
fn only_a_guess_gets_a_note() {
    let notes = |text| read("a.csv", text).unwrap().notes().map(|note| note.to_string()).collect::<Vec<_>>();
    assert!(notes("1,0\n0,1").is_empty() && notes("# no numbers here\n[[1, 0], [0, 1]]").is_empty());
    assert_eq!(
        notes("Weather\nby day\n\n,a,b\na,1,0\n# 0,0\nb,0,1\nRounded to 2 places"),
        [
            "a.csv: read as table, 2×2, separated by commas, labels above and beside, lines 1-2, 6, 8 passed over"
        ]
    );
}
