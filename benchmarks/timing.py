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
        times = f"{_shown(self.ours)} | {_shown(self.theirs)}"
        ratio = f"{self.theirs / self.ours:,.1f} | {self.target:g}"
        return f"| {self.work} | {self.peer} | {times} | {ratio} | {self.agreement} |"


def _shown(seconds: float) -> str:
    return f"{seconds:.3g} s" if seconds > 0.999 else f"{1000 * seconds:.3g} ms"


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
