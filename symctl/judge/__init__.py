"""Is this claim true? Yes, no with a counter-example, or undecided."""
