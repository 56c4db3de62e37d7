"""Controller design."""
