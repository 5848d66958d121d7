import random

import pytest
from markdown_it import MarkdownIt

from ferrule.ide.markup import Code, Documentation, Quoted, as_markdown

RENDERER = MarkdownIt("commonmark").enable(["table", "strikethrough"])
FORBIDDEN = {"html_block", "html_inline", "image", "link_open", "table_open"}
PIECES = [
    *["`", "``", "```", "~~~", "\\", "\n", "\n\n", "    ", " ", "> ", "- ", "|", ":-:", "a", "!"],
    *["<b>", "<http://a.test>", "[a](command:b)", "![a](http://a.test)", "[a]", "[a]: b", "\r"],
]


def kinds(markdown):
    blocks = RENDERER.parse(markdown)
    return {token.type for block in blocks for token in [block, *(block.children or ())]}


@pytest.mark.parametrize(
    "text",
    [
        "**Bold**, _slanted_ and `Vec<T>`.",
        "- one\n- two",
        "```ferrule\nconst a = [1];\n```",
        "a\\*b",
    ],
)
def test_ordinary_markdown_is_kept(text):
    assert as_markdown([Documentation(text)]) == text


def test_an_unfinished_code_block_is_closed():
    assert as_markdown([Documentation("~~~\nf()")]) == "```ferrule\nf()\n```"


def test_no_text_becomes_html_a_link_or_an_image():
    generator = random.Random(1)
    for _ in range(3000):
        text = "".join(generator.choices(PIECES, k=generator.randint(1, 8)))
        assert not kinds(as_markdown([Documentation(text)])) & FORBIDDEN, text
        assert kinds(as_markdown([Code(text)])) == {"fence"}, text
        inline = kinds(as_markdown([["Is ", Quoted(text), "."]]))
        assert inline == {"paragraph_open", "inline", "text", "code_inline", "paragraph_close"}, (
            text
        )
