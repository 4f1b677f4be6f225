"""The `fcpipe` command that the package installs behaves as the Rust program does."""

import os
import resource
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import fcpipe

TOO_LARGE = "n = 9\nbounds.l_max = [0, 0, 0, 0, 0, 20, 80, 36, 9, 1]"


def test_exit_statuses(command, hard):
    assert command("--version").stdout == f"fcpipe {fcpipe.__version__}\n"
    assert command("decide", "12").returncode == 0
    assert command("check", "-", input="fcpipe-certificate 2\nend 1").returncode == 1
    assert command("decide", "{{1").returncode == 2
    assert command("--no-such-flag").returncode == 2
    assert command("decide", hard, "--timeout", "0").returncode == 3


def test_a_file_name_that_is_not_utf8(command):
    assert command("decide", "12", "--certificate", b"\xff.cert").returncode == 0
    assert os.listdir(b".") == [b"\xff.cert"]


def test_a_closed_output_does_not_leak_into_a_file(command):
    command("decide", "12", "--certificate", "pair.cert", preexec_fn=lambda: os.close(1))
    assert len(fcpipe.check("pair.cert").fc) == 1


def test_ctrl_c_ends_it_at_once_with_no_traceback(script, hard):
    Path("families.txt").write_text("{{1,2}}\n" + hard)
    with subprocess.Popen(
        [script, "decide", "--file", "families.txt"],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as child:
        try:
            assert child.stdout.readline().startswith(b"FC")
            child.send_signal(signal.SIGINT)
            assert (child.wait(300), child.stderr.read()) == (-signal.SIGINT, b"")
        finally:
            child.kill()


def test_running_out_of_memory_is_exit_status_3(command):
    def limit():
        resource.setrlimit(resource.RLIMIT_AS, (100 << 20, 100 << 20))

    Path("pipeline.toml").write_text(TOO_LARGE)
    for ended in command("build", "--max-memory", "30M"), command("build", "-j1", preexec_fn=limit):
        assert ended.returncode == 3
        assert "memory" in ended.stderr.splitlines()[-1]


@pytest.mark.parametrize("as_module", [False, True])
def test_a_clusters_tasks_run_the_command_and_not_the_interpreter(script, as_module):
    stand_ins = {
        "sbatch": 'for job; do :; done; cp "$job" job; SLURM_ARRAY_TASK_ID=0 sh "$job" >&2; echo 1',
        "squeue": "",
        "scancel": "",
        "scontrol": "echo 'MaxArraySize = 1001'",
        "sinfo": "echo 'main* 0/1/0/1'",
    }
    Path("bin").mkdir()
    for name, text in stand_ins.items():
        Path("bin", name).write_text(f"#!/bin/sh\n{text}\n")
        Path("bin", name).chmod(0o755)
    Path("pipeline.toml").write_text("n = 2")
    program = [sys.executable, "-m", "fcpipe"] if as_module else [script]
    environment = os.environ | {"PATH": f"{Path('bin').absolute()}:{os.environ['PATH']}"}
    arguments = ["build", "discover", "--executor", "slurm"]
    subprocess.run(program + arguments, env=environment, check=True, timeout=300)
    assert str(script) in Path("job").read_text()
