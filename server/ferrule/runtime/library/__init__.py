"""The built-ins, which implement the functions that `std/` declares without a body."""
