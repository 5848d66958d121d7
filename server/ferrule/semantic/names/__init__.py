"""The first pass: declares top-level names, links imports, and resolves signatures."""
