"""Finding the mathematics in a document, and where each character of it came from."""
