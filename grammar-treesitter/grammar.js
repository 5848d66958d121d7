/**
 * The grammar of Ferrule, by topic in rules/. The names of visible nodes and fields are public.
 * After a change, run `make grammar` and commit src/.
 */
const foreign = require('./rules/foreign');

const ferrule = grammar({
  name: 'ferrule',

  word: ($) => $.identifier,

  externals: ($) => [$.block_comment, $._string_content, $._error_sentinel],

  extras: ($) => [/[\s\u00A0\uFEFF]/, $.line_comment, $.doc_comment, $.block_comment],

  supertypes: ($) => [$._declaration, $._statement, $._expression, $._type, $._pattern],

  inline: ($) => [
    $._name,
    $._plain_name,
    $._record_name,
    $._loop_name,
    $._condition,
    $._length,
    $._computed_length,
    $._literal,
    $._literal_pattern,
    $._pattern_name,
    $._single_pattern,
    $._refinable_type,
    $._error_type,
    $._unsupported_expression,
    $._terminated_value,
    $._valued_member,
    $._arm,
    $._arm_body,
    $._context,
    $._braced_union,
  ],

  conflicts: ($) => [
    [$._soft_keyword, $.map_error_expression],
    [$._soft_keyword, $.ok_expression],
    [$._soft_keyword, $.err_expression],
    [$._soft_keyword, $.check_expression],
    [$._soft_keyword, $.ensure_expression],
    [$._soft_keyword, $.ok_expression, $._braced_ok_expression],
    [$._soft_keyword, $.err_expression, $._braced_err_expression],
    [$._soft_keyword, $.check_expression, $._braced_check],
    [$._soft_keyword, $.ensure_expression, $._braced_ensure_expression],
    [$._soft_keyword, $.defer_statement],
    [$._expression, $.record_literal],
    [$._expression, $.call_expression],
    [$._expression, $.lambda_parameters],
    [$._single_arm, $.match_arms],
    [$.match_condition, $.match_expression],
  ],

  rules: {
    source_file: ($) => repeat(choice($._declaration, $.attribute, $.directive)),
    ...require('./rules/declarations'),
    ...require('./rules/types'),
    ...require('./rules/statements'),
    ...require('./rules/expressions'),
    ...require('./rules/patterns'),
    ...require('./rules/unsupported'),
    ...require('./rules/tokens'),
  },
});

module.exports = grammar(ferrule, {
  name: 'ferrule',
  rules: foreign.rules,
  inline: ($, original) => [...original, ...foreign.inline($)],
  conflicts: ($, original) => [...original, ...foreign.conflicts($)],
});
