"""rvlib beside its peers, as ratios from one run. Run them with `python -m benchmarks`."""
