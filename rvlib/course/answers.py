"""What each of the five sources says about one building under one earthquake."""

import warnings
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

import rvlib as rv
from rvlib._checks import Array
from rvlib.linear.spectra import Spectrum

Row = tuple[str, float, str]
_MOTIONS = 20
_LONGEST_TITLE = 44


@dataclass(frozen=True)
class Case:
    """Everything that a reader enters, in SI units."""

    shaking: rv.Record | Spectrum
    title: str
    duration: float  # of the strong phase, if the shaking is a spectrum
    building: rv.Structure
    strength: float
    block: rv.rocking.Block
    equipment_period: float
    equipment_damping: float


@dataclass
class Answers:
    """The table, and the warnings and refusals of its parts. One that fails spares the rest."""

    case: Case
    notes: list[str] = field(default_factory=list)

    @cached_property
    def spectrum(self) -> Spectrum:
        shaking = self.case.shaking
        return rv.mean_spectrum(shaking) if isinstance(shaking, rv.Record) else shaking

    @cached_property
    def duration(self) -> float:
        if isinstance(self.case.shaking, rv.Record):
            return float(self.case.shaking.significant_duration().mean())
        return self.case.duration

    @cached_property
    def periods(self) -> Array:
        table = self.spectrum.periods if isinstance(self.spectrum, rv.TabulatedSpectrum) else [0, 4]
        shortest, longest = np.clip([0.05, 4], table[0], table[-1])
        return np.geomspace(shortest, longest, 80)

    @cached_property
    def psd(self) -> rv.TabulatedPsd:
        if isinstance(self.case.shaking, rv.Record):
            return rv.fourier_psd(self.case.shaking)
        own = self.spectrum.damping if isinstance(self.spectrum, rv.TabulatedSpectrum) else 0.05

        return rv.compatible_psd(
            self.spectrum, self.duration, own, periods=self.periods, tolerance=0.05
        )

    @cached_property
    def motions(self) -> rv.Record:
        if isinstance(self.case.shaking, rv.Record):
            return self.case.shaking
        return rv.simulate_motions(self.psd, self.duration, count=_MOTIONS)

    @cached_property
    def table(self) -> pd.DataFrame:
        parts: dict[str, Callable[[], Iterator[Row]]] = {
            "Spectrum": self._spectrum,
            "Der Kiureghian": self._peak_statistics,
            "Gupta": self._ordered_peaks,
            "Yim et al.": self._rocking,
            "Hwang et al.": self._yielding,
            "Asfura et al.": self._equipment,
        }
        rows = []
        for source, part in parts.items():
            with warnings.catch_warnings(record=True, action="always") as caught:
                try:
                    rows += [(source, name, float(value), unit) for name, value, unit in part()]
                except (ValueError, RuntimeError) as error:
                    self.notes.append(f"{source}: no answer, since {error}.")
            self.notes += dict.fromkeys(f"{source}: {w.message}." for w in caught or [])
        table = pd.DataFrame(rows, columns=["source", "quantity", "value", "unit"])
        table.attrs["units"] = {"value": ""}
        return table

    def draw(self, left: Axes, right: Axes) -> None:
        title = self.case.title
        title = title if len(title) <= _LONGEST_TITLE else title[: _LONGEST_TITLE - 1] + "…"
        left.set_title(title, parse_math=False, fontsize=9)
        left.set(xlabel="Time (s)", ylabel="Ground acceleration (g)")
        right.set(xlabel="Period (s)", ylabel="Pseudo-acceleration (g)", xscale="log")
        building, periods = self.case.building, self.periods[1:-1]
        curves: dict[str, Callable[[], object]] = {
            "ground": lambda: self.spectrum(periods, float(building.damping[0])),
            "equipment on the roof": lambda: self._floor(periods),
        }
        # The table has already said whatever goes wrong here.
        with warnings.catch_warnings(action="ignore"):
            with suppress(ValueError):
                left.plot(
                    self.motions.time, np.atleast_2d(self.motions.acceleration)[0] / rv.G, lw=0.6
                )
            for (label, curve), dashes in zip(curves.items(), ("-", "--"), strict=True):
                with suppress(ValueError):
                    right.plot(periods, np.asarray(curve()) / rv.G, dashes, label=label)
                    right.legend(loc="upper right")

    def _spectrum(self) -> Iterator[Row]:
        first = self.case.building.modes.periods[0]
        yield "First period", first, "s"
        yield "Strong duration", self.duration, "s"
        psa = np.asarray(self.spectrum(np.array([first]), float(self.case.building.damping[0])))
        yield "Pseudo-acceleration at the first period", psa[0] / rv.G, "g"

    def _peak_statistics(self) -> Iterator[Row]:
        building = self.case.building
        rows = np.array([1000 * np.eye(len(building.mass))[-1], building.shear_map[0] / 1000])
        found = rv.spectrum_analysis(
            building, self.spectrum, rows, self.duration, peak_method="vanmarcke"
        )
        for k, (name, unit) in enumerate([("Roof displacement", "mm"), ("Base shear", "kN")]):
            yield f"{name}, CQC", found.cqc[k], unit
            yield f"{name}, mean peak", found.mean[k], unit
            yield f"{name}, deviation of the peak", found.std[k], unit
        peaks = rv.peak_response(building, self.motions, rows[1])
        yield "Base shear, response history", peaks.mean(), "kN"

    def _ordered_peaks(self) -> Iterator[Row]:
        building, orders = self.case.building, [1, 2, 5]
        base = building.shear_map[0] / 1000
        if isinstance(self.case.shaking, rv.Record):
            found = rv.fourier_analysis(
                building, self.psd, self.spectrum, self.duration, base, orders
            )
        else:
            found = rv.stationary_analysis(building, self.psd, None, base, orders)
        for order, peak in zip(orders, found.peaks, strict=True):
            yield f"Base shear, peak of order {order}", peak, "kN"

    def _rocking(self) -> Iterator[Row]:
        # One history is fragile (chapter 10), so the shaking is also varied a little.
        runs = rv.rocking.peak_response(
            self.case.block, self.motions, scale=np.linspace(0.9, 1.1, 11)
        )
        yield (
            "Block on the ground, peak tilt (90 is a fall)",
            np.degrees(np.median(runs.peak[..., 5])),
            "degrees",
        )
        yield "Falls, with the shaking varied by ±10%", 100 * runs.overturned.mean(), "%"

    def _yielding(self) -> Iterator[Row]:
        building = self.case.building
        springs = rv.inelastic.Takeda(rv.inelastic.yield_drifts(building, self.case.strength))
        found = rv.inelastic.deflection_amplification(building, self.motions, springs)
        ductility = np.median(found.ductility)
        yield "Largest story ductility", ductility, ""
        yield "Cd, computed", np.median(found.cd), ""
        yield "Cd, by the report's mean curve", np.maximum(ductility, 1) ** rv.reports.hwang.A, ""

    def _equipment(self) -> Iterator[Row]:
        yield (
            "Light equipment on the roof",
            float(self._floor(self.case.equipment_period)) / rv.G,
            "g",
        )

    def _floor(self, periods: Array | float) -> Array:
        building, damping = self.case.building, self.case.equipment_damping
        roof = len(building.mass) - 1
        return rv.secondary.floor_spectrum(
            building, self.spectrum, roof, periods, damping
        ).acceleration
