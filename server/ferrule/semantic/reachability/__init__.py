"""Translates typed patterns and guards for `coverage`, and its verdicts into diagnostics."""
