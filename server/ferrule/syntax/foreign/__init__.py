"""Spellings from other languages: each is reported, and rewritten as Ferrule to be checked.

A form's rewrite is text. The same text is the fix and, parsed again, the tree that the checker
sees. `reading.py` is the way in; valid Ferrule never loads it.
"""
