#include "protocols/termination/lexer.hpp"

#include <absl/strings/ascii.h>
#include <fmt/core.h>

#include <array>

#include "protocols/termination/expression.hpp"

namespace tactus::protocols::expressions {
namespace {

using Kind = Token::Kind;

struct Symbol {
  std::string_view text;
  std::string_view instead = {};  // What to write, if the symbol belongs to another language.
};

// A symbol comes before those that it starts with.
constexpr std::array<Symbol, 29> kSymbols{{
    {"===", "=="}, {"!==", "!="}, {"&&", "and"}, {"||", "or"}, {"**", "^"}, {"<>", "!="},
    {"=>", ">="},  {"=<", "<="},  {"<="},        {">="},       {"=="},      {"!="},
    {"=", "=="},   {"!", "not"},  {"&", "and"},  {"|", "or"},  {"<"},       {">"},
    {"+"},         {"-"},         {"*"},         {"/"},        {"%"},       {"^"},
    {"("},         {")"},         {"["},         {"]"},        {","},
}};

bool is_digit(char c) { return absl::ascii_isdigit(c); }
bool starts_name(char c) { return absl::ascii_isalpha(c) || c == '_' || !absl::ascii_isascii(c); }
bool continues_name(char c) { return starts_name(c) || is_digit(c); }

class Lexer {
 public:
  explicit Lexer(std::string_view text) : rest_(text) {}

  Token next() {
    // The dot of `tank.5` belongs to the name, and that of `and .5` to the number.
    const bool touches_name = after_name_ && !absl::ascii_isspace(at(0));
    while (absl::ascii_isspace(at(0))) skip(1);
    const Token token = scan(touches_name);
    after_name_ = token.kind == Kind::word || token.kind == Kind::name || token.is("]");
    return token;
  }

 private:
  Token scan(bool touches_name) {
    if (rest_.empty()) return take(Kind::end, 0);
    const char first = at(0);
    if (is_digit(first) || (first == '.' && is_digit(at(1)) && !touches_name)) return number();
    if (first == '.') return take(Kind::symbol, 1);
    if (first == '"' || first == '\'') return quoted(Kind::string);
    if (first == '`') return quoted(Kind::name);
    if (!starts_name(first)) return symbol();
    std::size_t length = 1;
    while (continues_name(at(length))) ++length;
    return take(Kind::word, length);
  }

  Token number() {
    std::size_t length = end_of_digits(0);
    if (at(length) == '.') length = end_of_digits(length + 1);
    if (at(length) == 'e' || at(length) == 'E') {
      const std::size_t digits = length + (at(length + 1) == '+' || at(length + 1) == '-' ? 2 : 1);
      if (is_digit(at(digits))) length = end_of_digits(digits);
    }
    if (at(length) == '_' || at(length) == '.') {
      throw ExpressionError("this number is malformed. Write it like 2.5, 1e5 or 100_000", column_);
    }
    return take(Kind::number, length);
  }

  std::size_t end_of_digits(std::size_t place) const {
    while (is_digit(at(place))) place += at(place + 1) == '_' && is_digit(at(place + 2)) ? 2 : 1;
    return place;
  }

  Token quoted(Kind kind) {
    const std::size_t close = rest_.find(at(0), 1);
    if (close == std::string_view::npos) {
      throw ExpressionError(fmt::format("this {0} is never closed. Add a second {0}", at(0)),
                            column_);
    }
    if (kind == Kind::name && close == 1) {
      throw ExpressionError("these backquotes are empty. Write a name between them", column_);
    }
    Token token = take(kind, close + 1);
    token.text = token.text.substr(1, close - 1);
    return token;
  }

  Token symbol() {
    for (const auto& [text, instead] : kSymbols) {
      if (!rest_.starts_with(text)) continue;
      if (instead.empty()) return take(Kind::symbol, text.size());
      throw ExpressionError(fmt::format(R"("{}" is not an operator. Write "{}")", text, instead),
                            column_);
    }
    const auto shown = absl::ascii_isprint(at(0))
                           ? fmt::format(R"("{}")", at(0))
                           : fmt::format("the character {:#04x}", static_cast<int>(at(0)));
    throw ExpressionError(
        shown + " has no meaning here. If it is part of a name, put the name in backquotes",
        column_);
  }

  char at(std::size_t place) const { return place < rest_.size() ? rest_[place] : '\0'; }

  Token take(Kind kind, std::size_t length) {
    const Token token{kind, rest_.substr(0, length), column_};
    skip(length);
    return token;
  }

  void skip(std::size_t length) {
    for (const unsigned char byte : rest_.substr(0, length)) {
      const bool continues_character = (byte & 0xc0) == 0x80;
      if (!continues_character) ++column_;
    }
    rest_.remove_prefix(length);
  }

  std::string_view rest_;
  std::size_t column_ = 1;
  bool after_name_ = false;
};

}  // namespace

std::vector<Token> tokens_of(std::string_view text) {
  Lexer lexer(text);
  std::vector<Token> tokens;
  do {
    tokens.push_back(lexer.next());
  } while (tokens.back().kind != Kind::end);

  for (std::size_t i = 0; i + 1 < tokens.size(); ++i) {
    const bool next_to_dot = tokens[i + 1].is(".") || (i > 0 && tokens[i - 1].is("."));
    if (tokens[i].kind == Kind::word && next_to_dot) tokens[i].kind = Kind::name;
  }
  return tokens;
}

}  // namespace tactus::protocols::expressions
