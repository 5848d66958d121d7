"""Names, types, effects and control flow."""
