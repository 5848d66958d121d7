const { boundValue } = require('./common');

module.exports = {
  block: ($) => seq('{', repeat($._statement), optional(field('value', $._expression)), '}'),

  _statement: ($) =>
    choice(
      $.const_statement,
      $.var_statement,
      $.defer_statement,
      $.expression_statement,
      $.empty_statement,
      $.attribute,
    ),

  const_statement: ($) =>
    seq(
      'const',
      field('pattern', $._pattern),
      optional(seq(':', field('type', $._type))),
      '=',
      boundValue($),
    ),

  var_statement: ($) =>
    seq(
      'var',
      field('name', $.identifier),
      optional(seq(':', field('type', $._type))),
      '=',
      $._terminated_value,
    ),

  defer_statement: ($) => seq('defer', $._terminated_value),

  // A block-like expression ends its statement, so that a `(`, `[` or `-` after it starts the next.
  expression_statement: ($) => choice($._terminated_value, prec(1, field('value', $._block_like))),

  empty_statement: (_) => ';',

  _terminated_value: ($) =>
    choice(seq(field('value', $._expression), ';'), field('value', $._braced_expression)),
};
