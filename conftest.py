"""Run the notebooks in test mode, and run each chapter's worked solutions after its last cell."""

import os
import re
from collections import defaultdict

import nbformat
import pytest
from nbval.plugin import IPyNbCell, IPyNbFile

from rvlib._command.copies import SOLUTION

# Kernels inherit this, and then move every control and raise on a false claim.
os.environ["RVLIB_MODE"] = "test"

CODE = re.compile(r"```python\n(.*?)```", re.S)
ALL_SOLVED = """
from rvlib.course import Exercise
unsolved = [name for name, e in globals().items() if isinstance(e, Exercise) and not e.solved]
assert not unsolved, f"no worked solution checks {unsolved}"
"""


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report(collector):
    report = yield
    if isinstance(collector, IPyNbFile) and report.passed:
        prose = "\n".join(c.source for c in collector.nb.cells if c.cell_type == "markdown")
        blocks = CODE.findall("\n".join(SOLUTION.findall(prose)))
        sources = {f"Solution code {k}": block for k, block in enumerate(blocks, start=1)}
        for name, source in {**sources, "Every exercise is solved": ALL_SOLVED}.items():
            cell = nbformat.v4.new_code_cell(source)
            report.result.append(
                IPyNbCell.from_parent(
                    collector,
                    name=name,
                    cell_num=len(report.result),
                    cell=cell,
                    options=defaultdict(bool),
                )
            )
    return report
