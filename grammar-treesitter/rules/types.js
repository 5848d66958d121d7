const { ADJACENT_LESS, separated, list, list1 } = require('./common');

module.exports = {
  _type: ($) =>
    choice(
      $.named_type,
      $.record_type,
      $.optional_type,
      $.function_type,
      $.parenthesized_type,
      $.pointer_type,
      $.intersection_type,
      $.conditional_type,
      $.mapped_type,
      $.template_type,
    ),

  _refinable_type: ($) => choice($._type, $.refinement_type),

  _error_type: ($) => choice($.named_type, $.parenthesized_type),

  named_type: ($) =>
    prec.right(
      seq(
        repeat(seq(field('module', $.identifier), '.')),
        field('name', $.identifier),
        optional(field('arguments', $.type_arguments)),
      ),
    ),

  // A call's type arguments hold no arithmetic, so `f(a<b + 1, c>(d))` stays two comparisons.
  type_arguments: ($) =>
    seq(choice('<', ADJACENT_LESS), list1(choice($._type_argument, $._computed_length)), '>'),

  _type_argument: ($) => choice($._type, $.error_union, $.integer, $.mutable_type, $.infer_type),

  _computed_length: ($) => choice($.length_expression, $.parenthesized_length),

  _length: ($) => choice($.integer, $.named_type, $._computed_length),

  // The `W * H` of `Array<u8, W * H>`.
  length_expression: ($) =>
    choice(
      ...['<<', choice('+', '-'), choice('*', '/', '%')].map((operator, level) =>
        prec.left(
          level + 1,
          seq(
            field('left', $._length),
            field('operator', operator),
            field('right', $._length),
          ),
        ),
      ),
    ),

  parenthesized_length: ($) => seq('(', $._computed_length, ')'),

  mutable_type: ($) => seq('mut', $._type),

  record_type: ($) => seq('{', list($.field_declaration), '}'),

  // `copy` and `move` are checked; the other modifiers are only parsed.
  modified_record_type: ($) =>
    seq(
      field('modifier', choice('copy', 'move', 'extern', 'packed', 'capsule', $.derive)),
      $.record_type,
    ),

  field_declaration: ($) => seq(field('name', $.identifier), ':', field('type', $._refinable_type)),

  optional_type: ($) => prec(3, seq($._type, '?')),

  function_type: ($) =>
    prec.right(
      seq(
        field('parameters', $.parameter_types),
        $.return_type,
        optional($.error_clause),
        optional($.effects_clause),
      ),
    ),

  parameter_types: ($) => seq('(', list(seq(optional(choice('inout', 'cap')), $._type)), ')'),

  parenthesized_type: ($) => seq('(', choice($._type, $.error_union), ')'),

  error_union: ($) => seq($.named_type, '|', separated($.named_type, '|')),

  union_type: ($) => seq(optional($.variant), repeat(seq('|', $.variant)), '|', $.variant),

  // A union whose last variant has fields, so that it needs no `;`.
  _braced_union: ($) => alias($._union_ending_in_fields, $.union_type),

  _union_ending_in_fields: ($) =>
    seq(optional($.variant), repeat(seq('|', $.variant)), '|', alias($._with_fields, $.variant)),

  _with_fields: ($) => seq(field('name', $.identifier), field('fields', $.record_type)),

  variant: ($) => seq(field('name', $.identifier), optional(field('fields', $.record_type))),
};
