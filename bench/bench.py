"""Measures fcpipe against its targets and against the SCIP baseline. Start it with bench/run."""

import argparse
import json
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
FCPIPE = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")).resolve() / "release/fcpipe"


@dataclass(frozen=True)
class Cost:
    seconds: float
    cpu_seconds: float
    megabytes: float
    output: str


def measure(command: list[str | Path], folder: Path, stdin: Path = Path(os.devnull)) -> Cost:
    """Run a command that must succeed."""
    with stdin.open() as source, tempfile.TemporaryFile("w+") as log:
        start = time.perf_counter()
        child = subprocess.Popen(
            command, cwd=folder, stdin=source, stdout=subprocess.PIPE, stderr=log, text=True
        )
        output = child.stdout.read() if child.stdout else ""
        _, status, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - start
        child.returncode = os.waitstatus_to_exitcode(status)
        if child.returncode != 0:
            log.seek(0)
            sys.exit(f"{command} failed:\n{output}{log.read()}")
    unit = 1 if sys.platform == "darwin" else 1024
    return Cost(seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss * unit / 1e6, output)


def median(runs: int, run: Callable[[], Cost]) -> Cost:
    costs = [run() for _ in range(runs)]
    middle = statistics.median_low(cost.seconds for cost in costs)
    return next(cost for cost in costs if cost.seconds == middle)


def report(what: str, value: float, unit: str, most: float | None = None) -> None:
    verdict = "" if most is None else f"target {most:g}: {'met' if value <= most else 'MISSED'}"
    print(f"{what:<46}{value:>10.3f} {unit:<3} {verdict}", flush=True)


def cold_build(folder: Path, jobs: int) -> Cost:
    shutil.rmtree(folder / "artifacts", ignore_errors=True)
    return measure([FCPIPE, "build", "--json", "--jobs", str(jobs)], folder)


def six_points(folder: Path) -> None:
    measure([FCPIPE, "init", "--paper"], folder)
    report("6 points, cold, 1 thread", median(7, lambda: cold_build(folder, 1)).seconds, "s")
    cold = median(7, lambda: cold_build(folder, 2))
    report("6 points, cold, 2 threads", cold.seconds, "s", 1)
    report("6 points, memory", cold.megabytes, "MB", 100)
    unchanged = median(21, lambda: measure([FCPIPE, "build"], folder))
    report("6 points, unchanged", 1000 * unchanged.seconds, "ms", 50)
    lookup = median(21, lambda: measure([FCPIPE, "lookup", "456 134 1256 1234"], folder))
    report("6 points, lookup", 1000 * lookup.seconds, "ms", 10)


def seven_points(folder: Path) -> None:
    shutil.copy(ROOT / "pipelines/fc7.toml", folder / "pipeline.toml")
    cold = cold_build(folder, 2)
    stored = sum(path.stat().st_size for path in folder.rglob("*") if path.is_file())
    report("7 points, cold, 2 threads", cold.seconds, "s", 300)
    report("7 points, CPU time", cold.cpu_seconds, "s")
    report("7 points, memory", cold.megabytes, "MB", 2000)
    report("7 points, artifacts", stored / 1e6, "MB", 1000)
    unchanged = median(5, lambda: measure([FCPIPE, "build"], folder))
    report("7 points, unchanged", unchanged.seconds, "s", 1)
    families = measure([FCPIPE, "cat", "minimal-fc"], folder).output.splitlines()[::30000]
    families += measure([FCPIPE, "cat", "maximal-nonfc"], folder).output.splitlines()[::30000]
    lookups = [measure([FCPIPE, "lookup", family], folder).seconds for family in families]
    report(f"7 points, slowest lookup of {len(lookups)}", max(lookups), "s", 1)
    print(cold.output)


def numbers(folder: Path, cases: list[tuple[int, int, float | None]]) -> None:
    for k, n, most in cases:
        cost = measure([FCPIPE, "number", str(k), str(n), "--json", "--jobs", "2"], folder)
        report(f"FC({k}, {n}) = {json.loads(cost.output)['value']}", cost.seconds, "s", most)


def threads(folder: Path) -> None:
    """A slice of 7 points, large enough to show what a second thread gains."""
    (folder / "pipeline.toml").write_text("n = 7\nbounds.l_max = [0, 0, 0, 3, 9, 1, 0, 0]\n")
    for jobs in (1, 2):
        report(f"a slice of 7 points, --jobs {jobs}", cold_build(folder, jobs).seconds, "s")


def families(path: Path, baseline: bool) -> None:
    """The search, the checker, the paper's ssn and perhaps SCIP, on the same families."""
    bench: list[str | Path] = ["cargo", "bench", "--locked", "--bench", "families", "--", path]
    ours = json.loads(measure(bench, ROOT).output)
    print(f"{path.name}: {ours['families']} families, {ours['nodes']:.0f} nodes each")
    report("  search, with certificate", 1000 * ours["search"], "ms")
    report("  check", 1000 * ours["check"], "ms")
    report(
        f"  ssn, given weights ({ours['ssn_unfinished']} cut off at 1 s)", 1000 * ours["ssn"], "ms"
    )
    if not baseline:
        return
    with tempfile.NamedTemporaryFile("w") as plain:
        plain.writelines(line for line in path.open() if not line.startswith("#"))
        plain.flush()
        scip = measure([sys.executable, ROOT / "bench/scip_decide.py"], ROOT, Path(plain.name))
    if sum(line.startswith("FC") for line in scip.output.splitlines()) != ours["fc"]:
        sys.exit(f"SCIP and fcpipe disagree on {path}")
    each = scip.seconds / ours["families"]
    report("  SCIP baseline", 1000 * each, "ms")
    alone, checked = each / ours["search"], each / (ours["search"] + ours["check"])
    target = f"target 5000: {'met' if alone >= 5000 else 'MISSED'}"
    print(f"  {alone:.0f} times the baseline ({target}); {checked:.0f} times with the check")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--families",
        type=Path,
        default=ROOT / "bench/fc7.txt",
        help="the families that SCIP is timed on too, one a line as {{0,1,2},{0,1,3}}",
    )
    parser.add_argument("--full", action="store_true", help="add 7 points and the slow FC(k, n)")
    args = parser.parse_args()

    quick: list[tuple[int, int, float | None]] = [(3, n, 2) for n in range(4, 8)]
    quick += [(4, 5, 2), (4, 6, 2), (4, 7, 2), (5, 7, 2)]
    parts: list[Callable[[Path], None]] = [six_points, lambda at: numbers(at, quick), threads]
    if args.full:
        slow = [(3, 8, None), (3, 9, None), (6, 8, None), (4, 8, 900.0)]
        parts += [seven_points, lambda at: numbers(at, slow)]
    for part in parts:
        with tempfile.TemporaryDirectory() as folder:
            part(Path(folder))
    families(ROOT / "pipelines/fc6/fc.txt", baseline=False)
    families(args.families.resolve(), baseline=True)
    families(ROOT / "bench/fc8.txt", baseline=False)
    families(ROOT / "bench/fc9.txt", baseline=False)


if __name__ == "__main__":
    main()
