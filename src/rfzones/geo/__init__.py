"""Places on the Earth: the local frame, coordinate systems and the ground."""

from rfzones.geo import proj_data

proj_data.prefer_bundled()
