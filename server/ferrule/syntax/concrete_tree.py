"""The concrete tree: every token and every comment, for tools that must lose neither."""

import re
from collections import deque
from collections.abc import Iterator

import tree_sitter

from ferrule.source.text import LINE_BREAK
from ferrule.syntax.grammar import parse
from ferrule.syntax.skeleton import skeleton_of
from ferrule.syntax.splitting import Splitter

TOKEN = "token"
"""The kind of a keyword or of punctuation."""

END = "end"
"""The kind of the empty token that holds a file's last comments."""

_CLOSERS = frozenset([")", "]", "}", ",", ";"])
_SPACE_IN_LINE = re.compile(r"(?:[^\S\r\n]|\ufeff)*")


class Comment:
    """Comments that follow each other on one line count as one."""

    __slots__ = ("start", "text", "newlines_before", "newlines_after")

    def __init__(self, start: int, text: str, newlines_before: int) -> None:
        self.start = start
        self.text = text
        self.newlines_before = newlines_before
        self.newlines_after = 0


class Token:
    __slots__ = ("start", "text", "newlines_before", "leading", "trailing", "is_after_comment_line")

    def __init__(self, start: int, text: str) -> None:
        self.start = start
        self.text = text
        # If the token has leading comments, these are the line breaks before the first of them.
        self.newlines_before = 0
        self.leading: list[Comment] | None = None
        # The comment that ends the token's line, or that stands between it and a closer.
        self.trailing: Comment | None = None
        # Whether a comment ends a line between the previous token and this one.
        self.is_after_comment_line = False


class Node:
    """`kind` is the grammar's name for it. A node without children is one token."""

    __slots__ = ("kind", "children", "first", "last")

    def __init__(self, kind: str, children: list["Node"], first: Token, last: Token) -> None:
        self.kind = kind
        self.children = children
        self.first = first
        self.last = last

    @property
    def word(self) -> str:
        """The keyword or punctuation that this is, or ""."""
        return self.first.text if self.kind == TOKEN else ""


class NotParsed(Exception):
    """The text has a syntax error."""


def top_level_nodes(text: str) -> Iterator[Node]:
    """A file's declarations and attributes, then its `END`. Only one item is held at a time."""
    reader = _Reader(text)
    previous = None
    for start, end in _item_spans(text):
        for node in reader.read_item(start, end):
            # A node is complete only once the next token has left it its trailing comment.
            if previous is not None:
                yield previous
            previous = node
    last = reader.token(len(text), len(text))
    if previous is not None:
        yield previous
    yield Node(END, [], last, last)


def parse_alike(first: str, second: str) -> bool:
    """Whether two texts that differ only in white space have the same tree. Raises `NotParsed`."""
    old, new = [[text[low:high] for low, high in _item_spans(text)] for text in (first, second)]
    if len(old) == len(new):
        changed = [index for index in range(len(old)) if old[index] != new[index]]
        old, new = [old[index] for index in changed], [new[index] for index in changed]
    return _tree_hashes(old) == _tree_hashes(new)


def _item_spans(text: str) -> Iterator[tuple[int, int]]:
    splitter = Splitter(text)
    end = 0
    while end < len(text):
        start, end = end, splitter.cut(end).end
        yield start, end


def _parsed(item: str) -> tuple[list[tree_sitter.Node], list[tuple[int, int]]]:
    """The item's top-level nodes and the spans of its comments."""
    code, comments, errors = skeleton_of(item)
    root = parse(code)
    if errors or root.has_error:
        raise NotParsed
    return root.children, comments


def _tree_hashes(items: list[str]) -> list[int]:
    """For each top-level node, a hash of its tree and of its tokens' lengths."""
    hashes = []
    for item in items:
        for root in _parsed(item)[0]:
            facts = []
            pending = [root]
            while pending:
                node = pending.pop()
                children = node.children
                facts += [node.kind_id, len(children) or node.end_byte - node.start_byte]
                pending += children
            hashes.append(hash(tuple(facts)))
    return hashes


class _Reader:
    def __init__(self, text: str) -> None:
        self._text = text
        self._item_start = 0
        self._comments: deque[tuple[int, int]] = deque()
        self._previous: Token | None = None
        self._position = 0

    def read_item(self, start: int, end: int) -> list[Node]:
        nodes, comments = _parsed(self._text[start:end])
        self._item_start = start
        self._comments.extend((start + low, start + high) for low, high in comments)
        return [self._node(node) for node in nodes]

    def token(self, start: int, end: int) -> Token:
        token = Token(start, self._text[start:end])
        if self._comments and self._comments[0][0] < start:
            self._attach_comments(token)
        elif start > self._position:
            token.newlines_before = self._newlines_until(start)
        while self._comments and self._comments[0][0] < end:
            self._comments.popleft()  # It is inside the token, as in a directive.
        self._previous, self._position = token, end
        return token

    def _node(self, node: tree_sitter.Node) -> Node:
        kind = node.type
        if node.child_count and kind != "string" and kind != "bytes":
            children = [self._node(child) for child in node.children]
            return Node(kind, children, children[0].first, children[-1].last)
        start, end = node.byte_range
        token = self.token(self._item_start + start, self._item_start + end)
        return Node(kind if node.is_named else TOKEN, [], token, token)

    def _attach_comments(self, token: Token) -> None:
        comments = self._comments_before(token.start)
        first, last = comments[0], comments[-1]
        is_closer = token.text in _CLOSERS
        last.newlines_after = self._newlines_until(token.start)
        if not token.text or (is_closer and last.newlines_before):
            last.newlines_after = max(last.newlines_after, 1)
        token.is_after_comment_line = first.newlines_after > 0
        token.newlines_before = first.newlines_before
        if self._previous and not first.newlines_before and (first.newlines_after or is_closer):
            self._previous.trailing = comments.pop(0)
            token.newlines_before = first.newlines_after
        token.leading = comments or None

    def _comments_before(self, offset: int) -> list[Comment]:
        comments: list[Comment] = []
        while self._comments and self._comments[0][0] < offset:
            start, end = self._comments.popleft()
            while self._comments and self._is_only_space(end, self._comments[0][0]):
                end = self._comments.popleft()[1]
            newlines = self._newlines_until(start)
            if comments:
                comments[-1].newlines_after = newlines
            comments.append(Comment(start, self._text[start:end].rstrip(" \t\xa0"), newlines))
            self._position = end
        return comments

    def _is_only_space(self, start: int, end: int) -> bool:
        return _SPACE_IN_LINE.fullmatch(self._text, start, end) is not None

    def _newlines_until(self, offset: int) -> int:
        gap = self._text[self._position : offset]
        return len(LINE_BREAK.findall(gap)) if "\r" in gap else gap.count("\n")
