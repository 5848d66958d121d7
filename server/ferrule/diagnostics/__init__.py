"""Diagnostics and fixes as plain data, and the catalogue of their codes."""
