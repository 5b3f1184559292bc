"""Hwang, Jaw and Ch'ng 1989, against the legible third of its appendix and against our own study.

A fitted number may miss by two standard errors, and the worst of a table by three.
"""

from collections.abc import Iterator
from functools import partial

import numpy as np
import pandas as pd

import rvlib as rv
from rvlib.course.scorecard.checks import Check, number, statement
from rvlib.inelastic.regression import CdFit
from rvlib.reports import hwang as report

_number, _statement = partial(number, chapter=13), partial(statement, chapter=13)
_ANALYSES = 1080
_MODELS = "Our buildings and springs are assumed, and the fit depends on them."


def checks() -> Iterator[Check]:
    """Yield the report's numbers and claims, in its order."""
    appendix, study = report.appendix(), rv.inelastic.cd_study(progress=False)
    stiff, tall = _building(0.3, stories=4), _building(1.2, stories=10)
    yield _number("Section 2", "Number of analyses", _ANALYSES, len(study), tolerance=0)
    yield from _trends(appendix, study)
    yield from _stories(stiff, tall)
    yield from _pairs_kept(appendix, study)
    yield from _form(appendix)
    yield from _coefficients(_fit(appendix), _fit(study))
    yield from _recommendation(_fit(appendix), _fit(study))
    yield from _code(pd.concat([stiff, tall]))
    yield from _appendix(appendix, study)


def _fit(table: pd.DataFrame) -> CdFit:
    return rv.inelastic.fit_cd(table.ductility, table.cd, table.motion)


def _same_slope(first: pd.DataFrame, second: pd.DataFrame) -> tuple[str, bool]:
    one, other = _fit(first), _fit(second)
    allowed = 2 * np.hypot(one.a_error, other.a_error)
    return f"a = {one.a:.2f} and {other.a:.2f}, ± {allowed:.2f}", abs(one.a - other.a) <= allowed


def _building(period: float, stories: int) -> pd.DataFrame:
    """The study keeps no single stories, so run one of its buildings again."""
    masses = np.ones(stories)
    stiffness = (rv.shear_building(masses, 1).modes.periods[0] / period) ** 2
    building = rv.shear_building(masses, stiffness).with_rayleigh_damping(0.05)
    yielding = rv.inelastic.yield_drifts(building, strength=0.15 * (0.3 / period) ** (2 / 3))
    soil, envelope = rv.KanaiTajimi(2 * np.pi / 0.4, 0.6, 1), rv.TrapezoidEnvelope(2.5, 17.5, 20)
    motions = rv.Ensemble(soil, 20, 0.01, 100, 0, envelope, pga=0.15 * rv.G)
    springs = rv.inelastic.Takeda(yielding)
    found = rv.inelastic.deflection_amplification(building, motions, springs, progress=False)
    # The least R that a code could have used: it brings the elastic drifts down to first yield.
    reduction = (found.elastic_drift / yielding).max(axis=1)
    apart = found.story_cd.argmax(axis=1) != found.story_ductility.argmax(axis=1)
    columns = {"ductility": found.ductility, "code_cd": reduction * found.cd, "apart": apart}
    return pd.DataFrame(columns)


def _trends(appendix: pd.DataFrame, study: pd.DataFrame) -> Iterator[Check]:
    for name, table in {"appendix": appendix, "our study": study}.items():
        trend = partial(_statement, "Section 3", assumed=table is study)
        ours, same = _same_slope(table[table.damping == 0.03], table[table.damping == 0.07])
        note = "" if same else "The legible tables mix damping with soil; chapter 13 parts them."
        yield trend(f"Cd at 3% and 7% damping ({name})", "no trend", ours, same, note=note)
        ratio = table.ground_period / table.period
        ours, same = _same_slope(table[ratio < 0.5], table[ratio > 2])
        note = "" if same else "Stiff buildings on soft ground drift more than the formula says."
        what = f"Cd at period ratios under 0.5 and over 2 ({name})"
        yield trend(what, "no trend", ours, same, note=note)


def _stories(stiff: pd.DataFrame, tall: pd.DataFrame) -> Iterator[Check]:
    what = "Largest Cd and largest ductility in different stories"
    ours = f"{stiff.apart.mean():.0%} of runs (4 stories), {tall.apart.mean():.0%} (10 stories)"
    holds = stiff.apart.any() or tall.apart.any()
    yield statement("Section 3", what, "can happen", ours, holds, chapter=12, assumed=True)


def _pairs_kept(appendix: pd.DataFrame, study: pd.DataFrame) -> Iterator[Check]:
    for name, table in {"appendix, scaled up": appendix, "our study": study}.items():
        used = _fit(table).used
        # Analyses that share a motion are not independent.
        sums = pd.Series(used - used.mean()).groupby(table.motion.to_numpy()).sum()
        error = np.linalg.norm(sums) / used.sum() * (np.sqrt(2) if table is study else 1)
        what, ours = f"Pairs kept for the fit ({name})", _ANALYSES * used.mean()
        allowed, assumed = 2 * error, table is study
        yield _number("Section 3", what, report.COUNT, ours, tolerance=allowed, assumed=assumed)


def _form(appendix: pd.DataFrame) -> Iterator[Check]:
    kept = appendix[_fit(appendix).used]
    far = kept.ductility > kept.ductility.median()
    halves = kept[~far], kept[far]
    what = "Slope at low and at high ductility (appendix)"
    note = "The data bend upward, so the formula is a little low at large ductility."
    yield _statement("Fig. 3-1", what, "one straight line", *_same_slope(*halves), note=note)

    low, high = (np.std(np.log(t.cd) - _fit(t).a * np.log(t.ductility)) for t in halves)
    what, ours = "Scatter of ln Cd at low and at high ductility", f"{low:.2f} and {high:.2f}"
    beyond_chance = abs(np.log(high / low)) > 2 * np.sqrt(2 / len(kept))
    yield _statement("Fig. 3-1", what, "not constant", ours, beyond_chance)

    low, high = (_fit(half).s for half in halves)
    what, ours = "Variance of the quotient ln Cd / ln μ", f"{low:.3f} at low μ, {high:.3f} at high"
    note = "Our copy reads a slash where Eq. 3.6 has the bar of a conditional variance."
    claim = partial(_statement, "Eq. 3.4", what, "grows as (ln μ)²")
    yield claim(ours, high > low, corrected=True, note=note)


def _coefficients(appendix: CdFit, study: CdFit) -> Iterator[Check]:
    # The appendix is part of the report's sample. Ours is another, so both have an error.
    a, s = (2 * appendix.a_error / report.A, 2 * appendix.s_error / report.S)
    yield _number("Eq. 3.5", "Slope a (appendix)", report.A, appendix.a, tolerance=a)
    note = "Only a third of the pairs is legible, and it is not a random third."
    what = "Variance factor s (appendix)"
    yield _number("Eq. 3.6", what, report.S, appendix.s, tolerance=s, note=note)

    a, s = 2 * np.sqrt(2) * np.array([study.a_error / report.A, study.s_error / report.S])
    ours = partial(_number, assumed=True, note=_MODELS)
    yield ours("Eq. 3.5", "Slope a (our study)", report.A, study.a, tolerance=a)
    yield ours("Eq. 3.6", "Variance factor s (our study)", report.S, study.s, tolerance=s)
    what = "σ over ln μ, from the printed s"
    yield _number("Section 3", what, 0.126, np.sqrt(report.S), tolerance=0.0005 / 0.126)


def _recommendation(appendix: CdFit, study: CdFit) -> Iterator[Check]:
    what, printed = "Recommended Cd at a ductility of 4", report.RECOMMENDED_CD
    compare, rounding = partial(_number, "Table 4-II"), 0.05 / printed
    ours = 4 ** (report.A + np.sqrt(report.S))
    yield compare(f"{what} (printed a and s)", printed, ours, tolerance=rounding)
    for name, fit in {"appendix": appendix, "our study": study}.items():
        error = np.log(4) * np.hypot(fit.a_error, fit.s_error / (2 * np.sqrt(fit.s)))
        ours, allowed = fit.curve(4, deviations=1), rounding + 2 * error
        yield compare(f"{what} ({name})", printed, ours, tolerance=allowed, assumed=fit is study)


def _code(runs: pd.DataFrame) -> Iterator[Check]:
    needed = runs.code_cd[runs.ductility.between(3.5, 4.5)].median()
    yield _statement(
        "Section 4",
        "Factor on the code's elastic drift at a ductility of 4",
        f"{report.RECOMMENDED_CD} will do, in place of {report.CODE_CD}",
        f"{needed:.1f}, with no strength to spare",
        needed <= report.RECOMMENDED_CD,
        assumed=True,
        note="The code's factor multiplies the drift under reduced forces, unlike this Cd.",
    )


def _appendix(appendix: pd.DataFrame, study: pd.DataFrame) -> Iterator[Check]:
    same_cases = study.merge(appendix[["structure", "motion"]])
    tables = ["structure", "ground_period"]
    for column, name in {"ductility": "ductility", "cd": "Cd"}.items():
        logs = [t.assign(log=np.log(t[column])) for t in (appendix, same_cases)]
        theirs, ours = (np.exp(t.groupby(tables).log.mean()) for t in logs)
        variance = sum(t.groupby([*tables, "pga"]).log.var().mean() for t in logs)
        allowed = 3 * np.sqrt(variance * len(theirs) / len(appendix))
        what = f"Geometric mean {name} of each legible table"
        note = "The strengths and the soils' details are our assumptions."
        yield _number("Appendix A", what, theirs, ours, tolerance=allowed, assumed=True, note=note)

    elastic = study.cd[study.ductility < 1]
    ours = f"{elastic.min():.3f} to {elastic.max():.3f} in {elastic.size} analyses"
    what, holds = "Cd of a building that does not yield", abs(elastic - 1) < 0.0005
    yield statement("Appendix A", what, "1.000", ours, holds, chapter=12)

    group = study.query("structure == 1 and 11 <= motion <= 20").cd
    what, holds = "Cd of structure 1 under motion 15", group.min() <= -1.790
    ours = f"{group.min():.2f} to {group.max():.2f} under like motions"
    note = "Our copy reads a minus sign, which a ratio of absolute values cannot have."
    yield _statement("Appendix A", what, "-1.790", ours, holds, corrected=True, note=note)
