"""Joins a site to its frame, its exposure and its zones."""
