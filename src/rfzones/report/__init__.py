"""The chapter for an environmental impact report."""
