"""Random vibration: spectral moments, modal correlation, peaks and the spectrum method."""
