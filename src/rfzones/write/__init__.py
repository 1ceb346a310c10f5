"""From results to files: one module a format."""
