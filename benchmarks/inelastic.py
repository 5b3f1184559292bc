"""A yielding ten-story building, beside OpenSeesPy. On Debian that needs libblas3."""

import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
import openseespy.opensees as ops

import rvlib as rv
from benchmarks.timing import Row, race, require
from rvlib._checks import Array
from rvlib.inelastic import Bilinear, Takeda

STORIES, MASS, STIFFNESS, DAMPING = 10, 2e5, 4e8, 0.05


def opensees_drifts(building: rv.Structure, record: rv.Record, springs: Bilinear | Takeda) -> Array:
    ops.wipe()
    ops.model("basic", "-ndm", 1, "-ndf", 1)
    ops.node(0, 0.0)
    ops.fix(0, 1)
    for story, drift in enumerate(springs.yield_drift.tolist(), start=1):
        ops.node(story, 0.0, "-mass", MASS)
        force, hardening = STIFFNESS * drift, float(springs.hardening)
        if isinstance(springs, Takeda):
            skeleton = np.array([force, drift, force * (1 + 999 * hardening), 1000 * drift])
            rules = 1.0, 1.0, 0.0, 0.0, float(springs.unloading)  # no pinching, and no damage
            ops.uniaxialMaterial("Hysteretic", story, *skeleton, *-skeleton, *rules)
        else:
            ops.uniaxialMaterial("Steel01", story, force, STIFFNESS, hardening)
        options = "-mat", story, "-dir", 1, "-doRayleigh", 1
        ops.element("zeroLength", story, story - 1, story, *options)
    first, second = building.modes.omega[:2]
    beta = 2 * DAMPING / (first + second)
    ops.rayleigh(beta * first * second, 0.0, beta, 0.0)
    ops.timeSeries("Path", 1, "-dt", record.dt, "-values", *record.acceleration.tolist())
    ops.pattern("UniformExcitation", 1, 1, "-accel", 1)
    ops.constraints("Plain")
    ops.numberer("Plain")
    ops.system("BandSPD")
    ops.test("NormUnbalance", 1e-3, 20)
    ops.algorithm("Newton")
    ops.integrator("Newmark", 0.5, 0.25)
    ops.analysis("Transient")
    with tempfile.TemporaryDirectory() as folder:
        file = str(Path(folder, "drifts.txt"))
        ops.recorder("EnvelopeElement", "-file", file, "-eleRange", 1, STORIES, "deformation")
        require(ops.analyze(record.time.size - 1, record.dt) == 0, "OpenSees did not converge")
        ops.wipe()
        return np.loadtxt(file)[2]


def rows() -> Iterator[Row]:
    building = rv.shear_building([MASS] * STORIES, STIFFNESS).with_rayleigh_damping(DAMPING)
    psd, envelope = rv.KanaiTajimi(15.7, 0.6, 1), rv.TrapezoidEnvelope(2, 16, 20)
    record = rv.simulate_motions(psd, 20, 0.01, 1, envelope=envelope, pga=3)[0]
    drifts = rv.inelastic.yield_drifts(building, strength=0.1)
    for springs, allowed in ((Bilinear(drifts, 0.03), 0.01), (Takeda(drifts), 0.05)):
        own = partial(rv.inelastic.time_history, building, record, springs, step=record.dt)
        peer = partial(opensees_drifts, building, record, springs)
        gap = np.abs(own().peak_drift / peer() - 1).max()
        require(gap < allowed, f"the peak drifts, by {gap:.1%}")
        work = f"10 stories, 2,000 steps, {type(springs).__name__}"
        ours, theirs = race(own, peer)
        yield Row(work, "OpenSeesPy", ours, theirs, 30, f"peak drifts {gap:.0e}")
