"""Every request, at many places of mutated and truncated programs: no fault, and no stray span.

The handlers run in this process. `FERRULE_FUZZ_ROUNDS` makes the run longer.
"""

import io
import json
import os
import random
import re

import pytest
from lsprotocol import converters, types

from ferrule.lsp import requests
from ferrule.lsp.connection import Connection, RequestFailed
from ferrule.lsp.disk_sync import DiskSync
from ferrule.lsp.inbox import Inbox
from ferrule.lsp.session import Session
from ferrule.source.text import width
from tests.support.programs import INVENTORY

URI = "untitled:broken"
DOCUMENT = types.TextDocumentIdentifier(URI)
CONVERTER = converters.get_converter()
PROGRAM = INVENTORY.replace("\n\n", "\nimport std.math { min as least };\n", 1) + (
    "@allow(unused_binding)\ntest \"é😀\" { const { a, b: größe } = { a: 'x', b: [1; 2] }; }\n"
    "fn habits(o: i32?) {\n  let mut n = match o { Some(v) => v, None => 0 };\n  n += 1;\n"
    '  for i := 0; i < n; i += 1 { switch i { case 1, 2: say "{n}"; default: break; } }\n}\n'
)
FRAGMENTS = [
    *"{}()[]<>.,;:|_@'\"\n\r😀",
    "/*",
    "..",
    "->",
    " match ",
    " err ",
    " function ",
    " as ",
]


class Handlers(Connection):
    """Keeps the handlers, unguarded, so that a fault shows its traceback."""

    def __init__(self):
        super().__init__(Inbox(io.BytesIO()))
        self.by_method = {}

    def handles(self, method, options=None):
        return lambda handler: self.by_method.setdefault(method, handler)


def mutated(generator):
    text = PROGRAM
    for _ in range(generator.randint(1, 3)):
        tokens = [token.span() for token in re.finditer(r"\w+|\S", text)]
        start, end = generator.choice(tokens or [(0, 0)])
        other = text[slice(*generator.choice(tokens or [(0, 0)]))]
        line_end = text.find("\n", start)
        new, end = generator.choice(
            [
                ("", end),
                (other, end),
                (generator.choice(FRAGMENTS), start),
                ("", line_end),
                ("", len(text)),
            ]
        )
        text = text[:start] + new + text[end:]
    return text, start


def questions(positions):
    everything = types.Range(types.Position(0, 0), types.Position(9999, 0))
    yield types.TEXT_DOCUMENT_DOCUMENT_SYMBOL, types.DocumentSymbolParams(DOCUMENT)
    yield types.TEXT_DOCUMENT_FOLDING_RANGE, types.FoldingRangeParams(DOCUMENT)
    yield types.TEXT_DOCUMENT_CODE_LENS, types.CodeLensParams(DOCUMENT)
    yield types.TEXT_DOCUMENT_INLAY_HINT, types.InlayHintParams(DOCUMENT, everything)
    yield types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL, types.SemanticTokensParams(DOCUMENT)
    yield types.TEXT_DOCUMENT_SELECTION_RANGE, types.SelectionRangeParams(DOCUMENT, positions)
    yield types.WORKSPACE_SYMBOL, types.WorkspaceSymbolParams("")
    for position in positions:
        at = DOCUMENT, position
        yield types.TEXT_DOCUMENT_HOVER, types.HoverParams(*at)
        yield types.TEXT_DOCUMENT_COMPLETION, types.CompletionParams(*at)
        yield types.TEXT_DOCUMENT_SIGNATURE_HELP, types.SignatureHelpParams(*at)
        yield types.TEXT_DOCUMENT_DEFINITION, types.DefinitionParams(*at)
        yield types.TEXT_DOCUMENT_TYPE_DEFINITION, types.TypeDefinitionParams(*at)
        yield (
            types.TEXT_DOCUMENT_REFERENCES,
            types.ReferenceParams(types.ReferenceContext(True), *at),
        )
        yield types.TEXT_DOCUMENT_DOCUMENT_HIGHLIGHT, types.DocumentHighlightParams(*at)
        yield types.TEXT_DOCUMENT_PREPARE_CALL_HIERARCHY, types.CallHierarchyPrepareParams(*at)
        yield types.TEXT_DOCUMENT_PREPARE_RENAME, types.PrepareRenameParams(*at)
        yield types.TEXT_DOCUMENT_RENAME, types.RenameParams(*at, "fresh")


def as_json(answer):
    def encode(value):
        return CONVERTER.unstructure(value) if hasattr(value, "__attrs_attrs__") else vars(value)

    return json.loads(json.dumps(answer, default=encode))


def check_spans(value, widths):
    def place(position):
        line, column = position["line"], position["character"]
        assert 0 <= line < len(widths) and 0 <= column <= widths[line]
        return line, column

    if isinstance(value, list):
        for each in value:
            check_spans(each, widths)
    if not isinstance(value, dict) or value.get("uri", value.get("targetUri", URI)) != URI:
        return
    if "character" in value:
        place(value)
    if "start" in value:
        assert place(value["start"]) <= place(value["end"])
    if "startLine" in value:
        assert 0 <= value["startLine"] < value["endLine"] < len(widths)
    for inner, outer in (
        ("selectionRange", value.get("range")),
        ("range", value.get("parent", {}).get("range")),
    ):
        if inner in value and outer:
            assert place(outer["start"]) <= place(value[inner]["start"])
            assert place(value[inner]["end"]) <= place(outer["end"])
    line = end = column = 0
    for down, right, length, _, _ in zip(*[iter(value.get("data", ()))] * 5, strict=True):
        line, column = line + down, right + (0 if down else column)
        assert down >= 0 and (down or end <= column) and 0 < length <= widths[line] - column
        end = column + length
    check_spans(list(value.values()), widths)


@pytest.mark.parametrize("unit", ["utf-8", "utf-16", "utf-32"])
def test_no_fault_and_no_span_outside_the_text(unit):
    generator = random.Random(unit)
    session = Session(connection := Handlers())
    session.disk = DiskSync(session)
    session.unit = unit
    nested = types.DocumentSymbolClientCapabilities(hierarchical_document_symbol_support=True)
    session.capabilities.text_document = types.TextDocumentClientCapabilities(
        document_symbol=nested
    )
    for module in requests.MODULES:
        module.register(session)
    for _ in range(int(os.environ.get("FERRULE_FUZZ_ROUNDS", 4))):
        text, changed_at = mutated(generator)
        # The one buffer is edited each round, so that the caches are tried too.
        session.open_buffer(URI, text, 1)
        document = session.buffers[URI]
        source = document.source
        widths = [width(source.line(n), unit) for n in range(len(source.line_starts))]
        offsets = [changed_at + step for step in (-1, 0, 1, 3)]
        offsets += [generator.randint(0, len(text)) for _ in range(6)]
        positions = [session.position(document, min(max(at, 0), len(text))) for at in offsets]
        for method, params in questions(positions):
            try:
                answer = connection.by_method[method](params)
                check_spans(as_json(answer), widths)
                for item in (
                    answer or () if method == types.TEXT_DOCUMENT_PREPARE_CALL_HIERARCHY else ()
                ):
                    for direction in (
                        types.CALL_HIERARCHY_INCOMING_CALLS,
                        types.CALL_HIERARCHY_OUTGOING_CALLS,
                    ):
                        calls = connection.by_method[direction](
                            types.METHOD_TO_TYPES[direction][2](item)
                        )
                        assert calls is not None
            except RequestFailed:
                assert "ename" in method
            except Exception as error:
                error.add_note(f"{params}\n{text}")
                raise
