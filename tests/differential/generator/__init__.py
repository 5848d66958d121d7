"""Writes random programs in which the features of the language meet.

A *rule* writes one form, or returns `None` where that form doesn't fit. To add a form, add a rule
to a table, and teach the reference evaluator any new node or built-in. Programs have few variables,
of related types and with values from 0 to 2, so that guards, writes and views often collide.
"""
