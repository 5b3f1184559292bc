"""Time two routes to one answer."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass

_TURN = 0.1  # s


@dataclass(frozen=True)
class Row:
    """One line of the table: seconds for rvlib and for its peer, and how well they agree."""

    work: str
    peer: str
    ours: float
    theirs: float
    target: float
    agreement: str

    def __str__(self) -> str:
        times = f"{1000 * self.ours:.3g} ms | {1000 * self.theirs:,.4g} ms"
        ratio = f"{self.theirs / self.ours:,.1f} | {self.target:g}"
        return f"| {self.work} | {self.peer} | {times} | {ratio} | {self.agreement} |"


HEADER = "| Work | Beside | rvlib | Peer | Ratio | Target | Answers |\n" + "| --- " * 7 + "|"


def race(*works: Callable[[], object], rounds: int = 7) -> list[float]:
    """Return each one's best time, in s. They take turns, so that a busy machine slows all."""
    best = [math.inf] * len(works)
    for _ in range(rounds):
        for k, work in enumerate(works):
            turn_ends = time.perf_counter() + _TURN
            while (start := time.perf_counter()) < turn_ends:
                work()
                best[k] = min(best[k], time.perf_counter() - start)
    return best


def require(agrees: object, what: str) -> None:
    if not agrees:
        raise SystemExit(f"The answers differ, so their times mean nothing: {what}")
