"""Earthquake random vibration. Units are SI, damping is a ratio, and PSDs are one-sided in ω."""

from rvlib import inelastic, reports, rocking, secondary
from rvlib._checks import RangeWarning
from rvlib.ground import datasets
from rvlib.ground.ensemble import Ensemble, run_ensemble
from rvlib.ground.envelopes import JenningsEnvelope, TrapezoidEnvelope
from rvlib.ground.fitting import fit_motion_model
from rvlib.ground.psd import CloughPenzien, KanaiTajimi, WhiteNoise
from rvlib.ground.readers import read_record
from rvlib.ground.record import Record
from rvlib.ground.simulation import simulate_motions
from rvlib.ground.units import G
from rvlib.linear.history import peak_response, time_history
from rvlib.linear.oscillator import frequency_response, oscillator_history
from rvlib.linear.spectra import mean_spectrum, response_spectrum
from rvlib.linear.structure import Structure, shear_building
from rvlib.stochastic.combination import absolute_sum, cqc, srss
from rvlib.stochastic.correlation import modal_correlation
from rvlib.stochastic.moments import (
    Moments,
    cross_moments,
    oscillator_moments,
    response_moments,
    spectral_moment,
)
from rvlib.stochastic.peaks import PeakDistribution, oscillator_bandwidth, peak_factor
from rvlib.stochastic.spectrum_method import spectrum_analysis

__version__ = "0.1.0"

__all__ = [
    "CloughPenzien",
    "Ensemble",
    "G",
    "JenningsEnvelope",
    "KanaiTajimi",
    "Moments",
    "PeakDistribution",
    "RangeWarning",
    "Record",
    "Structure",
    "TrapezoidEnvelope",
    "WhiteNoise",
    "absolute_sum",
    "cqc",
    "cross_moments",
    "datasets",
    "fit_motion_model",
    "frequency_response",
    "inelastic",
    "mean_spectrum",
    "modal_correlation",
    "oscillator_bandwidth",
    "oscillator_history",
    "oscillator_moments",
    "peak_factor",
    "peak_response",
    "read_record",
    "reports",
    "response_moments",
    "response_spectrum",
    "rocking",
    "run_ensemble",
    "secondary",
    "shear_building",
    "simulate_motions",
    "spectral_moment",
    "spectrum_analysis",
    "srss",
    "time_history",
]
