"""From fields to ratios: the limits of clause 3, the heights of clause 5, and the 3.0.3 sum."""
