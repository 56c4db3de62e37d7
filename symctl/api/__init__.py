"""The public objects: the data of the layers below, joined to the renderer."""
