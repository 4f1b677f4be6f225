"""Families and tables, as results give them."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, SupportsIndex, overload

from . import _native
from ._display import Typeset, counted, label_latex, label_text

if TYPE_CHECKING:
    from typing_extensions import Self

_SETS_SHOWN = 12


class Family(Typeset, frozenset[frozenset[Any]]):
    """A `frozenset` of `frozenset`s that prints in order.

    `str` gives all of its sets, and `repr` the first few.
    """

    __slots__ = ()

    def __new__(cls, sets: Iterable[Iterable[Hashable]] = ()) -> "Self":
        return super().__new__(cls, map(frozenset, sets))

    @property
    def points(self) -> tuple[Any, ...]:
        """The labels: integers by value, and then others by how they print."""
        return tuple(_native.in_order(list(frozenset[Any]().union(*self))))

    def sorted(self) -> list[list[Any]]:
        """The sets as lists, in the order in which they print: by size, then by their last points."""
        points = self.points
        bits = {label: 1 << point for point, label in enumerate(points)}
        sets = sorted(self, key=lambda members: (len(members), sum(bits[it] for it in members)))
        return [sorted(members, key=bits.__getitem__) for members in sets]

    def __str__(self) -> str:
        return self._spell(label_text, "{%s}", "", len(self))

    def __repr__(self) -> str:
        return self._spell(label_text, "{%s}", f"... {len(self)} sets", _SETS_SHOWN)

    def _latex_(self) -> str:
        rest = rf"\dots\text{{ {len(self)} sets}}"
        return self._spell(label_latex, r"\{%s\}", rest, _SETS_SHOWN)

    def _spell(self, label: Callable[[Hashable], str], braces: str, rest: str, most: int) -> str:
        sets = [braces % ",".join(map(label, members)) for members in self.sorted()[:most]]
        return braces % ",".join(sets + [rest] * (len(self) > most))


@dataclass(frozen=True, repr=False)
class FreshPoint:
    """A point that a counterexample adds. It equals no label of the family."""

    number: int

    def __repr__(self) -> str:
        return f"fresh{self.number}"


class Table(Sequence[Family]):
    """A sequence of families on the points 0, 1, …, each made when it is asked for."""

    __slots__ = ("_rows",)

    def __init__(self, rows: _native.Rows) -> None:
        self._rows = rows

    def __len__(self) -> int:
        return len(self._rows)

    @overload
    def __getitem__(self, place: SupportsIndex) -> Family: ...
    @overload
    def __getitem__(self, place: slice) -> list[Family]: ...
    def __getitem__(self, place: SupportsIndex | slice) -> Family | list[Family]:
        places = range(len(self))
        if isinstance(place, slice):
            return [self[each] for each in places[place]]
        try:
            return from_masks(self._rows.sets(places[place]))
        except IndexError:
            raise IndexError(f"row {place} of a table of {counted(len(self), 'row')}") from None

    def __iter__(self) -> Iterator[Family]:
        return (from_masks(self._rows.sets(place)) for place in range(len(self)))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Table | list):
            return NotImplemented
        return len(self) == len(other) and all(a == b for a, b in zip(self, other, strict=True))

    def __reduce__(self) -> tuple[type["Table"], tuple[_native.Rows]]:
        return Table, (self._rows,)

    def __repr__(self) -> str:
        return f"<Table of {counted(len(self), 'row')}>"


def from_masks(masks: Iterable[int], labels: Sequence[Hashable] = range(12)) -> Family:
    """The family in whose sets bit `i` stands for `labels[i]`."""
    bits = [(1 << point, label) for point, label in enumerate(labels)]
    return Family([label for bit, label in bits if mask & bit] for mask in masks)
