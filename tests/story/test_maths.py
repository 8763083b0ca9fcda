"""Formulas and slides."""

from fractions import Fraction

import pytest

from ssgviz import InputError
from ssgviz.story.maths.claims import worked
from ssgviz.story.maths.notation import parse, plain_text
from ssgviz.story.slide import slide


@pytest.mark.parametrize(
    ("source", "text"),
    [
        (r"\sum_{v \in S} w(v) \le B", "∑_(v∈S)w(v) ≤ B"),
        (r"n^{1/2-\varepsilon}", "n^(1/2−ε)"),
        (r"x_i^2 + \sqrt{a+b}", "xᵢ² + √(a+b)"),
        (r"\frac12 + \frac{12}3", "1/2 + 12/3"),
        (r"\left( \frac{1}{\frac{a}{b}} \right)", "(1/(a/b))"),
        (r"\{ v \mid -v <= 3.5 \}", "{v| − v ≤ 3.5}"),
        ("x_12^10", "x₁₂¹⁰"),
        (r"\text{if } k", "if k"),
        (r"\sqrt[3]{n} + n \log n + \log_2(n)", "³√n + n\u2009log\u2009n + log₂(n)"),
        (r"x' \in \mathbb{R}^n \not= \mathcal{O}(50%)", "x′ ∈ ℝⁿ ≠ 𝒪(50%)"),
        (r"\binom{n}{k} \bar{x}", "(n; k)x\u0304"),
    ],
)
def test_latex_is_read(source, text):
    assert plain_text(parse(source)) == text


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (r"\frac{a}", "ends too early"),
        ("a^{2", "not closed"),
        ("a}", "} out of place"),
        (r"\input{secret}", r"command \\input, which is not known"),
        ("{" * 500, "nested too deeply"),
        ("a" + "^b" * 500, "two superscripts"),
        (r"\def\a{\a\a}\a", r"command \\def, which is not known"),
        (r"\left( a", "no partner"),
    ],
)
def test_a_bad_formula_is_named_with_its_line(source, message):
    with pytest.raises(InputError, match=f"line 2 of the slide: the formula .*{message}"):
        slide("", f"fine\n${source}$")


def test_a_claim_is_worked_out_exactly_and_a_false_one_is_never_returned():
    values = {"k": 2, "w(O)": 28, "a": Fraction(1, 10)}
    assert [*map(plain_text, worked(r"3a, a + 2a < \frac{w(O)}{k+1}", values))] == [
        "3a = 0.3, a + 2a < w(O)/(k+1)",
        "0.1 + 0.2 < 28/3",
    ]
    with pytest.raises(AssertionError, match="fails"):
        worked("a + 2a > 0.3", values)


def test_a_slide_gathers_its_lines_step_by_step():
    story = slide("Title", "# Why\n- costs \\$5\n---\n$$a^2$$\n---\n")
    assert [len(frame.proof) for frame in story.frames] == [2, 3]
    heading, bullet, formula = story.frames[-1].proof
    assert (heading.heading, bullet.words, plain_text(formula.claim)) == (True, ("• costs $5",), "a²")
    assert slide("Only a title", "").frames[0].proof[0].words == ("Only a title",)
    with pytest.raises(InputError, match="no closing"):
        slide("", "costs $5")


def test_a_long_slide_goes_on_to_a_second_screen_and_a_heading_goes_with_it():
    lines = [*(f"line {i}" for i in range(8)), "# More", "last but one", "---", "last"]
    frames = slide("", "\n".join(lines)).frames
    assert [[line.words[0] for line in frame.proof] for frame in frames] == [
        lines[:8],
        ["More", "last but one"],
        ["More", "last but one", "last"],
    ]
