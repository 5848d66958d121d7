const { separated, list } = require('./common');

module.exports = {
  _pattern: ($) => choice($._single_pattern, $.or_pattern),

  _single_pattern: ($) =>
    choice(
      $.wildcard_pattern,
      $._pattern_name,
      $.scoped_name,
      $._literal_pattern,
      $.range_pattern,
      $.variant_pattern,
      $.error_pattern,
      $.record_pattern,
      $.array_pattern,
      $.named_pattern,
      $.parenthesized_pattern,
    ),

  _pattern_name: ($) => choice($.identifier, alias('err', $.identifier)),

  wildcard_pattern: (_) => '_',

  scoped_name: ($) => seq($._pattern_name, repeat1(seq('.', $.identifier))),

  _literal_pattern: ($) => choice($._literal, $.negative_literal),

  negative_literal: ($) => seq('-', choice($.integer, $.float)),

  range_pattern: ($) =>
    seq(
      field('start', choice($._literal_pattern, $.scoped_name)),
      field('operator', choice('..', '..=')),
      field('end', choice($._literal_pattern, $.scoped_name)),
    ),

  variant_pattern: ($) =>
    seq(field('name', choice($._pattern_name, $.scoped_name)), field('fields', $.record_pattern)),

  // `err NotFound { path }`, short for `err { error: NotFound { path } }`.
  error_pattern: ($) => seq('err', $.variant_pattern),

  record_pattern: ($) => seq('{', list(choice($.field_pattern, $.rest_pattern)), '}'),

  field_pattern: ($) =>
    seq(field('name', $.identifier), optional(seq(':', field('pattern', $._pattern)))),

  array_pattern: ($) => seq('[', list(choice($._pattern, $.rest_pattern, $.named_rest)), ']'),

  rest_pattern: (_) => '..',

  named_rest: ($) => seq('...', field('name', $.identifier)),

  named_pattern: ($) =>
    seq(field('name', $._pattern_name), 'as', field('pattern', $._single_pattern)),

  parenthesized_pattern: ($) => seq('(', $._pattern, ')'),

  or_pattern: ($) => seq($._single_pattern, '|', separated($._single_pattern, '|')),
};
