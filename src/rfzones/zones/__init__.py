"""From a function of position to the polygons where it exceeds 1."""
