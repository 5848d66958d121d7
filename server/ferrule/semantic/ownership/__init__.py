"""The lints on moves, views and capabilities. At run time, every value still copies."""
