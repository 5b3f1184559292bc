"""Sketches for ordered peaks, compatible PSDs and wavelets."""

import numpy as np
from matplotlib.axes import Axes

from rvlib._checks import Array
from rvlib.course.canvas import Drawing
from rvlib.course.sketches.pen import Pen

_T = np.linspace(0, 1, 800)


def _curve(pen: Pen, x: Array, y: Array, color: str = "C0") -> None:
    pen.line(*np.column_stack([x, y]), color=color)


def _ranked_peaks(left: Axes, right: Axes) -> None:
    """Two histories with a dot on each peak, above or below zero. In the narrow-band one, the five
    largest are numbered, and stand close together. The wide-band one has many small peaks too."""
    narrow = (1.3 + 1.1 * np.sin(7 * _T - 0.8) * (1 - 0.45 * _T)) * np.sin(50 * _T)
    wide = 1.3 * np.sin(17 * _T) + 0.6 * np.sin(43 * _T + 1) + 0.4 * np.sin(110 * _T)
    for axes, title, y in ((left, "A narrow band", narrow), (right, "A wide band", wide)):
        pen, size = Pen(axes, title), np.abs(y)
        pen.line((0.4, 3.4), (9.6, 3.4), color="C7", lw=0.8)
        _curve(pen, 0.5 + 9 * _T, 3.4 + y)
        peaks = np.flatnonzero((size[1:-1] > size[:-2]) & (size[1:-1] > size[2:])) + 1
        for rank, k in enumerate(peaks[np.argsort(-size[peaks])], start=1):
            pen.line((0.5 + 9 * _T[k], 3.4 + y[k]), color="C1", marker="o", ms=4)
            if rank <= 5:
                pen.text((0.5 + 9 * _T[k], 3.4 + y[k] + 0.4 * np.sign(y[k])), str(rank), "C1")


def _there_and_back(left: Axes, right: Axes) -> None:
    """A PSD with a narrow strip marked, which is what one oscillator hears, and a response spectrum
    with that oscillator's point marked. Theory leads from the first to the second, and iteration
    leads back."""
    ratio = 3.2 * _T
    density = (1 + 1.4 * ratio**2) / ((1 - ratio**2) ** 2 + 1.4 * ratio**2)
    spectrum = np.minimum(1.4 + 22 * _T, np.minimum(3.6, 1.1 / np.maximum(_T, 0.01)))
    pens = Pen(left, "The ground's PSD"), Pen(right, "The response spectrum")
    for pen, y, name in zip(pens, (2 * density, spectrum), ("frequency", "period"), strict=True):
        pen.arrow((1, 2), (9.3, 2))
        pen.arrow((1, 2), (1, 6.4))
        pen.text((8.4, 1.6), name)
        _curve(pen, 1 + 8 * _T, 2 + y)
    strip = [(4.2, 2), (4.6, 2), (4.6, 2 + 2 * density[360]), (4.2, 2 + 2 * density[320])]
    pens[0].shape(strip, "#F0B48C", ec="none")
    pens[0].text((6.9, 4.4), "what one\noscillator hears", "C1")
    pens[0].arrow((2, 0.5), (8, 0.5), "C2")
    pens[0].text((5, 0.95), "rms × peak factor", "C2")
    pens[1].line((1 + 8 * _T[380], 2 + spectrum[380]), color="C1", marker="o", ms=8)
    pens[1].text((6.8, 4.7), "its mean peak", "C1")
    pens[1].arrow((8, 0.5), (2, 0.5), "C2")
    pens[1].text((5, 0.95), "guess, compare, correct", "C2")


def _two_causes(left: Axes, right: Axes) -> None:
    """On the left, steady shaking starts suddenly, and the response grows slowly toward a constant
    level. On the right, the shaking itself grows, fades and slows down."""
    noise = np.sin(95 * _T) + 0.6 * np.sin(171 * _T + 1) + 0.5 * np.sin(260 * _T)
    swell = 13 * _T * np.exp(-5 * _T)
    chirp = np.sin(260 * _T - 110 * _T**2) * (1 + 0.3 * np.sin(70 * _T))
    pen, x = Pen(left, "The structure starts from rest"), 0.8 + 8.6 * _T
    _curve(pen, x, 5 + 0.45 * noise, "C1")
    _curve(pen, x, 1.8 + 1.2 * np.sqrt(1 - np.exp(-3 * _T)) * np.sin(60 * _T) * _T**0.3)
    pen.text((1.6, 6.3), "ground", "C1")
    pen.text((1.8, 3.1), "response", "C0")
    pen = Pen(right, "The shaking itself changes")
    _curve(pen, x, 3.6 + 1.7 * swell * chirp, "C1")
    pen.text((2.6, 0.8), "strong and fast")
    pen.text((7.6, 2), "weak and slow")


def _wavelet_bands(left: Axes, right: Axes) -> None:
    """On the left, the wavelet at two scales: a short, fast burst, and one twice as long and slow.
    On the right, bands of frequency fit edge to edge, and widen as they rise. The fast wavelet
    fills a wide band, and the slow one a band half as wide, at half the frequency."""
    sigma, t = 2**0.25, 56 * (_T - 0.5)
    pen = Pen(left, "The wavelet at two scales")
    for scale, height, color, words in ((1, 5, "C1", "scale a"), (2, 1.7, "C0", "scale 2a")):
        wave = (sigma * np.sinc(sigma * t / scale) - np.sinc(t / scale)) / (sigma - 1)
        _curve(pen, 0.5 + 9 * _T, height + 1.4 * wave / np.sqrt(scale), color)
        pen.text((1.4, height + 0.9), words, color)
    pen = Pen(right, "The band that each one passes")
    marked = {3: ("#CFE3F0", "C0", "2a"), 7: ("#F0B48C", "C1", "a")}
    for k in range(9):
        low, high = 0.6 + 1.7 * sigma**k, 0.6 + 1.7 * sigma ** (k + 1)
        fill, color, words = marked.get(k, ("white", "k", ""))
        pen.shape([(low, 2), (high, 2), (high, 4.6), (low, 4.6)], fill)
        if words:
            pen.text(((low + high) / 2, 5.1), f"scale {words}", color)
    pen.arrow((0.6, 2), (9.6, 2))
    pen.text((0.6, 1.5), "0")
    pen.text((8.4, 1.5), "frequency")


SKETCHES: dict[str, Drawing] = {
    "ranked-peaks": _ranked_peaks,
    "there-and-back": _there_and_back,
    "two-causes": _two_causes,
    "wavelet-bands": _wavelet_bands,
}
