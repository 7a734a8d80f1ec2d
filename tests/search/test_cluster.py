"""A real Dask scheduler and worker processes, all on 127.0.0.1 and with no dashboard."""

import json
import os
import signal
import socket
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import pytest
from support.commands import ENDLESS, count_rows, posix_only, result_of, runs_of, started, tt, until

from tt_core.search.executors import cluster

distributed = pytest.importorskip("distributed", reason="needs the extra `cluster`")

# Dask serves health checks over HTTP even without a dashboard, so that address is given too.
LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


@contextmanager
def dask(*args, env=None):
    process = subprocess.Popen(
        [sys.executable, "-m", "dask", *args, *LOOPBACK], env=env, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )
    try:
        yield process
    finally:
        process.kill()
        process.wait()


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    file = tmp_path_factory.mktemp("dask") / "scheduler.json"
    with dask("scheduler", "--port", "0", "--scheduler-file", str(file)):
        until(lambda: file.exists() and file.read_text().endswith("}"))
        address = json.loads(file.read_text())["address"]
        assert address.startswith("tcp://127.0.0.1:")
        with distributed.Client(address, set_as_default=False) as client, worker(client):
            yield client


@contextmanager
def worker(client, env=None):
    before = len(client.nthreads())
    with dask("worker", client.scheduler.address, "--nthreads", "1", "--no-nanny", env=env) as process:
        until(lambda: len(client.nthreads()) > before)
        yield process
    until(lambda: len(client.nthreads()) == before)


def n_executing(client):
    return sum(client.run(lambda dask_worker: dask_worker.state.executing_count).values())


def test_the_rows_are_those_of_a_local_sweep_though_a_worker_is_killed(courses, client):
    sweep = ("sweep", courses, "--seeds", "1-20", "--set", "avoid=1,5", "--moves", 10_000, "--quiet")
    assert tt(*sweep, "--jobs", 1, "--out", "local").exit_code == 0
    with worker(client) as second, started(*sweep, "--scheduler", client.scheduler.address, "--out", "out") as process:
        until(lambda: count_rows("out") >= 5)
        second.kill()
        assert count_rows("out") < 40
        assert process.communicate(timeout=120) == ("", "") and process.returncode == 0
    assert runs_of("out") == runs_of("local")


def test_solve_gives_the_same_timetable_on_a_cluster(courses, client):
    solve = ("solve", courses, "--moves", 2000, "--restarts", 3, "--formats", "csv")
    assert tt(*solve, "--scheduler", client.scheduler.address, "--out", "a").exit_code == 0
    assert tt(*solve, "--jobs", 1, "--out", "b").exit_code == 0
    assert Path("a/timetable.csv").read_bytes() == Path("b/timetable.csv").read_bytes()


@posix_only
@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGTERM])
def test_the_cluster_stops_with_the_command(courses, client, how):
    options = ("--moves", ENDLESS, "--formats", "csv", "--scheduler", client.scheduler.address, "--out", "out")
    with started("solve", courses, *options) as process:
        until(lambda: any(client.run(lambda dask_worker: [k for k in dask_worker.active_keys if "run" in k]).values()))
        process.send_signal(how)
        _, err = process.communicate(timeout=60)
    until(lambda: not n_executing(client), 20)
    if how == signal.SIGINT:
        assert (process.returncode, err, result_of("out")["hard"]) == (130, "", 0)


def test_a_worker_with_another_version_is_refused(courses, client, tmp_path):
    other = tmp_path / "site" / "komawari-0.9.dist-info"
    other.mkdir(parents=True)
    (other / "METADATA").write_text("Metadata-Version: 2.1\nName: komawari\nVersion: 0.9\n")
    with worker(client, env={**os.environ, "PYTHONPATH": str(other.parent)}):
        done = tt("sweep", courses, "--seeds", 1, "--first", "--scheduler", client.scheduler.address, "--out", "out")
    assert done.exit_code == 2 and "has version 0.9+" in done.stderr and count_rows("out") == 0


def test_an_unreachable_scheduler(courses, monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.3)
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))  # and never listens
        address = f"tcp://127.0.0.1:{ours.getsockname()[1]}"
        done = tt("solve", courses, "--scheduler", address)
    assert done.exit_code == 2 and f"no Dask scheduler answers at {address}" in done.stderr


@pytest.mark.parametrize("address", ["", ":8786", "tcp://127.0.0.1"])
def test_half_an_address_is_refused_before_any_connection(courses, monkeypatch, address):
    monkeypatch.setattr(distributed, "Client", lambda *_, **__: pytest.fail("tried to connect"))
    assert "--scheduler takes an address" in tt("solve", courses, "--scheduler", address).stderr


def test_the_missing_extra_is_named(courses, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    assert 'pip install ".[cluster]"' in tt("solve", courses, "--scheduler", "").stderr
