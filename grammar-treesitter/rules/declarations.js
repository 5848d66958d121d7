const { separated, list, list1 } = require('./common');

module.exports = {
  _declaration: ($) =>
    choice(
      $.package_declaration,
      $.import_declaration,
      $.use_declaration,
      $.function_declaration,
      $.type_declaration,
      $.error_declaration,
      $.domain_declaration,
      $.const_declaration,
      $.test_declaration,
      $.static_declaration,
      $.impl_declaration,
      $.component_declaration,
    ),

  attribute: ($) => seq('@allow', '(', list($.identifier), ')'),

  modifiers: ($) => repeat1(choice('pub', $.export_modifier, $.unsupported_modifier)),

  export_modifier: (_) => 'export',

  package_declaration: ($) => seq('package', field('path', $.module_path), ';'),

  module_path: ($) => separated($.identifier, '.'),

  import_declaration: ($) =>
    seq(
      optional($.modifiers),
      'import',
      field('path', choice($.module_path, $.store_address, $.intrinsic_expression)),
      optional(field('names', $.import_list)),
      repeat($.import_option),
      ';',
    ),

  import_list: ($) => seq('{', list($.import_name), '}'),

  import_name: ($) =>
    seq(field('name', $.identifier), optional(seq('as', field('alias', $.identifier)))),

  use_declaration: ($) => seq('use', 'error', field('type', $._error_type), ';'),

  function_declaration: ($) =>
    seq(
      optional($.modifiers),
      'function',
      $._declared_name,
      optional(field('type_parameters', $.type_parameters)),
      $._signature,
      choice(field('body', $.block), ';'),
    ),

  _declared_name: ($) =>
    seq(optional(seq(field('namespace', $.identifier), '.')), field('name', $.identifier)),

  _signature: ($) =>
    seq(
      field('parameters', $.parameters),
      optional($.return_type),
      repeat(choice($.error_clause, $.effects_clause, $.where_clause, $.capability_clause)),
    ),

  parameters: ($) => seq('(', list($.parameter), ')'),

  parameter: ($) =>
    seq(
      optional(seq('cap', optional('move'))),
      optional('inout'),
      field('name', choice($.identifier, alias(choice('cap', 'move'), $.identifier))),
      ':',
      field('type', $._refinable_type),
    ),

  return_type: ($) => seq('->', field('type', $._type)),

  error_clause: ($) => seq('error', field('type', $._error_type)),

  effects_clause: ($) =>
    seq('effects', choice($.identifier, seq('[', list(choice($.identifier, $.effect_spread)), ']'))),

  effect_spread: ($) => seq('...', optional($.identifier)),

  where_clause: ($) => seq('where', separated($.constraint, ',')),

  constraint: ($) =>
    seq(
      field('name', $.identifier),
      choice(seq('is', field('bound', $.named_type)), seq('includes', '[', list($.identifier), ']')),
    ),

  capability_clause: ($) => seq('with', separated(alias($._capability, $.parameter), ',')),

  _capability: ($) => seq('cap', field('name', $.identifier), ':', field('type', $.named_type)),

  type_parameters: ($) => seq('<', list1($.type_parameter), '>'),

  type_parameter: ($) =>
    seq(
      optional(choice('in', 'out', 'const', '...')),
      field('name', $.identifier),
      optional(seq(':', field('bound', $._type))),
      optional(seq('=', field('default', $._type))),
    ),

  type_declaration: ($) =>
    seq(
      optional($.modifiers),
      'type',
      field('name', $.identifier),
      optional(field('type_parameters', $.type_parameters)),
      choice(
        ';',
        seq('=', field('definition', choice($._refinable_type, $.union_type)), ';'),
        seq('=', field('definition', $.modified_record_type), optional(';')),
        prec(-1, seq('=', field('definition', choice($.record_type, $._braced_union)))),
      ),
    ),

  error_declaration: ($) =>
    seq(
      optional($.modifiers),
      'error',
      field('name', $.identifier),
      choice(';', seq(field('fields', $.record_type), optional(';'))),
    ),

  domain_declaration: ($) =>
    seq(
      optional($.modifiers),
      'domain',
      field('name', $.identifier),
      choice(
        seq('=', optional('|'), field('members', choice($.named_type, $.error_union)), ';'),
        seq(field('variants', $.domain_variants), optional(';')),
      ),
    ),

  domain_variants: ($) => seq('{', repeat(seq($.variant, optional(choice(',', ';')))), '}'),

  const_declaration: ($) =>
    seq(
      optional($.modifiers),
      'const',
      $._declared_name,
      optional(seq(':', field('type', $._type))),
      '=',
      $._terminated_value,
    ),

  test_declaration: ($) => seq('test', field('name', $.string), field('body', $.block)),
};
