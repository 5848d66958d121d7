"""The classes of the syntax tree, by topic. Use them through `ferrule.syntax.ast`."""
