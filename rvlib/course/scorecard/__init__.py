"""The reports' published numbers and claims beside ours, one module for each source."""
