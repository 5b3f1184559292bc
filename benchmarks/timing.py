"""Time two routes to one answer."""

import statistics
import time
from collections.abc import Callable
from dataclasses import dataclass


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


def seconds(work: Callable[[], object], budget: float = 1.0) -> float:
    """Return the median time of at least three calls, after one that warms the caches."""
    work()
    times: list[float] = []
    while len(times) < 3 or sum(times) < budget:
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def require(agrees: object, what: str) -> None:
    if not agrees:
        raise SystemExit(f"The answers differ, so their times mean nothing: {what}")
