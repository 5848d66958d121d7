// Numbers, characters and escapes are matched loosely: the checker explains what is wrong with one.
module.exports = {
  _literal: ($) => choice($.integer, $.float, $.string, $.bytes, $.character, $.boolean, $.null),

  float: (_) => /\d[\d_]*(\.\d[\d_]*([eE][+-]?\d+)?|[eE][+-]?\d+)/,

  integer: (_) => /\d\w*/,

  string: ($) => seq('"', repeat(choice($._string_content, $.escape)), token.immediate('"')),

  bytes: ($) => seq('b"', repeat(choice($._string_content, $.escape)), token.immediate('"')),

  escape: (_) => token.immediate(/\\(x[0-9a-fA-F]{2}|u\{[0-9a-fA-F]*\}|[^\x00])/),

  character: (_) => /'([^'\\\n]|\\[^\n])*'/,

  boolean: (_) => choice('true', 'false'),

  null: (_) => 'null',

  identifier: (_) => /[_\p{XID_Start}]\p{XID_Continue}*/,

  doc_comment: (_) => token(prec(1, /\/\/\/([^/\r\n][^\r\n]*)?/)),

  line_comment: (_) => token(choice(/\/\/[^\r\n]*/, prec(2, /\/\/\/\/[^\r\n]*/))),
};
