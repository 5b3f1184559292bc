"""The published results of Hwang, Jaw and Ch'ng 1989 (NCEER-89-0028)."""

from importlib import resources
from typing import TYPE_CHECKING

import numpy as np

from rvlib.ground.units import G

if TYPE_CHECKING:
    import pandas as pd

__all__ = ["CODE_CD", "COUNT", "RECOMMENDED_CD", "A", "S", "appendix"]

A = 0.414
"""The slope of Eq. 3.5."""

S = 0.0158
"""The variance factor of Eq. 3.6."""

COUNT = 1034
"""How many of the 1,080 pairs the fit used."""

RECOMMENDED_CD = 2.1
"""The report's value for a ductility of 4."""

CODE_CD = 5
"""The 1988 NEHRP value for concrete shear walls, as the report quotes it."""


def appendix() -> "pd.DataFrame":
    """Return the 360 pairs of the report's Appendix A that are legible in our copy.

    The data are those of H. H. M. Hwang, J.-W. Jaw and A. L. Ch'ng, from a machine-read scan. The
    columns are those of `rvlib.inelastic.cd_study`. The peaks, in m/s², are our reading: the
    ductilities rise with each ten motions.

    Examples
    --------
    >>> import rvlib as rv
    >>> rv.reports.hwang.appendix()[["structure", "motion", "ductility", "cd"]].head(2)
       structure  motion  ductility     cd
    0          1       1      2.513  1.319
    1          1       2      1.977  0.960
    """
    import pandas as pd  # here, to keep `import rvlib` quick

    with (resources.files(__package__) / "data/hwang-1989-appendix-a.csv").open("rb") as file:
        table = pd.read_csv(file)
    names = {"period_s": "period", "ground_period_s": "ground_period", "earthquake": "motion"}
    table = table.rename(columns=names)
    table["pga"] = G * np.array([0.1, 0.15, 0.2])[(table.motion - 1) % 30 // 10]
    order = ["structure", "period", "damping", "motion", "ground_period", "pga", "ductility", "cd"]
    return table[order]
