"""Sage's own objects, from passagemath."""

import passagemath_categories  # noqa: F401 - Sage's modules must be loaded in the order that it sets.
from sage.rings.integer import Integer
from sage.sets.set import Set

from fcpipe import Family, classify, decide, decide_many, number


def sage_family(sets):
    return Set([Set([Integer(point) for point in members]) for members in sets])


def test_sets_of_sets_of_integers():
    triples = [[1, 2, 10], [1, 2, 4], [1, 10, 4]]
    result = decide(sage_family(triples))
    assert result.family == Family(triples)
    assert list(result.weights.items()) == [(1, 1), (2, 1), (4, 1), (10, 1)]
    assert all(type(label) is Integer for label in result.weights)
    assert Set(map(Set, result.family)) == sage_family(triples)


def test_many_agree_with_plain_lists(small_families):
    expected = [result.certificate for result in decide_many(small_families)]
    assert [it.certificate for it in decide_many(map(sage_family, small_families))] == expected


def test_sets_as_labels_and_as_barred_sets():
    edges = [Set([1, 2]), Set([2, 3])]
    assert decide(Set([Set(edges)])).weights == dict.fromkeys(edges, 1)
    assert decide("123", barred=sage_family([[1]])).is_vfc


def test_integers_as_arguments():
    assert number(Integer(3), Integer(5), timeout=Integer(600), jobs=Integer(1)).value == 3
    four = classify(Integer(4), l_max=[Integer(count) for count in (0, 4, 6, 4, 1)])
    assert four.minimal_fc[Integer(0)] == four.minimal_fc[0]
    assert not four.lookup(sage_family([[1, 2, 3]]))
