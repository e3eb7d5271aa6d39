"""The synthetic sample, on which every task works without a download. None of it was measured."""
