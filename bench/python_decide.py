"""Times the Python package on families.txt, given as one text or as lists. bench.py runs it."""

import json
import sys
import time
from pathlib import Path

text = Path("families.txt").read_text()
families = text if sys.argv[1] == "text" else [json.loads(line) for line in text.splitlines()]

start = time.perf_counter()
import fcpipe  # The command's time includes its start too.

fc = sum(result.is_fc for result in fcpipe.decide_many(families, jobs=2))
print(json.dumps({"fc": fc, "seconds": time.perf_counter() - start}))
