"""Top-level declarations."""

from ferrule.syntax.nodes.base import Expression, Name, Node, TypeExpression
from ferrule.syntax.nodes.control import Block
from ferrule.syntax.nodes.expressions import StringLiteral
from ferrule.syntax.nodes.types import FieldDeclaration, Signature


class Declaration(Node):
    __slots__ = ()


class PackageDeclaration(Declaration):
    __slots__ = ("path",)

    def __init__(self, start: int, end: int, path: list[Name]) -> None:
        self.start = start
        self.end = end
        self.path = path


class ImportedName(Node):
    __slots__ = ("name", "alias")

    def __init__(self, start: int, end: int, name: Name, alias: Name | None) -> None:
        self.start = start
        self.end = end
        self.name = name
        self.alias = alias


class ImportDeclaration(Declaration):
    """`names` is absent in `import a.b;`. `path` is empty where the source is unsupported."""

    __slots__ = ("is_public", "path", "names")

    def __init__(
        self,
        start: int,
        end: int,
        is_public: bool,
        path: list[Name],
        names: list[ImportedName] | None,
    ) -> None:
        self.start = start
        self.end = end
        self.is_public = is_public
        self.path = path
        self.names = names


class UseErrorDeclaration(Declaration):
    __slots__ = ("type",)

    def __init__(self, start: int, end: int, type: TypeExpression) -> None:
        self.start = start
        self.end = end
        self.type = type


class FunctionDeclaration(Declaration):
    """Only built-ins lack a body. `can_fail` says that the body itself holds `ok`, `err`, `check`
    or `ensure`, which is when `use error` applies."""

    __slots__ = (
        "is_public",
        "namespace",
        "name",
        "type_parameters",
        "signature",
        "body",
        "can_fail",
    )

    def __init__(
        self,
        start: int,
        end: int,
        is_public: bool,
        namespace: Name | None,
        name: Name,
        type_parameters: list[Name],
        signature: Signature,
        body: Block | None,
        can_fail: bool,
    ) -> None:
        self.start = start
        self.end = end
        self.is_public = is_public
        self.namespace = namespace
        self.name = name
        self.type_parameters = type_parameters
        self.signature = signature
        self.body = body
        self.can_fail = can_fail


class ConstDeclaration(Declaration):
    __slots__ = ("is_public", "namespace", "name", "type", "value")

    def __init__(
        self,
        start: int,
        end: int,
        is_public: bool,
        namespace: Name | None,
        name: Name,
        type: TypeExpression | None,
        value: Expression,
    ) -> None:
        self.start = start
        self.end = end
        self.is_public = is_public
        self.namespace = namespace
        self.name = name
        self.type = type
        self.value = value


class VariantDeclaration(Node):
    __slots__ = ("name", "fields")

    def __init__(self, start: int, end: int, name: Name, fields: list[FieldDeclaration]) -> None:
        self.start = start
        self.end = end
        self.name = name
        self.fields = fields


class UnionType(TypeExpression):
    """Only ever the definition of a `type` or a `domain`."""

    __slots__ = ("variants",)

    def __init__(self, start: int, end: int, variants: list[VariantDeclaration]) -> None:
        self.start = start
        self.end = end
        self.variants = variants


class TypeDeclaration(Declaration):
    """Only built-ins lack a definition."""

    __slots__ = ("is_public", "name", "type_parameters", "definition")

    def __init__(
        self,
        start: int,
        end: int,
        is_public: bool,
        name: Name,
        type_parameters: list[Name],
        definition: TypeExpression | None,
    ) -> None:
        self.start = start
        self.end = end
        self.is_public = is_public
        self.name = name
        self.type_parameters = type_parameters
        self.definition = definition


class ErrorDeclaration(Declaration):
    __slots__ = ("is_public", "variant")

    def __init__(self, start: int, end: int, is_public: bool, variant: VariantDeclaration) -> None:
        self.start = start
        self.end = end
        self.is_public = is_public
        self.variant = variant


class DomainDeclaration(Declaration):
    """The definition is a `UnionType` for the form with braces, else the errors that it joins."""

    __slots__ = ("is_public", "name", "definition")

    def __init__(
        self, start: int, end: int, is_public: bool, name: Name, definition: TypeExpression
    ) -> None:
        self.start = start
        self.end = end
        self.is_public = is_public
        self.name = name
        self.definition = definition


class TestDeclaration(Declaration):
    __slots__ = ("name", "body")

    def __init__(self, start: int, end: int, name: StringLiteral, body: Block) -> None:
        self.start = start
        self.end = end
        self.name = name
        self.body = body


class InvalidDeclaration(Declaration):
    """An unsupported or malformed declaration, already reported. Its names exist, without types."""

    __slots__ = ("is_public", "names")

    def __init__(self, start: int, end: int, is_public: bool, names: list[Name]) -> None:
        self.start = start
        self.end = end
        self.is_public = is_public
        self.names = names
