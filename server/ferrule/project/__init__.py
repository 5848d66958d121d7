"""Files, modules and settings: where the checker meets the disk."""
