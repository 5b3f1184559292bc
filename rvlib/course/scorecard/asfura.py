"""Asfura and Der Kiureghian 1984, on secondary systems (chapters 14 and 15)."""

from collections.abc import Iterator
from functools import cache, partial
from typing import Any

import numpy as np

import rvlib as rv
from rvlib._checks import Array
from rvlib.course.scorecard.checks import Check, number, statement
from rvlib.reports import asfura as report
from rvlib.secondary import Oscillator, oscillator_modes

_DIGITS = 5e-4  # four significant figures
# The report's own yardsticks: its words for the errors of Tables 5.12 and 5.16.
_NEGLIGIBLE, _ACCEPTABLE = 0.055, 0.15
_UNSTATED = {
    "exact": "The report does not say that the closest two modes share their mean damping.",
    "ccfs": "Our copy does not define Zg of Eq. 4.14.",
}
_BUILDING, _ROOF, _MIDDLE = report.building(), 4, 2
_FIRST, _SECOND = _BUILDING.modes.periods[:2]
_says14, _says15 = partial(statement, chapter=14), partial(statement, chapter=15)
_digits = partial(number, tolerance=_DIGITS, chapter=14)
_ccfs = partial(rv.secondary.ccfs, _BUILDING, report.spectrum)


def checks() -> Iterator[Check]:
    """Yield the checks, in the report's order."""
    yield from _cross_spectra()
    yield from _chain()
    yield from _equivalent_masses()
    yield from _closed_forms()
    yield from _non_classical_damping()
    yield from _tables()
    yield from _interaction()
    yield from _accuracy()
    yield from _appendices()


@cache
def _solve(case: str, method: str, **options: Any) -> Array:
    """Return accelerations over displacements, by "ccfs", by "exact" or "true"."""
    system = report.example(case)
    if method == "ccfs":
        found = rv.secondary.ccfs_response(system, report.spectrum, **options)
    elif method == "exact":
        damping = report.exact_damping(case)
        found = rv.secondary.coupled_response(system, report.spectrum, damping=damping)
    else:
        found = rv.secondary.stationary_rms(system, report.PSD)
    return np.array([found.acceleration, found.displacement])


def _cases(starts: str, method: str, **options: Any) -> Array:
    """Join the cases whose names have one of these starts, in the order of the tables."""
    names = [case for case in report.CASES if case.startswith(tuple(starts.split()))]
    return np.hstack([_solve(case, method, **options) for case in names])


def _span(errors: Array) -> str:
    return f"{errors.min():+z.1%} to {errors.max():+z.1%}".replace("-", "−")


def _correlation(one: Oscillator, other: Oscillator) -> float:
    cross, *own = (_ccfs(*p).acceleration for p in [(one, other), (one, one), (other, other)])
    return float(cross / np.sqrt(np.prod(own)))


def _cross_spectra() -> Iterator[Check]:
    omega = np.geomspace(0.1, 300, 3000)
    modal = rv.frequency_response(omega[:, None], _BUILDING.modes.omega, _BUILDING.damping)
    roof = 1 + omega**2 * (modal @ _BUILDING.effective_participation()[_ROOF])
    ratio = omega / np.geomspace(2, 40, 30)[:, None]
    power = omega * np.abs(roof / (1 - ratio**2 + 0.1j * ratio)) ** 2
    error = np.sqrt(power.sum(axis=1) / (power * (1 + (0.1 * ratio) ** 2)).sum(axis=1)) - 1
    what, small = "Dropping the supports' damping forces, on the roof", abs(error) < _NEGLIGIBLE
    yield _says15("Eq. 2.4", what, "negligible", _span(error), small)
    periods = report.example("A11").fixed_base.modes.periods
    rho = _correlation(*(Oscillator(_ROOF, period, 0.05) for period in periods[[0, -1]]))
    what = "Correlation of A11's first and last modes, on the roof"
    yield _says15("Section 2.5", what, "strong (we ask for 0.5)", f"{rho:.2f}", rho > 0.5)
    for kind, name in ("modal", "modes"), ("support", "supports"):
        error = _cases("A B", "ccfs", **{f"{kind}_correlation": False}) / _cases("A B", "ccfs") - 1
        what, large = f"Dropping the cross terms of {name}", abs(error).max() > _ACCEPTABLE
        yield _says15("Section 2.5", what, "not acceptable", _span(error), large)
    grid = np.r_[_FIRST, _SECOND, 2 * np.pi / np.linspace(2, 14, 61)]
    one, other = Oscillator(_ROOF, grid[:, None]), Oscillator(_MIDDLE, grid)
    surface = _ccfs(one, other).acceleration
    peak, second, valley = surface[0, 0], surface[1, 1], surface[0].min()
    ours = f"{peak:.1f}, {valley:.1f} and {second:.1f} g²".replace("-", "−")
    what = "Roof with floor 3: both tuned, one tuned, both at mode 2"
    shape = [peak == surface.max(), valley < 0, second < 0]
    yield _says15("Fig. 2.6", what, "a peak, a valley, a negative peak", ours, shape, assumed=True)
    gap = np.abs(_ccfs(other, one).acceleration - surface).max() / peak
    what = "Swapping both floors and both oscillators"
    yield _says15("Section 2.6", what, "changes nothing", f"{gap:.0e} of the peak", gap < 1e-6)


def _chain() -> Iterator[Check]:
    pump = Oscillator(_ROOF, _FIRST, mass=[0, 5 * 3.203])  # as heavy as all of A43's pipe
    light, heavy = np.sqrt(
        rv.secondary.stationary_ccfs(_BUILDING, report.PSD, pump, pump).acceleration
    )
    what, ours = "Excess from ignoring a heavy oscillator's interaction", f"{light / heavy - 1:.0%}"
    yield _says14("Section 3.1", what, "up to several 100%", ours, light > 3 * heavy, assumed=True)
    tuned = rv.shear_building([1, 1], 1).modes.omega[0]
    primary = rv.shear_building(100, 100 * tuned**2)
    chain = rv.secondary.System(primary, [1, 1], [(0, 1, 1)], [(0, 0, 1)])
    mass = chain.equivalent_masses()[0, 0]
    split = np.sort(oscillator_modes(primary, Oscillator(0, 2 * np.pi / tuned, mass=mass)).omega)
    what, printed = "Chain of two: ω², effective mass, the oscillator's split", [0.382, 1.8944]
    yield _digits("Section 3.2", what, [*printed, 0.3329, 0.4383], [tuned**2, mass, *split**2])
    whole = rv.shear_building([100, 1, 1], [100 * tuned**2, 1, 1]).modes.omega[:2] ** 2
    what = "Chain of two: its own split, as ω²"
    yield _digits("Section 3.2", what, [0.3322, 0.4372], whole, corrected=True)


def _equivalent_masses() -> Iterator[Check]:
    parts = [rv.shear_building([100, 100], k).modes.omega for k in (20_000, 30_000)]
    parts += [rv.shear_building(100, 500_000).modes.omega]
    printed = [8.740, 22.883, 10.705, 28.025, 70.711]
    yield _digits("Table 3.4", "B's buildings and foundation alone", printed, np.hstack(parts))
    for case, first in ("A33", 1), ("B33", 4):
        system, places = report.example(case), [f"Table 3.{first + k}" for k in range(3)]
        combined, masses, shifted = (np.array(report.CHAPTER_3[place[6:]]) for place in places)
        whole = rv.secondary.coupled_response(system, report.spectrum).omega
        yield _digits(places[0], f"{case}: frequencies of the combined system", combined, whole)
        ours = system.equivalent_masses(capped=False)[0]
        note = "The printed ones seem to use mode shapes rounded to four decimals."
        yield _digits(places[1], f"{case}: equivalent masses", masses, ours, note=note)
        period, points = system.fixed_base.modes.periods[0], system.support_map
        trials = zip(
            [*points, points[-1]], np.r_[masses, system.fixed_base.mass.sum()], strict=True
        )
        found = [oscillator_modes(system.primary, Oscillator(k, period, mass=m)) for k, m in trials]
        omega = np.sort([modes.omega for modes in found])
        yield _digits(places[2], f"{case}: frequencies of the N+1 systems", shifted, omega)
        # Leave out the secondary's higher modes, which no N+1 system has.
        higher = np.abs(whole[:, None] - system.fixed_base.modes.omega[1:]).argmin(axis=0)
        error = np.abs(omega / np.delete(whole, higher) - 1).max(axis=1)
        what = f"{case}: error in the shifted frequencies, by column"
        worst, claim = (-1, "worst if capped") if case == "A33" else (-2, "worst if not capped")
        holds = np.delete(error, worst) < min(_NEGLIGIBLE, error[worst])
        listed = ", ".join(f"{each:.1%}" for each in error)
        yield _says14("Section 3.3", what, f"small, and {claim}", listed, holds)
    shift, what = whole[[2, 6]] / parts[1] - 1, "B33: shift of the untuned building's frequencies"
    yield _says14("Section 3.3.2", what, "practically none", _span(shift), abs(shift) < _NEGLIGIBLE)


def _closed_forms() -> Iterator[Check]:
    light = Oscillator(_ROOF, np.geomspace(0.15, 4, 40), mass=1e-3)
    closed = _ccfs(light, light, solver="perturbation").acceleration
    error = abs(np.sqrt(closed / _ccfs(light, light).acceleration) - 1).max()
    what, small = "Closed forms against the eigensolution, m/M = 10⁻⁵", error < _NEGLIGIBLE
    yield _says14("Eqs. 4.2-4.8", what, "valid if light", f"{error:.3%} off", small, assumed=True)
    beside = Oscillator(_ROOF, _FIRST * np.array([1, 0.99]), mass=1e-3)
    damping = oscillator_modes(_BUILDING, beside, tuned_damping="classical").damping[:, [0, -1]]
    what = "Classical damping of two tuned modes, from 5% and 2%"
    yield number("Eq. 4.10", what, [0.035] * 2, damping[0], tolerance=_NEGLIGIBLE, chapter=14)
    ours, own = "{:.2%} and {:.2%}".format(*damping[1]), abs(damping[1] / [0.05, 0.02] - 1)
    what = "The same, 1% away from tuning"
    yield _says14("Fig. 4.8", what, "nearly their own", ours, own < _NEGLIGIBLE, assumed=True)


def _non_classical_damping() -> Iterator[Check]:
    near = 1 + np.sinh(np.linspace(-4, 4, 41)) / 200  # dense at tuning, which is entry 20
    periods = np.r_[_FIRST / near, 2 * np.pi / np.array([2, 7, 8])]
    pair = [Oscillator(floor, periods, 0.02, [[1e-3], [0.1]]) for floor in (_ROOF, _MIDDLE)]
    true = [rv.secondary.stationary_ccfs(_BUILDING, report.PSD, pair[0], each) for each in pair]

    def error(rule: str) -> Array:  # of the mean square, by second floor, mass and period
        found = [_ccfs(pair[0], each, tuned_damping=rule).acceleration for each in pair]
        return np.divide(found, [each.acceleration for each in true]) - 1

    says = partial(_says14, assumed=True)  # the figures' damping ratios are lost
    classical, matched = error("classical"), error("cube-root")[:, 0]
    light, heavier = np.abs(classical[..., :41]).max(axis=(0, 2))
    what, far = "Classical damping near tuning, m/M = 10⁻⁵", classical[:, 0, 41:]
    yield says("Figs. 4.3-4.6", what, "unacceptable", f"{light:.0%} off in variance", light > 0.5)
    what = "The same, far from tuning"
    yield says("Figs. 4.3-4.6", what, "very good", _span(far), abs(far) < _NEGLIGIBLE)
    what, ours = "Near tuning again, m/M = 10⁻³", f"{heavier:.0%} off in variance"
    yield says("Fig. 4.7", what, "far less error", ours, heavier < light / 10)
    low, high = np.sqrt(1 + np.array([classical, error("square-root")])[:, 0, 0, 20]) - 1
    what, ours = "Tuned response by classical damping, and by √(Zζ)", _span(np.r_[low, high])
    holds = low < 0 < high < _ACCEPTABLE
    yield says("Eq. 4.12", what, "low, and slightly high", ours.replace("to", "and"), holds)
    what, good = "Variance with the smoothed damping of Eq. 4.14", abs(matched) < 0.5
    yield says("Figs. 4.10-4.13", what, "good, with a tolerance e of 50%", _span(matched), good)


def _tables() -> Iterator[Check]:
    pipes = [report.example(case).fixed_base.modes.omega for case in ("A11", "A31", "B11", "B31")]
    printed = [16.11, 22.36, 33.99, 38.73, 45.66, 4.025, 5.588, 8.494, 9.678, 11.41]
    printed += [15.31, 28.28, 36.96, 8.603, 15.9, 20.77]
    digits, both = partial(_digits, chapter=15), report.two_buildings().modes.omega
    yield digits("Tables 5.2, 5.6, 5.10, 5.14", "The pipes' frequencies", printed, np.hstack(pipes))
    printed = [4.025, 11.75, 18.52, 23.79, 27.14, 10.49, 22.75, 27.79, 74.34]
    ours = np.r_[_BUILDING.modes.omega, both[1:]]
    yield digits("Figs. 5.1, 5.2", "The primaries' frequencies, but for B's first", printed, ours)
    yield digits("Fig. 5.2", "B's first frequency", 8.803, both[0], corrected=True)
    tables = report.tables()
    kinds = {"1": "5.3, 5.11", "2": "5.4, 5.12", "3": "5.7, 5.15", "4": "5.8, 5.16"}
    for group, place in kinds.items():
        rows, unequal = tables[tables.case.str[1] == group], group in "24"
        kind = f"{'tuned' if group in '34' else 'detuned'}, {'un' * unequal}equal damping"
        for method, name, limit in (
            ("exact", '"Exact"', 0.002),
            ("ccfs", "CCFS", 0.02 + 0.03 * unequal),
        ):
            columns = [f"acceleration_{method}", f"displacement_{method}"]
            sound = np.array([~rows.note.str.startswith(column) for column in columns])
            values = rows[columns].to_numpy().T[sound], _cases(f"A{group} B{group}", method)[sound]
            note = _UNSTATED[method] * unequal
            compare = partial(number, tolerance=limit, chapter=15, assumed=unequal, note=note)
            yield compare(f"Tables {place}", f"{name}: {kind}", *values)
    slip = partial(number, tolerance=0.002, chapter=15, corrected=True)
    ours = _solve("A32", "ccfs")[0, 0]
    yield slip("Table 5.7", "A32: CCFS acceleration of mass 1", 1.835, ours, tolerance=0.02)
    yield slip("Table 5.8", 'A41: "Exact" displacement 3', 0.2434, _solve("A41", "exact")[1, 2])
    what, ours = 'B33: "Exact" displacement 2', _solve("B33", "exact")[1, 1]
    note = "It looks like a slip for 0.03335, but the printed error fits the printed value."
    yield slip("Table 5.15", what, 0.03385, ours, corrected=False, note=note)
    light = tables[tables.case.isin(["A41", "B41"])]
    what, ours = 'A41, B41: "Exact" against the true accelerations', _cases("A41 B41", "true")[0]
    note = '"Exact" takes the damping as classical.'
    yield slip("Tables 5.8, 5.16", what, light.acceleration_exact, ours, note=note)
    what, printed = "A41, B41: CCFS with our reading of the undefined Zg", light.acceleration_ccfs
    other = np.ravel(_cases("A41 B41", "ccfs", tuned_damping="square-root")[0]) / printed
    note = f"With √(Zζ) in its place, the worst is {other.max() - 1:.0%} high."
    reading = partial(number, tolerance=0.02, chapter=15, assumed=True, note=note)
    yield reading("Eq. 4.14", what, printed, _cases("A41 B41", "ccfs")[0])


def _interaction() -> Iterator[Check]:
    def change(heavy: str, light: str, method: str = "exact") -> Array:
        return _cases(heavy, method) / _cases(light, method) - 1

    rho = []
    for system in map(report.example, ("A11", "B11")):
        one, other = system.support_map[[0, -1]]
        rows = [one, other, one + other]
        a, b, both = rv.spectrum_analysis(system.primary, report.spectrum, rows).cqc
        rho.append((both**2 - a**2 - b**2) / (2 * a * b))
    what, ours = "Correlation of the end supports' displacements", "{:.2f} and {:.2f}".format(*rho)
    yield _says15("Section 5.1", what, "strong in A, weak in B", ours, rho[0] > 0.5 > abs(rho[1]))
    drop, what = change("A13 B13", "A11 B11"), "Detuned pipes, made 100 times heavier"
    small, note = abs(drop) < _NEGLIGIBLE, "Table 5.11 itself shows a drop of 7% in B13."
    yield _says15("Sections 5.2.1, 5.3.1", what, "little change", _span(drop), small, note=note)
    drop, what = change("A33", "A31"), "Interaction: A33 against A31"
    holds = round(drop.mean(), 1) == -0.4
    yield _says15("Section 5.2.3", what, "about 40% less", _span(drop), holds)
    drop, what = change("A43", "A41"), "Interaction: A43 against A41"
    yield _says15("Section 5.2.4", what, "over 50% less", _span(drop), drop < -0.5)
    drop, by_ccfs = change("B33", "B31"), change("B33", "B31", "ccfs")
    what = "Interaction: B33 against B31"
    ours = f"{-drop.mean():.0%} less; by CCFS {-by_ccfs.mean():.0%}"
    holds = (drop < -_ACCEPTABLE) & (abs((1 + by_ccfs) / (1 + drop) - 1) < _ACCEPTABLE)
    yield _says15("Section 5.3.3", what, "significant, and CCFS follows it", ours, holds)


def _accuracy() -> Iterator[Check]:
    def error(starts: str, referee: str = "true", method: str = "ccfs") -> Array:
        return _cases(starts, method) / _cases(starts, referee) - 1

    gap = error("A1 A3 B1 B3", method="exact")
    what = 'Equal damping: "Exact" against the true response'
    yield _says15("Section 5.2.1", what, "classical, so exact", _span(gap), abs(gap) < _NEGLIGIBLE)
    light, heavy = abs(error("A41 A42")).max(), abs(error("A43")).max()
    what = "CCFS error in A41 and A42, against the true response"
    ours = f"{light:.1%}; in A43 {heavy:.1%}"
    note = 'Most of the printed error belongs to "Exact".'
    yield _says15("Section 5.2.4", what, "larger than in A43", ours, light > heavy, note=note)
    gap, what = error("B4", "exact"), 'B4: CCFS against "Exact"'
    holds = abs(gap - 0.125) < 0.05  # rounds to 10% or 15%
    note = "The printed errors run from 8% to 16%, and our B43 is up to 4% higher."
    yield _says15("Section 5.3.4", what, "10-15% high", _span(gap), holds, assumed=True, note=note)
    gap, what = error("B4"), "B4: CCFS against the true response"
    note = '"Exact" is low, which hides that CCFS is a little low for a light pipe.'
    yield _says15("Section 5.3.4", what, "on the safe side", _span(gap), gap > 0, note=note)
    gap, what = error("A B"), "All 24 cases: CCFS against the true response"
    yield _says15("Section 5.4", what, "acceptable, up to 15%", _span(gap), abs(gap) < _ACCEPTABLE)
    pipe = report.example("A11")
    old = rv.secondary.envelope_response(pipe, report.spectrum).force
    excess = (old / rv.secondary.stationary_rms(pipe, report.PSD).force).max() - 1
    what, ours = "Error of the older method, in A11's forces", f"up to {excess:.0%}"
    yield _says15("Section 5.4", what, "hundreds or thousands of %", ours, excess > 2, assumed=True)


def _appendices() -> Iterator[Check]:
    sums = np.hstack(
        [(pipe.a @ pipe.b).sum(axis=1) for pipe in map(report.example, ("A11", "B11"))]
    )
    yield _digits("Eq. A.5", "Sum of a b over modes and supports", -np.ones(8), sums, chapter=15)
    first, second = 0.1, 1.63 * 0.1**0.45 - 0.38
    what = "νe/ν at δ = 0.1: the first branch against the second"
    yield number("Eq. B.3", what, first, second, tolerance=0.02, chapter=4, corrected=True)
    change = _cases("A B", "ccfs", duration=20) / _cases("A B", "ccfs") - 1
    share, what = np.mean(abs(change) < _NEGLIGIBLE), "Effect of the peak factors, over 20 s"
    ours = f"{_span(change)}; negligible in {share:.0%}"
    note = "They lower most tuned responses, and raise the detuned ones."
    yield _says15("Appendix B", what, "usually small", ours, share > 0.5, assumed=True, note=note)
