"""A second evaluator, which follows docs/running.md word for word and optimises nothing.

It walks the checked tree, and shares no code with `ferrule.runtime`. It takes names and types from
the checker but doesn't trust them: each value is held against its type as it is worked out.
It knows what the generator writes, and raises `NotImplementedError` for the rest.
"""
