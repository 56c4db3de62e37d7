"""From steps to text, LaTeX, HTML and the other formats."""
