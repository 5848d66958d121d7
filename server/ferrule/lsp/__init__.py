"""The Language Server Protocol: translation only, no language logic."""
