"""Budgets, threads and Ctrl-C. Nothing here may end the interpreter."""

import random
import subprocess
import sys
import textwrap
import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

import pytest

import britton
from britton import Budget, Group, LimitError, tower

TOO_LARGE: dict[str, Callable[[], object]] = {
    "a tower as an int": lambda: int(tower(9)),
    "a power of 3": lambda: 3 ** tower(9),
    "a dense quotient": lambda: tower(9) // 3,
    "a tall tower": lambda: tower(10**30),
    "a tower of towers": lambda: tower(tower(9)),
    "a base": lambda: tower(2, base=2**100),
    "a power of a word": lambda: Group("free(2)")("x1 x2") ** 10**15,
    "a Tietze list": lambda: Group("baumslag")("a^tower(9)").tietze(),
    "a Tietze list on any budget": lambda: Group("free(1)", budget=Budget(2**100))("x1^(10^16)").tietze(),
    "a normal form": lambda: hash(Group("bs(2,4)")("a^-2 t^tower(9)")),
    "a radius": lambda: Group("cyclic(2)").growth(10**18),
    "a list of spheres": lambda: Group("free(2)", budget=Budget(2**20)).spheres(12),
    "a rank": lambda: Group("free(10^15)"),
    "brackets": lambda: Group("free(1)")("(" * 200_000 + "x1" + ")" * 200_000),
}


def run_python(program: str) -> str:
    """What a program prints in an interpreter of its own, which must end normally."""
    command = [sys.executable, "-c", "import britton\n" + textwrap.dedent(program)]
    outcome = subprocess.run(command, capture_output=True, text=True, timeout=300)
    assert (outcome.returncode, outcome.stderr) == (0, "")
    return outcome.stdout


@pytest.mark.parametrize("name", TOO_LARGE)
def test_what_cannot_fit_is_a_limit(name: str) -> None:
    with pytest.raises(LimitError):
        TOO_LARGE[name]()


def test_a_memory_budget_can_be_raised() -> None:
    group = Group("free(2)", budget=Budget(max_memory=2**18))
    g = group("x1 x2")
    with pytest.raises(LimitError, match="max_memory") as refusal:
        g**50_000
    assert refusal.value.limit == "memory"
    group.budget.max_memory = 2**26
    assert (g**50_000).tietze() == [1, 2] * 50_000


def test_dropped_integers_give_their_memory_back() -> None:
    budget = Budget(2**22)
    for height in range(30):
        assert tower(2000 + height, base=3, budget=budget) > 0
        assert budget.used_memory < 2**20


def test_each_call_gets_the_whole_time() -> None:
    group = Group("higman")
    group.budget.timeout = 0.3
    for _ in range(2):
        start = time.monotonic()
        with pytest.raises(LimitError) as refusal:
            group.growth(30)
        assert refusal.value.limit == "time"
        assert time.monotonic() - start >= 0.3
    assert group.growth(1) == [1, 8]


def test_a_new_group_copies_the_default_budget(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setattr(britton.default_budget, "max_memory", 2**20)
    group = Group("baumslag")
    with pytest.raises(LimitError):
        tower(10**5)
    britton.default_budget.max_memory = 2**21
    assert group.budget.max_memory == 2**20


@pytest.mark.parametrize("timeout", [0, -1, float("nan")])
def test_a_timeout_is_positive(timeout: float) -> None:
    with pytest.raises(ValueError, match="positive"):
        Budget(timeout=timeout)


@pytest.mark.parametrize("description", ["baumslag", "higman", "<a, b | aaabABBAb>", "<a, b | aabbAbaBBAAB>"])
def test_work_that_is_cut_short_does_no_harm(description: str) -> None:
    """Long calls are always begun twice, so this must hold wherever the first attempt ends."""
    group, reference, source = Group(description), Group(description), random.Random(3)
    stops = 0
    for _ in range(40):
        u, v = ([source.choice([1, -1, 2, -2]) for _ in range(40)] for _ in range(2))
        group.budget.timeout = 10 ** source.uniform(-7, -2)
        try:
            group.growth(3)
            str((group(u * 10) * group(v)).is_one())
            hash(group(u[:10]))
        except LimitError:
            stops += 1
        group.budget.timeout = None
        assert str(group(u[:10]).normal_form()) == str(reference(u[:10]).normal_form())
        assert group(u) * group(v) == group(u + v) != group([*u, 1, *v])
    assert stops > 0


def test_other_threads_go_on_during_long_work() -> None:
    group = Group("higman")
    group.budget.timeout = 1
    ticks = 0
    with ThreadPoolExecutor(1) as pool:
        work = pool.submit(group.growth, 30)
        while not work.done():
            ticks += tower(9) % 7 >= 0
            time.sleep(0.005)
    assert isinstance(work.exception(), LimitError)
    assert ticks >= 10


def test_threads_can_share_a_group() -> None:
    group = Group("baumslag")
    a, t = group("a"), group("t")
    start = threading.Barrier(4)

    def work(offset: int) -> bool:
        start.wait()
        exponents = [tower(height + offset) for height in range(5, 400, 20)]
        return all(t**n * a * t**-n == a ** (2**n) and group.growth(4)[4] == 108 for n in exponents)

    with ThreadPoolExecutor(4) as pool:
        assert all(pool.map(work, range(4)))


@pytest.mark.skipif(sys.platform == "win32", reason="a process cannot send itself Ctrl-C there")
@pytest.mark.parametrize(
    "work", ["G.growth(30)", "britton.Group('<a, b | a^101, b^103, (a b)^107>', search=10**6)"]
)
def test_ctrl_c_stops_long_work(work: str) -> None:
    program = f"""
        import os, signal, threading, time
        signal.signal(signal.SIGINT, signal.default_int_handler)
        G = britton.Group("higman")
        threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT]).start()
        start = time.monotonic()
        try:
            {work}
        except KeyboardInterrupt:
            print(G.growth(2), time.monotonic() - start < 10)
        time.sleep(1)
        spent = time.process_time()
        time.sleep(0.5)
        print(time.process_time() - spent < 0.05)
    """
    assert run_python(program) == "[1, 8, 56] True\nTrue\n"


def test_nested_groups_need_no_large_stack() -> None:
    program = """
        import threading

        def work():
            names = [f"a{i}" for i in range(25)]
            relators = [f"{t} {a} {t}^-1 = {a}^2" for a, t in zip(names, names[1:])]
            G = britton.Group(f"<{', '.join(names)} | {', '.join(relators)}>")
            g = G(" ".join(names))
            print(G("a1 a0 A1") == G("a0^2"), len({g * g / g, g}), g.order())

        threading.stack_size(64 * 1024)
        threading.Thread(target=work).start()
    """
    assert run_python(program) == "True 1 inf\n"


@pytest.mark.skipif(sys.platform == "win32", reason="a process cannot fork there")
@pytest.mark.parametrize("work", ["G.growth(30)", "britton.tower(10**7, budget=G.budget)"])
def test_a_fork_leaves_no_lock_held(work: str) -> None:
    """The first call holds the turn on the budget, and the second the lock of a circuit as well."""
    program = f"""
        import os, signal, threading, time, warnings
        warnings.simplefilter("ignore", DeprecationWarning)
        G = britton.Group("higman")
        n = britton.tower(9, budget=G.budget)
        is_over = threading.Event()

        def work():
            while not is_over.is_set():
                try:
                    {work}
                except britton.LimitError:
                    pass

        G.budget.timeout = 1
        threads = [threading.Thread(target=work) for _ in range(2)]
        for thread in threads:
            thread.start()
        for _ in range(3):
            time.sleep(0.1)
            if os.fork() == 0:
                signal.alarm(60)
                G.budget.timeout = None
                print(G.growth(4)[2], n % 1000, flush=True)
                os._exit(0)
            os.wait()
        is_over.set()
    """
    assert run_python(program) == "56 736\n" * 3


@pytest.mark.skipif(sys.platform == "win32", reason="a process cannot fork there")
def test_a_call_that_a_fork_stops_still_gets_its_answer() -> None:
    """The fork is made by a signal handler, so the call goes on in both processes."""
    program = """
        import os, signal, warnings
        warnings.simplefilter("ignore", DeprecationWarning)
        G, children = britton.Group("free(2)"), []
        signal.signal(signal.SIGALRM, lambda *_: children.append(os.fork()))
        signal.setitimer(signal.ITIMER_REAL, 0.005)
        size = G.growth(11)[-1]
        while not children:
            pass
        if children[0]:
            os.wait()
        print(size)
    """
    assert run_python(program) == f"{4 * 3**10}\n" * 2
