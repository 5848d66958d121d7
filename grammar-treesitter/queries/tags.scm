(package_declaration path: (module_path) @name) @definition.module

(function_declaration name: (identifier) @name) @definition.function

(type_declaration name: (identifier) @name) @definition.class

(error_declaration name: (identifier) @name) @definition.class

(domain_declaration name: (identifier) @name) @definition.class

(variant name: (identifier) @name) @definition.constructor

(const_declaration name: (identifier) @name) @definition.constant

(call_expression function: (identifier) @name) @reference.call

(call_expression function: (field_expression field: (identifier) @name)) @reference.call

(named_type name: (identifier) @name) @reference.class

(record_literal name: (identifier) @name) @reference.constructor

(variant_pattern name: (identifier) @name) @reference.constructor
