"""What a type checker must see. mypy reads this file, and an `ignore` that is not needed fails."""

from typing import Any

from typing_extensions import assert_type

import fcpipe

assert_type(fcpipe.decide([{1, 2}, {"a", "b"}]).weights, dict[Any, int] | None)
assert_type(fcpipe.decide_many(["12", [[1, 2]]]), list[fcpipe.Decision])
assert_type(fcpipe.decide("123", barred="singletons").is_vfc, bool)
assert_type(fcpipe.classify(4).minimal_fc[0], fcpipe.Family)
assert_type(fcpipe.number(3, 4).value, int | None)

_ = fcpipe.decide("123", barred="singletons").is_fc  # type: ignore[attr-defined]
fcpipe.decide([1, 2, 3])  # type: ignore[list-item]
