"""`ferrule/explain`, which gives a diagnostic code's entry in the catalogue as Markdown."""

from typing import Any

from pygls.exceptions import JsonRpcInvalidParams

from ferrule.diagnostics.catalogue import RULES
from ferrule.lsp.session import Session


def register(session: Session) -> None:
    @session.connection.handles("ferrule/explain")
    def explain(params: Any) -> str:
        code = getattr(params, "code", None)
        if not isinstance(code, str) or code not in RULES:
            raise JsonRpcInvalidParams("`code` must be the code of a diagnostic")
        rule = RULES[code]
        paragraphs = [f"# {code}", f"Default level: {rule.severity}", rule.explanation]
        if rule.example:
            paragraphs += ["## Example", f"```ferrule\n{rule.example}\n```"]
        if rule.severity != "error":
            paragraphs.append(
                f"`@allow({code.replace('-', '_')})` silences it in one place. "
                "Its level is set under `[lints]` in `ferrule.toml`."
            )
        return "\n\n".join(paragraphs) + "\n"
