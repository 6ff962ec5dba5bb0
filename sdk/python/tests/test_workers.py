import os
import signal
import subprocess
import sys

import grpc
import pytest
from conftest import PATIENCE, eventually, lives

from manyfront.v1 import evaluator_pb2 as pb

both_starts = pytest.mark.parametrize("start", ["fork", "spawn"])

NOTE = """
        def note(name, number):
            with open(HERE / name, "a") as file:
                print(number, file=file)
        note("loads", os.getpid())
"""


@pytest.mark.parametrize(
    ("load", "start", "loads"),
    [
        ("import numpy as np; np.ones((300, 300)) @ np.ones((300, 300))", None, 1 if sys.platform == "linux" else 4),
        ("import threading; threading.Thread(target=time.sleep, args=[999], daemon=True).start()", None, 4),
        ("os.chdir('/')", "spawn", 4),
    ],
    ids=["numpy forks", "threads spawn", "spawn"],
)
def test_slots_work_at_once_in_processes_that_load_once(study, load, start, loads):
    study.write(f"""{NOTE}
        {load}
        @mf.model({{"x": mf.Real(0, 1)}}, ["pid"])
        def model(x):
            note("calls", os.getpid())
            while len(set((HERE / "calls").read_text().split())) < 3:
                pass
            return os.getpid()
        model.serve(start={start!r})
    """)
    assert study.run(60, slots=3).pid.nunique() == 3
    assert len(study.numbers("loads")) == loads


def test_forks_draw_their_own_noise(study):
    study.write("""
        import numpy.random
        mf.model({"x": mf.Real(0, 1)}, ["f"])(lambda x: numpy.random.rand()).serve(start="fork")
    """)
    assert study.run(50).f.nunique() == 50


@both_starts
def test_a_crash_fails_its_point_alone(study, start):
    study.write(f"""
        import ctypes, resource
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        @mf.model({{"x": mf.Real(0, 1)}}, ["f"])
        def model(x):
            if x < 0.002:
                ctypes.string_at(0)
            return x
        model.serve(start={start!r})
    """)
    run = study.run(2000)
    assert list(run.status == "failed") == list(run.x < 0.002)
    assert list(run.f.dropna()) == list(run.x[run.x >= 0.002])
    errors = list(run.error.dropna())
    assert errors
    assert all(error.startswith("the model was killed by signal 11") and "in model" in error for error in errors)


@both_starts
def test_a_timeout_ends_one_worker_with_its_child(study, start):
    study.write(
        f"""{NOTE}
        @mf.model({{"n": mf.Integer(0, 9)}}, ["supervisor"])
        def model(n):
            time.sleep(0.02)
            if n == 4:
                note("children", subprocess.Popen(["sleep", "999"]).pid)
                sum(range(10**15))  # holds the GIL
            return os.getppid()
        model.serve(start={start!r})
        """,
        timeout="3s",
    )
    run = study.run(10).set_index("n")
    assert list(run[run.status == "failed"].index) == [4]
    assert run.error[4].startswith("timed out")
    assert "in model" in run.error[4]
    assert run.supervisor.nunique() == 1
    (child,) = study.numbers("children")
    assert not lives(child)


@both_starts
def test_it_passes_the_conformance_check(study, start):
    study.write(f"mf.model({{'x': mf.Real(0, 1)}}, ['f'])(lambda x: x).serve(start={start!r})")
    study.call("check")


HANGING = f"""{NOTE}
        @mf.model({{"x": mf.Real(0, 1)}}, ["f"])
        def model(x):
            if x == 1:
                note("pids", os.getpid())
                note("pids", subprocess.Popen(["sleep", "999"]).pid)
                sum(range(10**15))
            return 2 * x
        model.serve(*sys.argv[1:], slots=2)
"""


@pytest.fixture
def plugin(study, tmp_path_factory):
    """A plug-in that nothing but the test supervises, and a way to open streams to it."""
    study.write(HANGING)
    address = f"unix:{tmp_path_factory.mktemp('s')}/s"
    environment = {**os.environ, "MANYFRONT_PLUGIN_ADDRESS": address}
    with (
        subprocess.Popen([sys.executable, study.script], stdin=subprocess.PIPE, env=environment) as process,
        grpc.insecure_channel(address, [("grpc.initial_reconnect_backoff_ms", 100)]) as channel,
    ):
        evaluate = channel.stream_stream(
            "/manyfront.v1.EvaluatorService/Evaluate",
            pb.EvaluateRequest.SerializeToString,
            pb.EvaluateResponse.FromString,
        )
        yield process, lambda *requests: evaluate(iter(requests), wait_for_ready=True, timeout=PATIENCE)
        process.kill()


def request(*points):
    return pb.EvaluateRequest(tasks=[pb.Task(id=i, attempt=1, point=[x]) for i, x in enumerate(points, 1)])


@pytest.mark.parametrize("end", ["input", "kill", "stream"])
def test_no_work_outlives_whoever_wanted_it(study, plugin, end):
    process, evaluate = plugin
    stream = evaluate(request(1))
    eventually(lambda: len(study.numbers("pids")) == 2)
    {"input": process.stdin.close, "kill": process.kill, "stream": stream.cancel}[end]()
    eventually(lambda: not any(map(lives, study.numbers("pids"))))
    if end == "stream":
        assert [list(result.objectives) for result in next(evaluate(request(0.25))).results] == [[0.5]]
    else:
        assert process.wait(PATIENCE) == (0 if end == "input" else -signal.SIGKILL)


def test_a_cancel_spares_the_other_tasks_of_its_message(plugin):
    cancel = pb.EvaluateRequest(cancel=[pb.Cancel(id=2, attempt=1), pb.Cancel(id=99, attempt=1)])
    results = [result for response in plugin[1](request(0.1, 1, 0.3), cancel) for result in response.results]
    answers = sorted((result.id, list(result.objectives), bool(result.error)) for result in results)
    assert answers == [(1, [0.2], False), (2, [], True), (3, [0.6], False)]


def test_a_study_reaches_a_model_that_is_already_running(study, tmp_path_factory):
    path = tmp_path_factory.mktemp("s") / "s"
    study.write(HANGING, address=f"unix:{path}")
    with subprocess.Popen([sys.executable, study.script, f"unix:{path}"], stdin=subprocess.DEVNULL) as process:
        try:
            eventually(path.exists)
            run = study.run(20)
        finally:
            process.terminate()
    assert list(run.f) == list(2 * run.x)


def test_a_flood_of_output_leaves_a_short_error(study):
    study.write("""
        @mf.model({"n": mf.Integer(0, 3)}, ["f"])
        def model(n):
            print("x" * 3_000_000, "last words")
            return 1 / n
        model.serve()
    """)
    (error,) = study.run(4).error.dropna()
    assert error.startswith("ZeroDivisionError")
    assert "last words" in error
    assert len(error) < 4096


@pytest.mark.parametrize(("start", "processes"), [("fork", "1"), ("spawn", "2")])
def test_workers_know_their_slots_and_pass_them_on(study, start, processes):
    source = f"""{NOTE}
        @mf.model({{"x": mf.Real(0, 1)}}, ["slot"])
        def model(x):
            if mf.slot() == 1 and not (HERE / "crashed").exists():
                (HERE / "crashed").touch()
                os._exit(1)
            note("slots", mf.slot())
            while len(set((HERE / "slots").read_text().split())) < 3:
                time.sleep(0.01)
            return mf.slot()
        model.serve(start={start!r})
    """
    study.write(source, processes=processes, retries=1)
    assert set(study.run(12, slots=3).slot) == {0, 1, 2}


@pytest.mark.parametrize("refusal", ["raise mf.LaterError('no licence')", "sys.exit(75)", "os._exit(75)"])
def test_not_now_costs_no_try(study, refusal):
    study.write(f"""
        @mf.model({{"x": mf.Real(0, 1)}}, ["f"])
        def model(x):
            if not (HERE / "refused").exists():
                (HERE / "refused").touch()
                {refusal}
            return x
        model.serve()
    """)
    assert list(study.run(2, slots=1).status) == ["ok", "ok"]


def test_slot_placeholder_is_there_while_the_model_loads(study):
    source = """
        GPU = int(os.environ["GPU"])
        mf.model({"x": mf.Real(0, 1)}, ["gpu", "slot"])(lambda x: (GPU, mf.slot())).serve()
    """
    study.write(source, env={"GPU": "{{slot}}"})
    rows = study.run(40, slots=2)
    assert list(rows.gpu) == list(rows.slot)


def test_an_edited_import_is_another_version(study):
    study.write("""
        import helper
        mf.model({"x": mf.Real(0, 1)}, ["f"])(lambda x: x + helper.OFFSET).serve()
    """)
    for total, offset in ((2, "0"), (4, "100")):
        (study.folder / "helper.py").write_text(f"OFFSET = {offset}")
        said = study.call("run", "--out", study.out, "--resume", "--evaluations", total, "--slots", 1)
    assert "2 evaluations; differs from the one before in file helper.py" in said
