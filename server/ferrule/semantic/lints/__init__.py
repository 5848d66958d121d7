"""The last pass: lints that need the whole item, and the choice of what the user sees."""
