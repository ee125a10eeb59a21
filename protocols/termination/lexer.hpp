// Cuts the text of an expression into tokens.
#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

namespace tactus::protocols::expressions {

struct Token {
  // A name in backquotes, or next to a dot, is a `name`. Any other is a `word`, which may be a
  // keyword, a function or a unit.
  enum class Kind { number, string, word, name, symbol, end };

  Kind kind = Kind::end;
  std::string_view text;   // Without its quotes.
  std::size_t column = 0;  // In characters, from 1.

  // Whether this is the given keyword or symbol.
  bool is(std::string_view spelling) const {
    return (kind == Kind::word || kind == Kind::symbol) && text == spelling;
  }
};

// The tokens point into `text`, and the last is the end. Throws ExpressionError.
std::vector<Token> tokens_of(std::string_view text);

}  // namespace tactus::protocols::expressions
