"""Text to items, and each item to a typed syntax tree."""
