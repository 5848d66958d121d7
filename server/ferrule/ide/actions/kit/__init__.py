"""What the actions are built from."""
