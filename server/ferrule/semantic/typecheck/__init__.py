"""Types the body of one item. `items.py` is the way in; each other file has one kind of rule."""
