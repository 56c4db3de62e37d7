"""Laplace and z-transforms, and the equations that they solve."""
