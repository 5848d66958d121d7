const { ADJACENT_LESS, PREC, list, list1 } = require('./common');

const BINARY_OPERATORS = [
  [PREC.or, '||'],
  [PREC.and, '&&'],
  [PREC.equality, choice('==', '!=')],
  [PREC.comparison, choice('<', ADJACENT_LESS, '<=', '>', '>=')],
  [PREC.bit_or, '|'],
  [PREC.bit_xor, '^'],
  [PREC.bit_and, '&'],
  [PREC.shift, choice('<<', '>>')],
  [PREC.additive, choice('+', '-', '++')],
  [PREC.multiplicative, choice('*', '/', '%')],
];

// Keywords that start an expression or a statement, and are names wherever that can't be meant.
const SOFT_KEYWORDS = ['ok', 'err', 'check', 'ensure', 'map_error', 'defer', 'async'];
const FIELD_KEYWORDS = ['const', 'var', 'function', 'if', 'match', 'while', 'for', 'return', 'with'];

/**
 * The forms that end in another expression. Each is built twice: around any expression, and around
 * one that ends in `}`, after which a statement or an arm needs no `;`.
 */
const OPEN_ENDED = {
  binary_expression: ($, last) =>
    choice(
      ...BINARY_OPERATORS.map(([strength, operator]) =>
        prec.left(
          strength,
          seq(field('left', $._expression), field('operator', operator), field('right', last)),
        ),
      ),
    ),
  assignment_expression: ($, last) =>
    prec.right(PREC.assign, seq(field('target', $._expression), '=', field('value', last))),
  ok_expression: (_, last) => seq('ok', prec.right(PREC.jump, field('value', last))),
  err_expression: (_, last) => seq('err', prec.right(PREC.jump, field('value', last))),
  ensure_expression: ($, last) =>
    seq(
      'ensure',
      field('condition', $._expression),
      'else',
      prec.right(PREC.jump, field('otherwise', last)),
    ),
};

const openEndedRules = Object.entries(OPEN_ENDED).flatMap(([name, build]) => [
  [name, ($) => build($, $._expression)],
  [`_braced_${name}`, ($) => build($, $._braced_expression)],
]);

const rules = {
  _expression: ($) =>
    choice(
      $._name,
      $._literal,
      $.array_literal,
      $.repeat_literal,
      $.record_literal,
      $.parenthesized_expression,
      $.unary_expression,
      $.binary_expression,
      $.range_expression,
      $.assignment_expression,
      $.call_expression,
      $.field_expression,
      $.index_expression,
      $.function_expression,
      $.ok_expression,
      $.err_expression,
      $.check_expression,
      $.ensure_expression,
      $.map_error_expression,
      $.return_expression,
      $.break_expression,
      $.continue_expression,
      $._block_like,
      $._unsupported_expression,
    ),

  _block_like: ($) =>
    choice(
      $.block,
      $.if_expression,
      $.match_expression,
      $.while_expression,
      $.for_expression,
      $.unsafe_block,
      $.context_block,
      $.intrinsic_block,
    ),

  _braced_expression: ($) =>
    prec(
      -1,
      choice(
        $._block_like,
        $.record_literal,
        $.function_expression,
        ...Object.keys(OPEN_ENDED).map((name) => alias($[`_braced_${name}`], $[name])),
        alias($._braced_return, $.return_expression),
        alias($._braced_check, $.check_expression),
      ),
    ),

  ...Object.fromEntries(openEndedRules),

  _name: ($) => choice($._plain_name, $._soft_keyword),

  _plain_name: ($) => $.identifier,

  _soft_keyword: ($) => prec.dynamic(-1, alias(choice(...SOFT_KEYWORDS), $.identifier)),

  array_literal: ($) => seq('[', list($._expression), ']'),

  repeat_literal: ($) =>
    seq('[', field('value', $._expression), ';', field('count', $._expression), ']'),

  // In the head of `if`, `while`, `for` and `match`, a `{` opens the body wherever it can.
  record_literal: ($) =>
    choice(
      prec.dynamic(
        -2,
        seq(
          field('name', $._record_name),
          field('fields', $.field_initializers),
        ),
      ),
      field('fields', alias($._anonymous_fields, $.field_initializers)),
    ),

  _record_name: ($) => choice($._plain_name, $.field_expression),

  field_initializers: ($) => seq('{', list($._record_member), '}'),

  // `{}` and `{ x }` are blocks.
  _anonymous_fields: ($) =>
    seq(
      '{',
      choice($._valued_member, seq($._record_member, ',', list($._record_member))),
      '}',
    ),

  _record_member: ($) => choice($._valued_member, alias($._shorthand, $.field_initializer)),

  _valued_member: ($) => $.field_initializer,

  field_initializer: ($) =>
    seq(
      field('name', choice($._name, alias(choice(...FIELD_KEYWORDS), $.identifier))),
      ':',
      field('value', $._expression),
    ),

  _shorthand: ($) => field('name', $._name),

  parenthesized_expression: ($) => seq('(', $._expression, ')'),

  unary_expression: ($) =>
    prec(
      PREC.prefix,
      seq(field('operator', choice('!', '-', '~')), field('operand', $._expression)),
    ),

  range_expression: ($) =>
    prec.left(
      PREC.range,
      seq(
        field('start', $._expression),
        field('operator', choice('..', '..=')),
        field('end', $._expression),
      ),
    ),

  _open_range: ($) =>
    choice(
      prec.left(PREC.range, seq(field('start', $._expression), field('operator', '..'))),
      seq(field('operator', choice('..', '..=')), field('end', $._expression)),
      field('operator', '..'),
    ),

  call_expression: ($) =>
    choice(
      prec(PREC.postfix, seq(field('function', $._expression), field('arguments', $.arguments))),
      prec.dynamic(
        1,
        seq(
          field('function', choice($._plain_name, $.field_expression)),
          field('type_arguments', alias($._call_type_arguments, $.type_arguments)),
          field('arguments', $.arguments),
        ),
      ),
    ),

  _call_type_arguments: ($) => seq(ADJACENT_LESS, list1($._type_argument), '>'),

  arguments: ($) =>
    seq('(', list(choice($._expression, $.inout_argument, $.lambda, $.async_block)), ')'),

  inout_argument: ($) => seq('inout', $._expression),

  field_expression: ($) =>
    prec(PREC.postfix, seq(field('value', $._expression), '.', field('field', $.identifier))),

  index_expression: ($) =>
    prec(
      PREC.postfix,
      seq(
        field('value', $._expression),
        '[',
        field('index', choice($._expression, alias($._open_range, $.range_expression))),
        ']',
      ),
    ),

  function_expression: ($) => seq('function', $._signature, field('body', $.block)),

  check_expression: ($) =>
    seq('check', prec.right(PREC.prefix, seq(field('value', $._expression), optional($._context)))),

  _braced_check: ($) =>
    choice(
      seq('check', prec.right(PREC.prefix, field('value', $._expression)), prec(-1, $._context)),
      seq('check', field('value', $._braced_expression)),
    ),

  _context: ($) => seq('with', field('context', $.field_initializers)),

  map_error_expression: ($) =>
    seq(
      'map_error',
      field('value', $._expression),
      'using',
      '(',
      field('mapper', choice($.lambda, $._expression)),
      ')',
    ),

  lambda: ($) =>
    seq(
      field('parameters', choice($._name, $.lambda_parameters)),
      '=>',
      field('body', $._expression),
    ),

  lambda_parameters: ($) => seq('(', list($._plain_name), ')'),

  return_expression: ($) =>
    prec.right(PREC.jump, seq('return', optional(field('value', $._expression)))),

  _braced_return: ($) => prec.right(PREC.jump, seq('return', field('value', $._braced_expression))),

  break_expression: (_) => 'break',

  continue_expression: (_) => 'continue',

  if_expression: ($) =>
    prec.right(
      seq(
        'if',
        choice(
          seq(field('condition', $._condition), field('consequence', $.block)),
          field('case', $.match_condition),
        ),
        optional(seq('else', field('alternative', choice($.block, $.if_expression)))),
      ),
    ),

  while_expression: ($) =>
    seq(
      'while',
      choice(
        seq(field('condition', $._condition), field('body', $.block)),
        field('case', $.match_condition),
      ),
    ),

  _condition: ($) => $._expression,

  // The rest of `if match` and `while match`. A wrong count of arms parses, for a better message,
  // unless the match can be read as an ordinary condition.
  match_condition: ($) =>
    seq(
      'match',
      field('subject', $._expression),
      field('arms', choice(alias($._single_arm, $.match_arms), prec.dynamic(-1, $.match_arms))),
    ),

  _single_arm: ($) => prec.dynamic(1, seq('{', $._arm, '}')),

  for_expression: ($) =>
    seq(
      'for',
      field('name', $._loop_name),
      'in',
      field('iterable', $._expression),
      field('body', $.block),
    ),

  _loop_name: ($) => $.identifier,

  match_expression: ($) =>
    seq('match', field('subject', $._expression), field('arms', $.match_arms)),

  match_arms: ($) => seq('{', repeat(choice($._arm, $.attribute)), '}'),

  _arm: ($) => $.match_arm,

  match_arm: ($) =>
    seq(field('pattern', $._pattern), optional(field('guard', $.guard)), '->', $._arm_body),

  _arm_body: ($) => choice($._terminated_value, prec(1, seq(field('value', $._block_like), optional(';')))),

  guard: ($) => seq('where', field('condition', $._expression)),
};

module.exports = rules;
