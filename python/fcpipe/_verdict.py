"""What all answers about one family share: a verdict that cannot be read unless there is one."""

from typing import ClassVar

from ._display import Typeset, latex_text
from ._errors import UndecidedError
from ._family import Family


class Verdict(Typeset):
    """Whether a family has a property, or why that is not known."""

    __slots__ = ()

    _PROPERTY: ClassVar[str] = "FC"

    @property
    def family(self) -> Family:
        """The family, as it was read."""
        raise NotImplementedError

    @property
    def decided(self) -> bool:
        """Whether there is a verdict."""
        return isinstance(self._outcome, bool)

    @property
    def verdict(self) -> str:
        """The word that the command prints, such as "FC", "nonFC" or "undecided"."""
        if not self.decided:
            return "undecided"
        return self._PROPERTY if self._outcome else "non" + self._PROPERTY

    @property
    def reason(self) -> str | None:
        """Why there is no verdict, or `None` if there is one."""
        outcome = self._outcome
        return outcome if isinstance(outcome, str) else None

    @property
    def _outcome(self) -> bool | str:
        """The verdict, or the reason why there is none."""
        raise NotImplementedError

    def _holds(self) -> bool:
        outcome = self._outcome
        if isinstance(outcome, str):
            raise UndecidedError(f"{self.family!r} is undecided: {outcome}; test `.decided` first")
        return outcome

    def _subject(self, latex: bool) -> str:
        return self.family._latex_() if latex else repr(self.family)

    def _evidence(self) -> str:
        raise NotImplementedError

    def __repr__(self) -> str:
        return f"<{self.verdict} {self._subject(False)}, {self.reason or self._evidence()}>"

    def _latex_(self) -> str:
        words = f" is {self.verdict}: {self.reason or self._evidence()}"
        return self._subject(True) + latex_text(words)


class FcVerdict(Verdict):
    """A verdict on plain FC."""

    __slots__ = ()

    @property
    def is_fc(self) -> bool:
        """Whether the family is FC. With no verdict it raises `UndecidedError`, as `bool` does."""
        return self._holds()

    def __bool__(self) -> bool:
        return self._holds()
