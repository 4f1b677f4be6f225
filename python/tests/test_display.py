"""Results as text and as LaTeX."""

import itertools

import pytest

from fcpipe import Family, check, classify, decide, number


def test_results_print_briefly(hard):
    assert repr(decide("ab")) == "<FC {{a,b}}, weights a:1 b:1>"
    assert repr(decide("123 456 789")).startswith("<nonFC {{1,2,3},{4,5,6},{7,8,9}}, 9 ext")
    assert repr(decide("123", barred="1")).startswith("<V-FC {{1,2,3}} barred {{1}}, weights")
    assert repr(decide(hard, timeout=0)).endswith("}}, out of time>")
    many = Family(itertools.combinations(range(10), 5))
    assert repr(many).endswith(",... 252 sets}") and len(repr(many)) < 200


def test_a_family_prints_as_text_that_reads_back():
    family = Family([["x10", "x2", 10], [9, "a b"], []])
    assert str(family) == "{{},{9,'a b'},{10,x2,x10}}"
    assert decide(str(family)).family == family


def test_latex():
    assert decide("12")._repr_latex_() == r"$\{\{1,2\}\}\text{ is FC: weights 1:1 2:1}$"
    assert number(3, 4)._repr_latex_() == r"$\mathrm{FC}(3, 4) = 3$"
    three = classify(3)
    assert three._repr_latex_() == r"$\text{3 points: 2 minimal FC, 1 maximal nonFC}$"
    assert r"\text{ is nonFC: by the row }" in three.lookup("abc")._repr_latex_()
    assert check(decide("1").certificate)._latex_() == r"\text{accepted: FC }\{\{\text{0}\}\}"


@pytest.mark.parametrize(
    ("label", "latex"),
    [
        ("a_1", r"\text{'a}\_\text{1'}"),
        ("$%}", r"\text{'}\$\%\}\text{'}"),
        ("<b>", r"\text{'}{<}\text{b}{>}\text{'}"),
        ("\\x", r"\text{'}\backslash \backslash \text{x'}"),
    ],
)
def test_labels_stay_text_in_latex(label, latex):
    assert Family([[label]])._repr_latex_() == rf"$\{{\{{{latex}\}}\}}$"
    assert decide([[label]])._repr_latex_().replace(r"\$", "").count("$") == 2
