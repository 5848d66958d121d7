"""The quick fixes, one in each file. Each mends the diagnostics whose codes are in `CODES`."""
