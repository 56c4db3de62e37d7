"""Written forms: the tree, its reader and its printers."""
