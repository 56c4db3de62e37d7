"""The command line, made from the task registry."""
