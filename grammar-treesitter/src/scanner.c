// Scans what a regular expression can't: nested block comments, and string content, in which a
// comment's opening is plain text.
#include "tree_sitter/parser.h"

enum TokenType { BLOCK_COMMENT, STRING_CONTENT, ERROR_SENTINEL };

static bool take(TSLexer *lexer, int32_t character) {
  if (lexer->lookahead != character) return false;
  lexer->advance(lexer, false);
  return true;
}

static bool scan_string_content(TSLexer *lexer) {
  bool found = false;
  while (!lexer->eof(lexer) && lexer->lookahead != '"' && lexer->lookahead != '\\') {
    lexer->advance(lexer, false);
    found = true;
  }
  lexer->result_symbol = STRING_CONTENT;
  return found;
}

static bool is_space(int32_t character) {
  return character == ' ' || (character >= '\t' && character <= '\r') || character == 0xA0 ||
         character == 0xFEFF;
}

static bool scan_block_comment(TSLexer *lexer) {
  while (is_space(lexer->lookahead)) lexer->advance(lexer, true);
  if (!take(lexer, '/') || !take(lexer, '*')) return false;
  for (unsigned depth = 1; depth > 0;) {
    if (lexer->eof(lexer)) return false;
    if (take(lexer, '/')) {
      if (take(lexer, '*')) depth++;
    } else if (take(lexer, '*')) {
      if (take(lexer, '/')) depth--;
    } else {
      lexer->advance(lexer, false);
    }
  }
  lexer->result_symbol = BLOCK_COMMENT;
  return true;
}

bool tree_sitter_ferrule_external_scanner_scan(void *payload, TSLexer *lexer, const bool *valid) {
  // During error recovery every token is offered, the sentinel too.
  if (valid[STRING_CONTENT] && !valid[ERROR_SENTINEL]) return scan_string_content(lexer);
  return valid[BLOCK_COMMENT] && scan_block_comment(lexer);
}

void *tree_sitter_ferrule_external_scanner_create(void) { return NULL; }

void tree_sitter_ferrule_external_scanner_destroy(void *payload) {}

unsigned tree_sitter_ferrule_external_scanner_serialize(void *payload, char *buffer) { return 0; }

void tree_sitter_ferrule_external_scanner_deserialize(void *payload, const char *buffer,
                                                      unsigned length) {}
