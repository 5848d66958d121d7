"""Makes the symbols that an item declares. `linking` gives them their types."""

from ferrule.semantic.model.dependencies import Dependencies, import_path
from ferrule.semantic.model.symbols import (
    ConstantSymbol,
    Field,
    FunctionSymbol,
    InvalidSymbol,
    Item,
    ModuleSymbol,
    Symbol,
    TypeKind,
    TypeParameter,
    TypeSymbol,
    Variant,
    qualified_name,
)
from ferrule.syntax import ast

DEFAULT_ERROR = "use error"
"""The key, in a module's table of types, of what `use error` names."""


def declare(item: Item) -> None:
    declarer = _Declarer(item)
    item.declared = []
    item.dependencies = Dependencies()
    if item.analysis is not None:
        # It is freed when it is replaced, as freeing thousands here would hold up the editor.
        item.analysis.dependencies.expire()
    for declaration in item.parsed.declarations:
        declarer.declare(declaration)
    item.symbols = declarer.symbols


def field_declarations(definition: ast.TypeExpression | None) -> list[ast.FieldDeclaration]:
    if isinstance(definition, ast.UnionType):
        return [field for variant in definition.variants for field in variant.fields]
    return definition.fields if isinstance(definition, ast.RecordType) else []


class _Declarer:
    def __init__(self, item: Item) -> None:
        self.item = item
        self.symbols: dict[int, Symbol] = {}

    def declare(self, node: ast.Declaration) -> None:
        item = self.item
        body = node.body if isinstance(node, ast.FunctionDeclaration) else None
        is_doubtful = item.parsed.trusted_until <= (body.start if body else node.end)
        if isinstance(node, ast.FunctionDeclaration | ast.ConstDeclaration):
            symbol: Symbol
            if is_doubtful:
                symbol = InvalidSymbol(node.name, item)
            elif isinstance(node, ast.FunctionDeclaration):
                symbol = FunctionSymbol(node.name, item, node)
            else:
                symbol = ConstantSymbol(node.name, item, node)
            self._add(qualified_name(node), symbol, node.is_public)
        elif isinstance(node, ast.TypeDeclaration | ast.DomainDeclaration):
            self._type(node, is_doubtful)
        elif isinstance(node, ast.ErrorDeclaration):
            name = node.variant.name
            if is_doubtful:
                self._invalid([name], node.is_public)
            else:
                error = TypeSymbol(name, item, "error", ast.UnionType(0, 0, [node.variant]))
                self._add(name.text, error, node.is_public)
                self._variants(error, [node.variant])
        elif isinstance(node, ast.UseErrorDeclaration):
            name = ast.Name(node.start, node.type.end, DEFAULT_ERROR)
            self._add(DEFAULT_ERROR, TypeSymbol(name, item, "alias", node.type), False)
        elif isinstance(node, ast.InvalidDeclaration):
            self._invalid(node.names, node.is_public)
        elif isinstance(node, ast.ImportDeclaration):
            self._import(node)

    def _add(self, key: str, symbol: Symbol, is_public: bool) -> None:
        self.symbols[symbol.start] = symbol
        if key:
            self.item.declared.append((key, symbol, is_public))

    def _invalid(self, names: list[ast.Name], is_public: bool) -> None:
        for name in names:
            self._add(name.text, InvalidSymbol(name, self.item), is_public)

    def _import(self, node: ast.ImportDeclaration) -> None:
        if node.names is not None:
            # Linking falls back on these where a name can't be imported.
            for entry in node.names:
                name = entry.alias or entry.name
                self.symbols[name.start] = InvalidSymbol(name, self.item)
        elif node.path:
            name = node.path[-1]
            found = self.item.dependencies.look_up(self.item.module.imported, import_path(node))
            symbol = (
                ModuleSymbol(name, self.item, found) if found else InvalidSymbol(name, self.item)
            )
            self._add(name.text, symbol, node.is_public)

    def _type(self, node: ast.TypeDeclaration | ast.DomainDeclaration, is_doubtful: bool) -> None:
        definition = node.definition
        variants = definition.variants if isinstance(definition, ast.UnionType) else []
        if is_doubtful or (definition is None and not self.item.module.standard_name):
            self._invalid([node.name, *[variant.name for variant in variants]], node.is_public)
            return
        symbol = TypeSymbol(node.name, self.item, _kind(node), definition)
        self._add(node.name.text, symbol, node.is_public)
        if isinstance(node, ast.TypeDeclaration):
            symbol.ownership = node.ownership
            symbol.parameters = [TypeParameter(name, self.item) for name in node.type_parameters]
        if isinstance(definition, ast.RecordType):
            symbol.fields = self._fields(definition.fields)
        self._variants(symbol, variants)

    def _variants(self, owner: TypeSymbol, nodes: list[ast.VariantDeclaration]) -> None:
        for node in nodes:
            variant = self.symbols[node.name.start] = Variant(node.name, self.item, owner)
            variant.fields = self._fields(node.fields)
            if variant.name:
                owner.variants.setdefault(variant.name, variant)

    def _fields(self, nodes: list[ast.FieldDeclaration]) -> dict[str, Field]:
        fields: dict[str, Field] = {}
        for node in nodes:
            field = self.symbols[node.name.start] = Field(node.name, self.item)
            if field.name:
                fields.setdefault(field.name, field)
        return fields


def _kind(node: ast.TypeDeclaration | ast.DomainDeclaration) -> TypeKind:
    if isinstance(node, ast.DomainDeclaration):
        return "domain"
    if isinstance(node.definition, ast.RecordType):
        return "record"
    if isinstance(node.definition, ast.UnionType):
        return "union"
    return "alias" if node.definition else "builtin"
