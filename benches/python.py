"""The cost of a product and of `==` from Python. Install the package, then run `python benches/python.py`."""

import random
import timeit

import britton

GROUPS = {
    "free(2)": "free(2)",
    "baumslag": "baumslag",
    "higman": "higman",
    "figure-eight knot": "<a, b | aaabABBAb>",
}
LENGTHS = [1, 20, 1000]
PAIRS = 20


def random_word(rank: int, length: int, source: random.Random) -> list[int]:
    """A freely reduced Tietze list."""
    word: list[int] = []
    while len(word) < length:
        letter = source.choice([1, -1]) * source.randint(1, rank)
        if not word or word[-1] != -letter:
            word.append(letter)
    return word


def microseconds(expression: str, pairs: list[tuple[britton.Element, britton.Element]]) -> float:
    """The mean time of an expression in g and h, in the quickest of five rounds."""
    timer = timeit.Timer(f"for g, h in pairs: {expression}", globals={"pairs": pairs})
    passes = max(1, int(0.05 / timer.timeit(1)))
    return min(timer.repeat(5, passes)) / passes / len(pairs) * 1e6


def report(name: str, pairs: list[tuple[britton.Element, britton.Element]]) -> None:
    # Each element is set beside one that is equal to it, but was found in another way.
    equal_pairs = [(g, g * h / h) for g, h in pairs]
    assert all(g == h for g, h in equal_pairs)
    times = [microseconds("g * h", pairs), microseconds("g == h", equal_pairs), microseconds("g == h", pairs)]
    print(f"{name:42}" + "".join(f"{time:12.2f}" for time in times), flush=True)


def main() -> None:
    print(f"{'microseconds':42}{'g * h':>12}{'== (equal)':>12}{'== (random)':>12}")
    source = random.Random(1)
    for name, description in GROUPS.items():
        group = britton.Group(description)
        for length in LENGTHS:
            elements = [group(random_word(len(group.names), length, source)) for _ in range(2 * PAIRS)]
            report(f"{name}, words of length {length}", list(zip(elements[::2], elements[1::2], strict=True)))
    group = britton.Group("baumslag")
    report("baumslag, t^tower(99) and a T^tower(99)", [(group("t^tower(99)"), group("a T^tower(99)"))])


if __name__ == "__main__":
    main()
