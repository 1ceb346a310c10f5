"""A whole inventory: grouping its rows, and running the groups on Dask."""
