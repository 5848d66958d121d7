"""The foreign forms that need types: to be checked, or to be fixed. See `syntax/foreign/`."""
