"""The refactorings, one in each file. Each rewrites code and keeps its meaning."""
