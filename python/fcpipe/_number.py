"""FC(k, n): the least m such that any m distinct k-sets on n points are FC."""

import math
from dataclasses import dataclass
from typing import Literal, SupportsFloat, SupportsIndex

from . import _native
from ._arguments import Path, duration, integer, store_folder, threads
from ._display import Typeset
from ._errors import UndecidedError
from ._family import Family, from_masks


@dataclass(frozen=True, repr=False)
class Number(Typeset):
    """Bounds on FC(k, n) that the checker has accepted."""

    k: int
    n: int
    at_least: int
    at_most: int | None
    """`None` if no upper bound is proved."""
    largest_nonfc: Family
    """A nonFC family with one k-set fewer than `at_least`."""
    certificate: str | None
    """The proof, if it was asked for."""

    @property
    def decided(self) -> bool:
        """Whether the bounds meet, or show that there is no such number."""
        return self.at_least == self.at_most or self.at_least > math.comb(self.n, self.k)

    @property
    def value(self) -> int | None:
        """FC(k, n), or `None` if even all k-sets together are nonFC.

        It raises `UndecidedError` if there are only bounds.
        """
        if not self.decided:
            raise UndecidedError(f"only {self} is proved; test `.decided` first")
        return self.at_most

    def __bool__(self) -> bool:
        return self.value is not None

    def __str__(self) -> str:
        return self._spell("FC", "<=", ">=", " does not exist")

    def __repr__(self) -> str:
        return f"<{self}>"

    def _latex_(self) -> str:
        return self._spell(r"\mathrm{FC}", r"\le", r"\ge", r"\text{ does not exist}")

    def _spell(self, name: str, at_most: str, at_least: str, absent: str) -> str:
        name += f"({self.k}, {self.n})"
        if self.decided:
            return name + (absent if self.value is None else f" = {self.value}")
        if self.at_most is None:
            return f"{name} {at_least} {self.at_least}"
        return f"{self.at_least} {at_most} {name} {at_most} {self.at_most}"


def from_bounds(found: "_native.Bounds") -> Number:
    largest = from_masks(found["largest_nonfc"])
    bounds = found["at_least"], found["at_most"]
    return Number(found["k"], found["n"], *bounds, largest, found["certificate"])


def number(
    k: SupportsIndex,
    n: SupportsIndex,
    *,
    timeout: SupportsFloat | None = None,
    method: Literal["auto", "classify", "count"] = "auto",
    folder: Path | None = None,
    certificate: bool = False,
    jobs: SupportsIndex | None = None,
) -> Number:
    """Computes FC(k, n) for up to 12 points, as `fcpipe number` does.

    Args:
        timeout: The seconds after which it stops, and gives the best bounds that are proved.
        method: "classify" all families of k-sets, "count", or whichever is quicker.
        folder: Where to keep the work, in the store `artifacts`, so that a later call resumes.
        certificate: Whether the result is to have its proof as text.
        jobs: The number of threads, by default one for each core.
    """
    question, limits = (integer("k", k), integer("n", n)), (duration(timeout), threads(jobs))
    with store_folder(folder) as path:
        return from_bounds(_native.number(question, method, path, bool(certificate), *limits))
