"""The worked solutions, a package for each family."""
