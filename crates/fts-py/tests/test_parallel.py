"""Threads, forks, Dask and Ctrl-C."""

import multiprocessing
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import fracts
import numpy as np
import pytest
from distributed import Client, LocalCluster
from fracts import simulate

PARTS = [range(0, 7), range(7, 8), range(8, 20)]


def test_a_study_split_over_dask_workers_is_the_same_to_the_bit():
    x = simulate.fcvar(200, seed=1)

    def bootstrap(part):
        return fracts.bootstrap_rank(x, 1, lags=0, equal_db=True, replications=part, seed=5)

    def paths(part):
        return np.vstack([simulate.fgn(50, 0.7, part, seed=5), simulate.fou(50, 0.3, part, seed=5)])

    def statistics(part):
        return simulate.critical_values(
            "dickey-fuller", 50, 0.3, replications=range(2 * part.start, 2 * part.stop), seed=5
        )

    cluster = LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
    )
    with cluster, Client(cluster) as client:
        parts = [
            client.gather(client.map(study, PARTS)) for study in (bootstrap, paths, statistics)
        ]
    assert fracts.Bootstrap.join(parts[0][::-1]) == bootstrap(range(20))
    assert np.array_equal(np.hstack(parts[1]), paths(range(20)))
    assert np.array_equal(
        np.concatenate([part.draws for part in parts[2]]), statistics(range(20)).draws
    )
    with pytest.raises(fracts.InputError, match="gap"):
        fracts.Bootstrap.join(parts[0][::2])


def test_seeded_paths_are_those_of_the_program(program):
    for line, paths in [
        ("arfima --d 0.3 --ar 0.5", simulate.arfima(9, 0.3, 2, seed=1, ar=0.5)),
        ("fou --hurst 0.7", simulate.fou(9, 0.7, 2, seed=1)),
    ]:
        text = subprocess.check_output(
            [program, "simulate", *line.split(), *"-n 9 --paths 2 --seed 1".split()], text=True
        )
        assert np.array_equal(
            np.loadtxt(text.splitlines(), delimiter=",", skiprows=1)[:, -2:], paths
        )


@pytest.mark.filterwarnings("ignore:.*fork")
@pytest.mark.skipif(sys.platform != "linux", reason="needs fork")
def test_a_forked_process_makes_its_own_threads():
    paths = simulate.fgn(100, 0.7, 8, 1)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert np.array_equal(pool.apply_async(simulate.fgn, (100, 0.7, 8, 1)).get(60), paths)


def test_other_threads_run_meanwhile():
    x = simulate.fgn(2_000_000, hurst=0.7, seed=1)
    order = []
    interval = sys.getswitchinterval()
    # With no switching by the clock, only a released GIL lets this thread go on.
    sys.setswitchinterval(1000)
    try:
        worker = threading.Thread(target=lambda: (fracts.memory(x), order.append("worker")))
        worker.start()
        order.append("main")
        worker.join()
    finally:
        sys.setswitchinterval(interval)
    assert order == ["main", "worker"]


@pytest.mark.skipif(sys.platform == "win32", reason="needs SIGINT")
@pytest.mark.parametrize(
    "work",
    [
        "simulate.critical_values('dickey-fuller', 100_000, 0.3, replications=10**7)",
        "fracts.bootstrap_rank(x[:, :2], 1, replications=10**6)",
        "fracts.fcvar(x, rank=3, lags=5, deterministic='level')",
        "fracts.arfima(x.ravel(), 6, 6, select='aic')",
        "fracts.rolling_memory(x.ravel(), 50_000)",
    ],
)
def test_ctrl_c_stops_work_that_would_take_hours(work):
    code = f"""
import fracts, os, signal, threading
from fracts import simulate
signal.signal(signal.SIGINT, signal.default_int_handler)
x = simulate.fbm(20_000, 0.5, paths=12, seed=1)
threading.Timer(0.3, os.kill, (os.getpid(), {int(signal.SIGINT)})).start()
try:
    {work}
except KeyboardInterrupt:
    print(fracts.arfima(x[:300, 0]).n)
"""
    assert subprocess.check_output(
        [sys.executable, "-W", "ignore", "-c", code], text=True, timeout=60
    ).strip() in ("299", "300")


@pytest.mark.skipif(sys.platform == "win32", reason="needs SIGINT")
@pytest.mark.parametrize(
    "work",
    [
        "fracts.diff(x.ravel(), 0.4, method='direct')",
        "fracts.johansen(x[:, :30], 50)",
        "fracts.adf(x.ravel(), lags=1000)",
        "fracts.fcvar_rank(x[:300, :30].cumsum(axis=0))",
        "fracts.arfima(pd.DataFrame(x), 6, 6, select='aic')",
    ],
)
def test_ctrl_c_ends_a_call_that_has_no_search_or_is_on_other_threads(work):
    code = f"""
import fracts, numpy as np, os, pandas as pd, signal, threading
signal.signal(signal.SIGINT, signal.default_int_handler)
x = np.random.default_rng(1).normal(size=(200_000, 50))
threading.Timer(0.3, os.kill, (os.getpid(), {int(signal.SIGINT)})).start()
try:
    {work}
except KeyboardInterrupt:
    print(fracts.kpss(x[:, :2].ravel()).n)
"""
    command = [sys.executable, "-W", "ignore", "-c", code]
    assert subprocess.check_output(command, text=True, timeout=60).strip() == "400000"


def test_nothing_panics_while_another_thread_spoils_the_array():
    clean = simulate.fbm(1999, 0.5, paths=2, seed=1)
    x, done = clean.copy(order="F"), threading.Event()

    def spoil():
        while not done.is_set():
            for value in np.nan, np.inf, 1e300, 0:
                x[::3] = value
                x[:] = clean

    one = [fracts.memory, fracts.adf, fracts.kpss, fracts.lo, fracts.qu, fracts.mean, fracts.acf]
    one += [fracts.arfima, fracts.smallest_d, fracts.persistence, fracts.multifractal]
    one += [lambda x: fracts.diff(x, 0.4), lambda x: fracts.fou.fit(x, 1.0)]
    calls = [(call, x[:, 0]) for call in one]
    calls += [(call, x) for call in (fracts.fcvar, fracts.johansen, fracts.equal_d, fracts.dcca)]
    interval, writer = sys.getswitchinterval(), threading.Thread(target=spoil)
    sys.setswitchinterval(1e-5)
    writer.start()
    try:
        for call, data in calls * 30:
            try:
                assert call(data) is not None
            except fracts.FractsError as error:
                assert str(error)
    finally:
        done.set()
        writer.join()
        sys.setswitchinterval(interval)


def test_overlapping_broadcast_and_reversed_views_are_ordinary_data():
    x = simulate.fbm(300, 0.5, seed=1)
    windows = np.lib.stride_tricks.sliding_window_view(x, 2)
    for view in windows, windows[::-1, ::-1], np.broadcast_to(x[:, None], (301, 2)):
        assert np.array_equal(
            fracts.diff(view, 0.4, history=view), fracts.diff(view.copy(), 0.4, history=view.copy())
        )
    assert fracts.arfima(x[1:], regressors=windows[:, :1]).n > 0
    constant = np.broadcast_to(1.0, (301, 2))
    for call in fracts.fcvar, fracts.johansen, lambda c: fracts.arfima(x, regressors=c):
        with pytest.raises(fracts.InputError):
            call(constant)


def test_a_short_call_ends_while_a_long_one_holds_every_core():
    code = """
import fracts, os, threading, time
from fracts import simulate
x = simulate.fbm(999, 0.5, paths=2, seed=1)
threading.Thread(target=lambda: fracts.bootstrap_rank(x, 1, replications=10**6)).start()
time.sleep(0.2)
print(fracts.smallest_d(x[:, 0]).d > 0, flush=True)
os._exit(0)
"""
    command = [sys.executable, "-W", "ignore", "-c", code]
    assert subprocess.check_output(command, text=True, timeout=60).strip() == "True"


def test_threads_take_turns_at_one_stream():
    stream, ones = fracts.Stream(0.4), np.ones(100_000)
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda _: (stream.extend(ones), stream.push(1)), range(20)))
    assert stream.position == 2_000_020
    assert stream.peek() == pytest.approx(fracts.diff(np.r_[np.ones(2_000_020), 0], 0.4)[-1])


def test_a_generator_draws_the_seed():
    first, again = np.random.default_rng(1), np.random.default_rng(1)
    paths = [simulate.fgn(5, 0.7, seed=rng).tolist() for rng in (first, again, first)]
    assert paths[0] == paths[1] != paths[2]
    with pytest.raises(fracts.InputError, match="seed"):
        simulate.fgn(5, 0.7, range(2, 4), seed=first)
