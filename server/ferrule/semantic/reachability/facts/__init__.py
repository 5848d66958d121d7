"""What must hold for a spot in a function to be reached, and what follows from that.

`dry_run` clears most functions. For the rest, `walker` lists the facts (see `model`) and the
questions that are worth asking. `translator` makes terms of facts, and `knowledge` picks those that
bear on a question and has `coverage` answer it. `screening` and `findings` report on the questions,
`excuses` finds the arms that a match can do without, and `proofs` proves predicates.
"""
