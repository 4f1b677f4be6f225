"""The arguments that several functions share."""

import contextlib
import datetime
import math
import operator
import os
import tempfile
from collections.abc import Hashable, Iterable, Iterator
from typing import Literal, SupportsFloat, SupportsIndex, TypeAlias

from ._errors import InputError

FamilyLike: TypeAlias = str | Iterable[Iterable[Hashable]]
Format: TypeAlias = Literal["auto", "strings", "masks", "rows"]
Path: TypeAlias = str | os.PathLike[str]

_MOST_JOBS = 1024
_FOREVER = 1e10  # In seconds. A `timedelta` holds little more.


def integer(name: str, value: SupportsIndex, least: int = 0, most: int = 2**31) -> int:
    """An integer of Python, Sage or NumPy, as an `int`."""
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise TypeError(f"{name} must be an integer, and is {value!r}")
    if not least <= (number := operator.index(value)) <= most:
        limit = f"at least {least}" if number < least else f"at most {most}"
        raise InputError(f"{name} must be {limit}, and is {number}")
    return number


def threads(jobs: SupportsIndex | None) -> int | None:
    return None if jobs is None else integer("jobs", jobs, 1, _MOST_JOBS)


def duration(timeout: SupportsFloat | None) -> datetime.timedelta | None:
    if timeout is None:
        return None
    if isinstance(timeout, bool) or not hasattr(timeout, "__float__"):
        raise TypeError(f"timeout must be a number of seconds, and is {timeout!r}")
    if math.isnan(seconds := float(timeout)) or seconds < 0:
        raise InputError(f"timeout must be at least 0 seconds, and is {timeout!r}")
    return datetime.timedelta(seconds=min(seconds, _FOREVER))


@contextlib.contextmanager
def store_folder(folder: Path | None) -> Iterator[str]:
    """The folder for a build's store: the user's, or else one that lasts as long as the call."""
    if folder is not None:
        os.makedirs(folder, exist_ok=True)
        yield os.path.abspath(folder)
    else:
        with tempfile.TemporaryDirectory(prefix="fcpipe-") as temporary:
            yield temporary
