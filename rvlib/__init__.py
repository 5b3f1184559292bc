"""Earthquake random vibration. Units are SI, damping is a ratio, and PSDs are one-sided in ω."""

from rvlib import inelastic, reports, rocking, secondary
from rvlib._checks import RangeWarning
from rvlib.ground import datasets
from rvlib.ground.design import TabulatedSpectrum, asce7_spectrum, eurocode8_spectrum
from rvlib.ground.ensemble import Ensemble, run_ensemble
from rvlib.ground.envelopes import JenningsEnvelope, TrapezoidEnvelope
from rvlib.ground.fitting import fit_motion_model
from rvlib.ground.psd import CloughPenzien, KanaiTajimi, WhiteNoise
from rvlib.ground.readers import read_record, read_spectrum
from rvlib.ground.record import Record
from rvlib.ground.simulation import simulate_motions
from rvlib.ground.tabulated import TabulatedPsd, average_psd, envelope_psd, fourier_psd
from rvlib.ground.units import G
from rvlib.ground.writers import write_record, write_table
from rvlib.linear.history import peak_response, time_history
from rvlib.linear.oscillator import frequency_response, oscillator_history, transient_response
from rvlib.linear.spectra import mean_spectrum, response_spectrum
from rvlib.linear.structure import Structure, shear_building
from rvlib.stochastic.combination import absolute_sum, cqc, srss
from rvlib.stochastic.compatible import compatible_psd, psd_spectrum
from rvlib.stochastic.correlation import modal_correlation
from rvlib.stochastic.decomposition import modal_decomposition
from rvlib.stochastic.moments import (
    Moments,
    cross_moments,
    oscillator_moments,
    response_moments,
    spectral_moment,
)
from rvlib.stochastic.ordered import OrderedPeakDistribution, largest_peaks, ordered_peak_factor
from rvlib.stochastic.ordered_response import (
    fourier_analysis,
    stationary_analysis,
    transient_analysis,
    wavelet_analysis,
)
from rvlib.stochastic.peaks import PeakDistribution, oscillator_bandwidth, peak_factor
from rvlib.stochastic.spectrum_method import spectrum_analysis
from rvlib.stochastic.wavelets import wavelet_functionals, wavelet_transform

__version__ = "0.1.0"

__all__ = [
    "CloughPenzien",
    "Ensemble",
    "G",
    "JenningsEnvelope",
    "KanaiTajimi",
    "Moments",
    "OrderedPeakDistribution",
    "PeakDistribution",
    "RangeWarning",
    "Record",
    "Structure",
    "TabulatedPsd",
    "TabulatedSpectrum",
    "TrapezoidEnvelope",
    "WhiteNoise",
    "absolute_sum",
    "asce7_spectrum",
    "average_psd",
    "compatible_psd",
    "cqc",
    "cross_moments",
    "datasets",
    "envelope_psd",
    "eurocode8_spectrum",
    "fit_motion_model",
    "fourier_analysis",
    "fourier_psd",
    "frequency_response",
    "inelastic",
    "largest_peaks",
    "mean_spectrum",
    "modal_correlation",
    "modal_decomposition",
    "ordered_peak_factor",
    "oscillator_bandwidth",
    "oscillator_history",
    "oscillator_moments",
    "peak_factor",
    "peak_response",
    "psd_spectrum",
    "read_record",
    "read_spectrum",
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
    "stationary_analysis",
    "time_history",
    "transient_analysis",
    "transient_response",
    "wavelet_analysis",
    "wavelet_functionals",
    "wavelet_transform",
    "write_record",
    "write_table",
]
