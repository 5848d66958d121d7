"""What every pass shares: types, symbols, modules, places, and the results of checking an item."""
