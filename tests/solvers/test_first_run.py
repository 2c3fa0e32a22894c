"""Solving with kernels that are not compiled yet, or whose files are damaged."""

import errno
import json
import os
import subprocess
import sys
import time
from pathlib import Path

import numba
import pytest

from mehga.environment.paths import EXAMPLES as FOLDER
from mehga.environment.paths import child_environment
from mehga.instances.examples import EXAMPLES, example
from mehga.instances.generator import generate
from mehga.model.instance import Instance
from mehga.model.objective import OBJECTIVES
from mehga.solvers.algorithms.registry import ALGORITHMS
from mehga.solvers.core import kernel
from mehga.solvers.core.clock import COMPILING, PREPARING
from mehga.solvers.core.kernel import Kernel
from mehga.solvers.running import solve
from mehga.solvers.sharing.annealing import GroupAnnealer
from mehga.solvers.sharing.problem import problem_of
from mehga.workers.solving import find
from tests.solvers import trips
from tests.solvers.engines import named


def python(*arguments, cache=None, **options):
    environment = child_environment() | ({"NUMBA_CACHE_DIR": str(cache)} if cache else {})
    command = [sys.executable, *map(str, arguments)]
    return subprocess.run(command, env=environment, capture_output=True, text=True, check=True, **options)


@pytest.fixture
def forget_kernels(monkeypatch):
    """Makes this process act as a new one after an install."""

    def forget():
        monkeypatch.setattr(Kernel, "is_compiled", False)
        monkeypatch.setattr(Kernel, "may_run_plain", True)
        for each in Kernel.ALL:
            monkeypatch.setattr(each, "_plain_seconds", 0.0)

    return forget


@pytest.fixture
def new_kernel(monkeypatch, tmp_path):
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))
    monkeypatch.setattr(Kernel, "ALL", [])
    monkeypatch.setattr(Kernel, "may_run_plain", False)
    return lambda: Kernel(triple)


def triple(number):
    return 3 * number


def test_the_surveys_optimum_is_proven_from_an_empty_cache(tmp_path):
    files = (FOLDER / "survey.csv", "--houses", FOLDER / "rooms.csv")
    answer = json.loads(python("-m", "mehga", "solve", *files, "--json", cache=tmp_path).stdout)
    assert (answer["envy"], answer["optimal"], answer["value_optimal"]) == (0, True, True)


def test_a_damaged_cache_is_compiled_again_and_that_is_said_once(tmp_path):
    script = (
        "from mehga.cli import main; from mehga.solvers.core.kernel import Kernel\n"
        "Kernel.may_run_plain = False; main(['solve', 'office-sizes', '--prefer', 'any'])"
    )
    python("-c", script, cache=tmp_path)
    (stored,) = tmp_path.rglob("*.nbc")
    stored.write_bytes(b"")
    again = python("-m", "mehga", "solve", "office-sizes", cache=tmp_path)
    assert again.stdout.startswith("Total envy: 39. Proven optimal.")
    assert (
        again.stderr
        == "Compiling the solver. This happens once, and does not count towards the time limit.\n"
    )
    assert stored.stat().st_size


@pytest.mark.parametrize("slug", [slug for slug in EXAMPLES if len(example(slug).agents) <= 12])
def test_a_small_example_has_the_same_answer_without_compiling(slug, forget_kernels, monkeypatch):
    compiled = solve(example(slug), counts_compiling=False)
    forget_kernels()
    monkeypatch.setattr(kernel, "_PLAIN_SECONDS", 60)
    for each in Kernel.ALL:
        monkeypatch.setattr(each, "compiled", None)
    plain = solve(example(slug), counts_compiling=False)
    assert (plain.allocation, plain.optimal, plain.value_optimal) == (compiled.allocation, True, True)


@pytest.mark.parametrize("name", ALGORITHMS)
def test_every_algorithm_has_the_same_answer_in_plain_python(name, forget_kernels):
    shapes = {"binary-pairs": "pairs", "complete-bipartite": "star", "components": "pairs"}
    values = {"binary-pairs": "binary", "identical": "identical"}.get(name, "mostly-agreeing")
    instance = generate(shapes.get(name.removesuffix("-transform"), "tree"), 4, 3, values, seed=2)
    compiled = solve(instance, name, 60, prefer="any", prune=True)
    forget_kernels()
    assert solve(instance, name, 60, prefer="any", prune=True).allocation == compiled.allocation


def test_the_kernels_for_sharing_do_the_same_in_plain_python(forget_kernels):
    def outcomes():
        for seed, objective in enumerate(OBJECTIVES, 4):
            instance = Instance.from_dict(trips.small(seed))
            problem = problem_of(instance, objective, (0, 0, 1, 2, 2, 1)[: len(instance.agents)], 3)
            annealer = GroupAnnealer(problem, seed)
            annealer.run(annealer.prices(2, 1, 0.5), 20_000)
            yield [part.tolist() for part in annealer.tally], named("brute-force", problem)[0].best_score

    compiled = list(outcomes())
    forget_kernels()
    assert list(outcomes()) == compiled


def test_a_debugger_can_turn_compiling_off(monkeypatch):
    monkeypatch.setenv("NUMBA_DISABLE_JIT", "1")
    assert "Total envy: 6. Proven optimal." in python("-m", "mehga", "solve", "shared-house").stdout


@pytest.mark.parametrize(
    "damage",
    [lambda _: b"", lambda whole: whole[:-50], lambda whole: whole[:900] + bytes(40) + whole[940:]],
    ids=["empty", "truncated", "overwritten"],
)
def test_a_damaged_file_is_never_run_and_is_replaced(damage, new_kernel, tmp_path):
    new_kernel()(1)
    (stored,) = tmp_path.rglob("*.nbc")
    stored.write_bytes(damage(stored.read_bytes()))
    second, third = new_kernel(), new_kernel()
    assert (second(2), third(3)) == (6, 9)
    assert [len(each.compiled.stats.cache_hits) for each in (second, third)] == [0, 1]


def test_a_full_disk_costs_only_the_compilation(new_kernel, tmp_path, monkeypatch):
    def fill_up(path, _):
        path.touch()
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    monkeypatch.setattr(Path, "write_bytes", fill_up)
    assert new_kernel()(2) == 6
    assert not any(map(Path.is_file, tmp_path.rglob("*")))


def test_no_folder_needs_to_be_writable(new_kernel, monkeypatch):
    def refuse(*_, **__):
        raise OSError(errno.EROFS, os.strerror(errno.EROFS))

    monkeypatch.setattr(os, "makedirs", refuse)
    tripled = new_kernel()
    assert (tripled(2), tripled.compiled.stats.cache_path) == (6, None)


def test_plain_python_gives_way_to_the_compiler_once_it_has_taken_long(new_kernel, monkeypatch):
    monkeypatch.setattr(Kernel, "may_run_plain", True)
    tripled = new_kernel()
    wrapped_around = tripled(2**62)
    assert not tripled.is_compiled
    tripled._plain_seconds = 60
    assert tripled(2**62) == wrapped_around == -(2**62)
    assert tripled.is_compiled


@pytest.fixture
def slow_compiler(monkeypatch):
    """The next kernel to be called takes half a second to compile."""
    call, delays = Kernel.__call__, [0.5]

    def slowly(*arguments):
        with PREPARING, COMPILING:
            time.sleep(delays.pop() if delays else 0)
        return call(*arguments)

    monkeypatch.setattr(Kernel, "__call__", slowly)


def test_a_given_limit_is_kept_and_the_reason_names_compiling(slow_compiler):
    result = solve(example("shared-house"), time_limit=0.2)
    assert not result.optimal
    assert result.reason.startswith("Compiling the solver, which happens once, took ")


def test_the_apps_usual_limit_does_not_count_compiling(slow_compiler, monkeypatch):
    monkeypatch.setattr("mehga.workers.solving.DEFAULT_TIME_LIMIT", 0.4)
    instance = example("shared-house")
    assert find(instance, "auto", 0.4, None).result(instance).optimal


def test_a_limit_used_up_by_plain_python_has_a_kernel_compiled_for_the_next_run(tmp_path):
    files = (FOLDER / "survey.csv", "--houses", FOLDER / "rooms.csv")
    printed = python("-m", "mehga", "solve", *files, "--time-limit", "0.1", cache=tmp_path).stdout
    assert "Compiling the solver" in printed
    assert list(tmp_path.rglob("*.nbc"))


def test_editing_a_helper_in_another_file_recompiles_the_kernel(tmp_path):
    header = "from mehga.solvers.core.kernel import helper, kernel\n"
    (tmp_path / "loop.py").write_text(
        f"{header}from parts import step\n@kernel\ndef loop(x):\n    return step(x)\n"
    )
    script = "from loop import loop; print(loop.compiled(1), len(loop.compiled.stats.cache_hits))"
    printed = []
    for stride in (1, 1, 5):
        source = f"{header}STRIDE = {stride}\n@helper\ndef step(x):\n    return x + STRIDE\n"
        (tmp_path / "parts.py").write_text(source)
        printed.append(python("-B", "-c", script, cwd=tmp_path).stdout)
    assert printed == ["2 0\n", "2 1\n", "6 0\n"]


def test_the_warm_up_reaches_every_kernel():
    script = """
from mehga.solvers.warmup import Kernel, compile_everything
compile_everything()
print([each.__name__ for each in Kernel.ALL if not each.compiled.overloads], len(Kernel.ALL) > 10)
"""
    assert python("-c", script).stdout == "[] True\n"
