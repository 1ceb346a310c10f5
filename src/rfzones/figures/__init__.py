"""Figures for print. They differ by line, hatch and lightness, never by hue alone."""
