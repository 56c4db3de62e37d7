"""Sampling theory: aliasing, spectra, holds, reconstruction, the map of the planes, and simulation."""
