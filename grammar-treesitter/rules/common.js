/** Binding strength, loosest first. */
const PREC = {
  jump: 1, // return, ok, err, ensure: they take the whole expression after them
  assign: 2,
  range: 4,
  or: 5,
  and: 6,
  equality: 7,
  comparison: 8,
  bit_or: 9,
  bit_xor: 10,
  bit_and: 11,
  shift: 12,
  additive: 13,
  multiplicative: 14,
  prefix: 15,
  postfix: 16,
};

// `a<b` starts like the type arguments in `f<T>(x)`, which allow no space before the `<`.
const ADJACENT_LESS = alias(token.immediate('<'), '<');

const separated = (rule, separator) => seq(rule, repeat(seq(separator, rule)));

/** One or more, with commas between and an optional one after. */
const list1 = (rule) => seq(separated(rule, ','), optional(','));

const list = (rule) => optional(list1(rule));

/** What follows the `=` of a statement that binds a pattern. */
const boundValue = ($) =>
  choice(
    $._terminated_value,
    prec.right(
      seq(field('value', $._expression), 'else', field('otherwise', $.block), optional(';')),
    ),
  );

module.exports = { ADJACENT_LESS, PREC, boundValue, separated, list, list1 };
