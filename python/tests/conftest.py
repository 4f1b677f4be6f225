"""The tests run on the installed package, each in an empty folder."""

import itertools
import random
import subprocess
import sysconfig
from pathlib import Path

import pytest


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="session")
def script():
    """The installed command."""
    return Path(sysconfig.get_path("scripts"), "fcpipe")


@pytest.fixture
def command(script):
    def run(*arguments, **options):
        return subprocess.run([script, *arguments], capture_output=True, text=True, **options)

    return run


@pytest.fixture(scope="session")
def repository():
    return Path(__file__).parents[2]


@pytest.fixture(scope="session")
def small_families():
    """Random families on 6 points, with many of each verdict."""
    chance = random.Random(0)
    sets = [members for size in (3, 4, 5) for members in itertools.combinations(range(6), size)]
    return [chance.sample(sets, chance.randint(1, 8)) for _ in range(300)]


@pytest.fixture(scope="session")
def hard(repository):
    """A family on 12 points whose search takes minutes."""
    return (repository / "bench/fc12.txt").read_text().splitlines()[1]
