"""Which values a match misses, and which of its arms can fire."""
