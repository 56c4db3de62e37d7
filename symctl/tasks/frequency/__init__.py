"""Frequency response, the Nyquist criterion, margins and the root locus."""
