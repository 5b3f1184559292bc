"""Linear dynamics: the oscillator, its spectra, and structures with classical modes."""
