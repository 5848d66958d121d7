"""Reports the spellings of other languages, and rewrites them as Ferrule so they can be checked.

A form is one such spelling, like `x += 1`. Its rewrite, `x = x + 1`, is offered as the fix and,
parsed again, is the tree that the checker sees. `translation.py` is the way in, and valid Ferrule
never loads it. Forge and A0, named here and there, are languages described in docs/coming-from/.
"""
