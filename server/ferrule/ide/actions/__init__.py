"""Code actions: one file for each, which opens with the example that the docs and tests use.

A quick fix has `CODES` and `offer(problem)`; a refactoring has `offer(context)`. Offering must be
cheap, as editors ask on every cursor move. The edits are computed later, by `Action.changes`.
"""
