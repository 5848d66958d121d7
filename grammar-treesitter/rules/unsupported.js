// Forms of the specification that are parsed and highlighted, but not checked or run.
const { PREC, list } = require('./common');

module.exports = {
  directive: (_) => token(seq(/#!?\[/, /[^\]\n]*/, ']')),

  unsupported_modifier: ($) =>
    prec.right(
      choice(
        'unsafe',
        'comptime',
        seq('extern', repeat($.string)),
        seq('export', choice($.string, 'c', 'wasm')),
      ),
    ),

  store_address: (_) => /store:\/\/[\w:.]*/,

  import_option: ($) =>
    choice(seq('with', $.field_initializers), seq('using', 'capability', $.identifier)),

  static_declaration: ($) =>
    seq(
      optional($.modifiers),
      'static',
      optional('mut'),
      field('name', $.identifier),
      optional(seq(':', field('type', $._type))),
      '=',
      $._terminated_value,
    ),

  impl_declaration: ($) =>
    seq('impl', field('type', $.named_type), field('fields', $.field_initializers), optional(';')),

  component_declaration: ($) =>
    seq(
      choice('import', 'export'),
      'wasm',
      'component',
      choice('interface', $.string),
      '{',
      repeat($.function_declaration),
      '}',
    ),

  derive: ($) => seq('derive', '(', list($.identifier), ')'),

  pointer_type: ($) =>
    prec(2, seq(choice(seq('*', optional('mut')), 'volatile'), $._type)),

  intersection_type: ($) => prec.left(1, seq($._type, '&', $._type)),

  refinement_type: ($) => seq($._type, 'where', field('predicate', $._expression)),

  conditional_type: ($) =>
    prec.right(seq('if', $._type, 'is', $._type, 'then', $._type, 'else', $._type)),

  infer_type: ($) => seq('infer', $.identifier),

  mapped_type: ($) => seq('map', $.named_type, '{', $.identifier, '=>', $.mapped_value, '}'),

  // What a mapped type maps to mixes types and values, as in `{ readonly: true, type: T[K] }`.
  mapped_value: ($) => $._expression,

  template_type: (_) => /`[^`\n]*`/,

  _unsupported_expression: ($) =>
    choice(
      $.comptime_expression,
      $.intrinsic_expression,
      $.dereference_expression,
      $.type_test_expression,
      $.asm_expression,
    ),

  comptime_expression: ($) => prec(PREC.prefix, seq('comptime', $._expression)),

  intrinsic_expression: ($) =>
    seq(
      $.intrinsic_name,
      optional($.type_arguments),
      '(',
      list(choice($._expression, $.pointer_type)),
      ')',
    ),

  intrinsic_block: ($) => seq($.intrinsic_name, $.block),

  intrinsic_name: (_) => /@[A-Za-z_]\w*/,

  dereference_expression: ($) => prec(PREC.postfix, seq($._expression, '.', '*')),

  type_test_expression: ($) => prec.left(PREC.comparison, seq($._expression, 'is', $.named_type)),

  asm_expression: ($) =>
    seq(
      'asm',
      choice(
        seq('{', repeat($.string), '}'),
        seq(
          field('target', $.identifier),
          optional(seq('in', $.asm_bindings)),
          optional(seq('out', $.asm_bindings)),
          optional(seq('clobber', '[', list($.identifier), ']')),
          optional('volatile'),
          $.string,
        ),
      ),
    ),

  asm_bindings: ($) => seq('{', list($.asm_binding), '}'),

  asm_binding: ($) =>
    seq(field('name', $.identifier), ':', $._type, 'in', field('register', $.identifier)),

  unsafe_block: ($) => seq('unsafe', $.block),

  context_block: ($) => seq('with', 'context', $.field_initializers, 'in', $.block),

  async_block: ($) => seq('async', $.block),
};
