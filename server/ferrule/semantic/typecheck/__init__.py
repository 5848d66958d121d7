"""Types one item. `declarations.py` is the way in; each other file has one kind of rule."""
