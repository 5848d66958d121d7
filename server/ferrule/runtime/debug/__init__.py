"""Runs a program so that it can be stopped and looked into. It knows no protocol."""
