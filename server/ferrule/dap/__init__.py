"""The debug adapter: the Debug Adapter Protocol, as a thin layer over `runtime/debug/`."""
