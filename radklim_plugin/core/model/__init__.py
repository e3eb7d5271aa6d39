"""What the data is: cells, grids, times, steps, places, and the kinds of result."""
