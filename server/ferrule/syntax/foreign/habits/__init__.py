"""Recognises the constructs of Rust, TypeScript, Python and C that the grammar has no rule for.

A habit is looked for only at a place where parsing fails, so valid code can't be mistaken for one.
Like a form, it has a message, a stand-in that is checked in its place, and perhaps a fix. For
example, `print_i64(n as i64)` fails at `as`, and its stand-in and fix are `print_i64(i64(n))`.
`reading.py` is the way in.
"""
