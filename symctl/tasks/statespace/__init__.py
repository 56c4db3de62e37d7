"""State-space models: realisation, transfer matrices, the matrix exponential, and sampling."""
