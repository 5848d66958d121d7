"""The output formats of `ferrule check`. Each has `render(findings, paint) -> str`."""
