"""The arithmetic: sums, maxima, means over places, ratings and events."""
