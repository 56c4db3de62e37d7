"""Rules, steps as plain data, and the registry of tasks."""
