"""Arrays of points, sent and answered as columns."""
