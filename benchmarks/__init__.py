"""Timings, which `make bench` prints. They are noisy, so no test depends on them."""
