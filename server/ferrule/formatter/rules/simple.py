"""Nodes that have no place of their own to break."""

from ferrule.formatter.layout import SPACE, Layout
from ferrule.formatter.rules.common import Rule, lay_out, tight, words
from ferrule.syntax.concrete_tree import TOKEN, Node

_TOKENS = """
    boolean break_expression bytes character continue_expression directive empty_statement
    export_modifier float identifier integer intrinsic_name null rest_pattern store_address string
    template_type wildcard_pattern
"""
_SPACED = """
    asm_binding async_block capability_clause check_expression comptime_expression conditional_type
    constraint context_block defer_statement effects_clause err_expression error_clause
    error_declaration error_pattern error_union expression_statement field_declaration field_pattern
    function_type guard impl_declaration import_declaration import_name import_option infer_type
    inout_argument intersection_type intrinsic_block length_expression mapped_type mapped_value
    modified_record_type modifiers mutable_type named_pattern ok_expression package_declaration
    parameter record_literal repeat_literal return_expression return_type type_parameter
    type_test_expression unsafe_block unsupported_modifier use_declaration variant variant_pattern
    where_clause
"""
_TIGHT = """
    attribute dereference_expression derive effect_spread intrinsic_expression lambda_parameters
    module_path named_rest named_type negative_literal optional_type parenthesized_length
    parenthesized_pattern parenthesized_type range_expression range_pattern scoped_name
    type_arguments type_parameters
"""


def _token(node: Node) -> Layout:
    return node.first


def _spaced(node: Node) -> Layout:
    return words(node.children)


def _tight(node: Node) -> Layout:
    return tight(node.children)


def _pointer_type(node: Node) -> Layout:
    """`*T`, `*mut T` or `volatile T`."""
    first, *rest = node.children
    return [lay_out(first), words(rest)] if first.word == "*" else words(node.children)


def _unary(node: Node) -> Layout:
    """Keeps the space in `- -x`, as `--x` would read as a decrement."""
    operator, operand = node.children
    is_doubled = operator.word == operand.first.text == "-"
    return [lay_out(operator), SPACE, lay_out(operand)] if is_doubled else tight(node.children)


RULES: dict[str, Rule] = {
    **dict.fromkeys([TOKEN, *_TOKENS.split()], _token),
    **dict.fromkeys(_SPACED.split(), _spaced),
    **dict.fromkeys(_TIGHT.split(), _tight),
    "pointer_type": _pointer_type,
    "unary_expression": _unary,
}
