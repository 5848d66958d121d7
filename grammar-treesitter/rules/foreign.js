/**
 * Spellings from other languages. They are errors: they parse so that each can be explained and
 * rewritten. This file extends the grammar of Ferrule, and every node that it adds is `foreign_*`.
 *
 * No word is reserved. Where a text reads both ways, as `say (x)` does, it is Ferrule.
 */
const { PREC, boundValue, separated, list } = require('./common');

const TERNARY = PREC.range - 1;

// Keywords in the forms below, and names everywhere else.
const WORDS = 'let say try loop switch case default range fn func matches'.split(' ');

// These can start a condition after `for`, and must still do as the name before `in`.
const EXPRESSION_KEYWORDS = [
  ...'true false null function if match while for'.split(' '),
  ...'return break continue unsafe with comptime asm'.split(' '),
];

const COMPOUND_OPERATORS = '+ - * / % & | ^ << >> ++ && ||'.split(' ').map((each) => `${each}=`);

const unlessFerrule = (rule) => prec.dynamic(-20, rule);

const also = (more) => ($, original) => choice(original, ...more($));

const stepOperator = () => field('operator', choice('++', seq('-', '-')));

const armHead = ($) =>
  seq(field('pattern', $._pattern), optional(field('guard', choice($.guard, $.foreign_guard))));

const letBinding = ($, pattern) =>
  seq(
    'let',
    field('pattern', pattern),
    optional(seq(':', field('type', $._type))),
    '=',
    boundValue($),
  );

/** Where Ferrule's own rules take the forms in. */
const extensions = {
  _plain_name: also(($) => [$._foreign_word]),

  _loop_name: also(($) => [
    $._soft_keyword,
    $._foreign_word,
    alias(choice(...EXPRESSION_KEYWORDS), $.identifier),
  ]),

  _declaration: also(($) => [$.foreign_function, $.foreign_constant, $.foreign_union]),

  variant: also(($) => [
    seq(field('name', $.identifier), field('fields', $.foreign_payload_types)),
  ]),

  _statement: also(($) => [
    $.foreign_let,
    $.foreign_declaration_statement,
    $.foreign_step_statement,
    $.foreign_multiple_return,
  ]),

  _expression: also(($) => [
    $.foreign_ternary,
    $.foreign_strict_equality,
    $.foreign_compound_assignment,
    $.foreign_path,
    $.foreign_say,
    $.foreign_closure,
    $.foreign_record_if,
  ]),

  _braced_expression: also(($) => [prec(-1, choice($.foreign_closure, $.foreign_record_if))]),

  _block_like: also(($) => [
    $.foreign_loop,
    $.foreign_for,
    $.foreign_range_for,
    $.foreign_switch,
    $.foreign_try,
  ]),

  _condition: also(($) => [
    $.foreign_let_condition,
    $.foreign_matches_condition,
    $.foreign_initialized_condition,
    $.foreign_enclosed_condition,
  ]),

  _record_name: also(($) => [$.foreign_path]),

  _valued_member: also(($) => [$.foreign_spread]),

  _arm: also(($) => [$.foreign_arm, $.foreign_block_arm]),

  match_arms: also(($) => [
    seq('{', repeat(choice($._arm, $.attribute)), alias($._foreign_last_arm, $.foreign_arm), '}'),
  ]),

  _pattern_name: also(($) => [alias('ok', $.identifier)]),

  _single_pattern: also(($) => [
    $.foreign_path_pattern,
    $.foreign_positional_pattern,
    $.foreign_result_pattern,
  ]),
};

const declarations = {
  _foreign_word: ($) => alias(choice(...WORDS), $.identifier),

  foreign_function: ($) =>
    seq(
      optional($.modifiers),
      field('keyword', choice('fn', 'func')),
      $._declared_name,
      optional(field('type_parameters', $.type_parameters)),
      $._foreign_signature,
      field('body', $.block),
    ),

  foreign_closure: ($) =>
    unlessFerrule(
      seq(field('keyword', choice('fn', 'func')), $._foreign_signature, field('body', $.block)),
    ),

  _foreign_signature: ($) =>
    seq(
      field('parameters', $.foreign_parameters),
      optional(choice($.return_type, field('result', choice($._bare_type, $.foreign_results)))),
      repeat(choice($.error_clause, $.effects_clause, $.where_clause, $.capability_clause)),
    ),

  foreign_parameters: ($) => seq('(', list(choice($.parameter, $.foreign_parameter)), ')'),

  // `a int`, or a name that has the next one's type, or none.
  foreign_parameter: ($) =>
    seq(field('name', $.identifier), optional(field('type', $._bare_type))),

  foreign_results: ($) => seq('(', list(seq(optional($.identifier), $._bare_type)), ')'),

  _bare_type: ($) => choice(seq($.named_type, optional('?')), $.foreign_slice_type),

  foreign_slice_type: ($) => seq('[', ']', $._bare_type),

  foreign_constant: ($) =>
    seq(
      optional($.modifiers),
      'let',
      field('name', $.identifier),
      optional(seq(':', field('type', $._type))),
      '=',
      $._terminated_value,
    ),

  foreign_union: ($) =>
    seq(
      optional($.modifiers),
      'type',
      field('name', $.identifier),
      optional(field('type_parameters', $.type_parameters)),
      field('variants', $.domain_variants),
    ),

  foreign_payload_types: ($) => seq('(', list($._type), ')'),
};

const statements = {
  // `let { x } = p` also reads as assigning to a record literal, which no program can mean.
  foreign_let: ($) =>
    choice(
      unlessFerrule(letBinding($, $._pattern)),
      prec.dynamic(-1, letBinding($, prec(1, $.record_pattern))),
      letBinding($, $.foreign_mutable_name),
    ),

  foreign_mutable_name: ($) => seq('mut', field('name', $.identifier)),

  foreign_declaration_statement: ($) => seq($.foreign_declaration, ';'),

  foreign_declaration: ($) =>
    seq($._declared_names, ':=', separated(field('value', $._expression), ',')),

  _declared_names: ($) => separated(field('name', $._name), ','),

  foreign_step_statement: ($) => seq(field('target', $._expression), stepOperator(), ';'),

  foreign_step: ($) =>
    prec(
      1,
      seq(
        field('target', choice($.identifier, $.field_expression, $.index_expression)),
        stepOperator(),
      ),
    ),

  foreign_multiple_return: ($) => seq($.return_expression, repeat1(seq(',', $._expression)), ';'),

  _action: ($) =>
    choice($.assignment_expression, $.foreign_compound_assignment, $.call_expression),

  _initializer: ($) => field('initializer', choice($.foreign_declaration, $._action)),

  foreign_loop: ($) => unlessFerrule(seq('loop', field('body', $.block))),

  foreign_for: ($) =>
    choice(
      prec(1, seq('for', field('body', $.block))),
      seq('for', field('condition', $._expression), field('body', $.block)),
      seq(
        'for',
        optional($._initializer),
        ';',
        optional(field('condition', $._expression)),
        ';',
        optional(field('step', choice($.foreign_step, $._action))),
        prec(1, field('body', $.block)),
      ),
    ),

  foreign_range_for: ($) =>
    seq(
      'for',
      optional(seq($._declared_names, ':=')),
      'range',
      field('iterable', $._expression),
      field('body', $.block),
    ),

  foreign_switch: ($) =>
    unlessFerrule(
      seq(
        'switch',
        optional(seq($._initializer, ';')),
        choice(
          seq(optional(field('subject', $._expression)), field('cases', $.foreign_cases)),
          seq(field('subject', $._expression), field('arms', $.match_arms)),
        ),
      ),
    ),

  foreign_cases: ($) =>
    seq(
      '{',
      $.foreign_case,
      repeat(choice($.foreign_case, $._statement)),
      optional(field('value', $._expression)),
      '}',
    ),

  // A case is its label alone: the statements after it are its siblings.
  foreign_case: ($) =>
    seq(choice(seq('case', separated(field('value', $._expression), ',')), 'default'), ':'),
};

const expressions = {
  foreign_ternary: ($) =>
    prec.right(
      TERNARY,
      seq(
        field('condition', $._expression),
        '?',
        field('consequence', $._expression),
        ':',
        field('alternative', $._expression),
      ),
    ),

  foreign_strict_equality: ($) =>
    prec.left(
      PREC.equality,
      seq(
        field('left', $._expression),
        field('operator', choice('===', '!==')),
        field('right', $._expression),
      ),
    ),

  foreign_compound_assignment: ($) =>
    prec.right(
      PREC.assign,
      seq(
        field('target', $._expression),
        field('operator', $.foreign_compound_operator),
        field('value', $._expression),
      ),
    ),

  foreign_compound_operator: (_) => token(choice(...COMPOUND_OPERATORS)),

  foreign_path: ($) =>
    prec(PREC.postfix, seq(field('value', $._expression), '::', field('field', $.identifier))),

  foreign_say: ($) =>
    unlessFerrule(seq('say', prec.right(PREC.jump, field('value', $._expression)))),

  foreign_spread: ($) => seq(field('operator', choice('...', '..')), field('value', $._expression)),

  foreign_try: ($) =>
    unlessFerrule(
      seq(
        'try',
        field('body', $.block),
        'catch',
        optional(
          choice(
            seq('{', field('name', $.identifier), '}'),
            seq('(', field('name', $.identifier), ')'),
            field('name', $.identifier),
          ),
        ),
        field('handler', $.block),
      ),
    ),

  // `if { cond: c, then: a, else: b }`
  foreign_record_if: ($) =>
    unlessFerrule(seq('if', field('fields', alias($._anonymous_fields, $.field_initializers)))),

  foreign_let_condition: ($) =>
    unlessFerrule(seq('let', field('pattern', $._pattern), '=', field('subject', $._expression))),

  foreign_matches_condition: ($) =>
    unlessFerrule(
      seq(
        field('subject', $._expression),
        'matches',
        field('pattern', $._pattern),
        optional(seq(choice('where', 'if', '&&'), field('guard', $._expression))),
      ),
    ),

  foreign_enclosed_condition: ($) => seq('(', $.foreign_matches_condition, ')'),

  foreign_initialized_condition: ($) =>
    unlessFerrule(seq($._initializer, ';', field('condition', $._expression))),
};

const arms = {
  foreign_arm: ($) => {
    const withComma = seq(field('value', $._expression), ',');
    const pattern = field('pattern', $._pattern);
    return choice(
      seq(armHead($), '=>', $._arm_body),
      seq(armHead($), choice('=>', '->'), withComma),
      seq(pattern, field('guard', $.foreign_guard), '->', $._arm_body),
    );
  },

  _foreign_last_arm: ($) => seq(armHead($), '=>', field('value', $._expression)),

  foreign_guard: ($) => seq('if', field('condition', $._expression)),

  // `ok { v } { … }`
  foreign_block_arm: ($) =>
    seq(field('pattern', $.variant_pattern), field('value', $.block), optional(choice(',', ';'))),

  foreign_path_pattern: ($) =>
    seq($._foreign_scoped_name, optional(field('fields', $.record_pattern))),

  _foreign_scoped_name: ($) => seq($._pattern_name, repeat1(seq('::', $.identifier))),

  foreign_positional_pattern: ($) =>
    seq(
      choice($._pattern_name, $.scoped_name, alias($._foreign_scoped_name, $.foreign_path_pattern)),
      '(',
      list(choice($._pattern, $.rest_pattern)),
      ')',
    ),

  // `ok v` and `err e`
  foreign_result_pattern: ($) =>
    choice(
      seq(choice('ok', 'err'), field('pattern', $._bare_payload)),
      seq('ok', field('pattern', $.variant_pattern)),
    ),

  _bare_payload: ($) =>
    choice(
      $.identifier,
      $.wildcard_pattern,
      $.scoped_name,
      $._literal_pattern,
      $.foreign_positional_pattern,
    ),
};

module.exports = {
  rules: { ...extensions, ...declarations, ...statements, ...expressions, ...arms },

  inline: ($) => [$._action, $._initializer, $._bare_payload],

  conflicts: ($) => [
    // A word is a name until the rest of its form follows.
    [$._foreign_word, $.foreign_let],
    [$._foreign_word, $.foreign_let_condition],
    [$._foreign_word, $.foreign_say],
    [$._foreign_word, $.foreign_try],
    [$._foreign_word, $.foreign_loop],
    [$._foreign_word, $.foreign_switch],
    [$._foreign_word, $.foreign_case],
    [$._foreign_word, $.foreign_range_for],
    [$._foreign_word, $.foreign_closure],
    // `{ a, b }` or `{ a, b := …`; `if { a: 1 } == b {`; `let { a } =`; `catch { e } {`
    [$._shorthand, $._declared_names],
    [$.record_literal, $.foreign_record_if],
    [$._pattern, $.foreign_let],
    [$._expression, $.foreign_try],
    // After `if x matches P`, a `{` opens the pattern's fields or the body.
    [$._pattern, $.variant_pattern],
    [$.foreign_path_pattern],
    [$.variant_pattern, $.foreign_result_pattern],
    [$.variant_pattern, $.named_pattern],
    [$.variant_pattern, $.or_pattern],
  ],
};
