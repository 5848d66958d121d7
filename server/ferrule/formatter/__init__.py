"""The formatter. `formatting.py` is the way in.

`rules/` turn the concrete tree into a `layout`, the `printer` chooses where its lines break, and
`whitespace` turns those choices into edits of the white space between tokens.
"""
