"""A pytest-lsp client for the real server, and the steps that protocol tests share."""

import asyncio
from contextlib import asynccontextmanager

from lsprotocol import types
from pytest_lsp import ClientServerConfig, client_capabilities

from ferrule.source.edits import Edit, apply_edits
from ferrule.source.text import SourceText
from tests.support.raw_client import SERVER

VS_CODE, NEOVIM, EMACS = "visual-studio-code", "neovim", "emacs"


class Editor:
    """Holds buffers as an editor does. `client` is the pytest-lsp client."""

    def __init__(self, client, capabilities, result):
        self.client = client
        self.server_capabilities = result.capabilities
        encoding = result.capabilities.position_encoding
        self.unit = getattr(encoding, "value", encoding)
        self.pulls = bool(capabilities.text_document and capabilities.text_document.diagnostic)
        self.texts = {}
        self.versions = {}

    def open(self, uri, text):
        """Returns the position of `$0`, which is taken out of the text."""
        self.texts[uri], self.versions[uri] = text.replace("$0", ""), 1
        item = types.TextDocumentItem(uri, "ferrule", 1, self.texts[uri])
        self.client.text_document_did_open(types.DidOpenTextDocumentParams(item))
        return self.position(uri, max(text.find("$0"), 0))

    def close(self, uri):
        del self.texts[uri]
        params = types.DidCloseTextDocumentParams(types.TextDocumentIdentifier(uri))
        self.client.text_document_did_close(params)

    def position(self, uri, offset):
        return types.Position(*SourceText(self.texts[uri]).position(offset, self.unit))

    def span(self, uri, range):
        source = SourceText(self.texts[uri])
        return [source.offset(at.line, at.character, self.unit) for at in (range.start, range.end)]

    def edit(self, uri, start, end, text):
        range = types.Range(self.position(uri, start), self.position(uri, end))
        self.texts[uri] = apply_edits(self.texts[uri], [Edit(start, end, text)])
        self.versions[uri] += 1
        document = types.VersionedTextDocumentIdentifier(uri=uri, version=self.versions[uri])
        change = types.TextDocumentContentChangePartial(range=range, text=text)
        self.client.text_document_did_change(types.DidChangeTextDocumentParams(document, [change]))

    def replace(self, uri, old, new):
        start = self.texts[uri].index(old)
        self.edit(uri, start, start + len(old), new)

    def apply(self, workspace_edit):
        changes = dict(workspace_edit.changes or {})
        for change in workspace_edit.document_changes or ():
            changes[change.text_document.uri] = change.edits
        for uri, edits in changes.items():
            spans = [(*self.span(uri, edit.range), edit.new_text) for edit in edits]
            for start, end, text in sorted(spans, key=lambda span: span[:2])[::-1]:
                self.edit(uri, start, end, text)

    async def diagnostics(self, uri):
        """The current ones, pulled or pushed, once the server has no work left."""
        await self.client.workspace_diagnostic_async(types.WorkspaceDiagnosticParams([]))
        if not self.pulls:
            return list(self.client.diagnostics.get(uri, ()))
        params = types.DocumentDiagnosticParams(types.TextDocumentIdentifier(uri))
        return list((await self.client.text_document_diagnostic_async(params)).items)

    async def codes(self, uri):
        return [diagnostic.code for diagnostic in await self.diagnostics(uri)]


@asynccontextmanager
async def editor(profile=VS_CODE, folder=None, options=None):
    """`profile` is a pytest-lsp profile's name, or capabilities. `folder` is a `Path`."""
    capabilities = client_capabilities(profile) if isinstance(profile, str) else profile
    client = await ClientServerConfig(server_command=SERVER).start()
    client.feature(types.CLIENT_REGISTER_CAPABILITY)(lambda params: None)
    folders = [types.WorkspaceFolder(folder.as_uri(), folder.name)] if folder else None
    params = types.InitializeParams(
        capabilities, workspace_folders=folders, initialization_options=options
    )
    try:
        async with asyncio.timeout(120):
            yield Editor(client, capabilities, await client.initialize_session(params))
    finally:
        await client.shutdown_session()
        await client.stop()
