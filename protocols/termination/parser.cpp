// Expression::parse, by recursive descent with one function for each level of precedence.

#include <absl/strings/ascii.h>
#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <initializer_list>
#include <optional>
#include <utility>

#include "formats/spelling.hpp"
#include "protocols/termination/expression.hpp"
#include "protocols/termination/lexer.hpp"
#include "protocols/termination/syntax_tree.hpp"

namespace tactus::protocols {
namespace expressions {
namespace {

using Form = Node::Form;
using Kind = Token::Kind;
using Type = Node::Type;
using Operators = std::initializer_list<std::pair<std::string_view, Binary>>;

// Bounds the stack that the parser, and all that walks its tree, can need.
constexpr int kDeepest = 200;

[[noreturn]] void fail(const Token& token, const std::string& cause) {
  throw ExpressionError(cause, token.column);
}

std::string shown(const Token& token) {
  return token.kind == Kind::end ? "the end" : fmt::format(R"("{}")", token.text);
}

std::string suggestion(const Token& token, const std::vector<std::string>& keywords) {
  const bool close = token.kind == Kind::word &&
                     formats::looks_like(token.text, *formats::nearest(token.text, keywords));
  return close ? formats::did_you_mean(token.text, keywords) : "";
}

std::string digits_of(const Token& number) {
  std::string digits(number.text);
  std::erase(digits, '_');
  return digits;
}

template <typename Number>
std::optional<Number> read(const Token& token) {
  const std::string digits = digits_of(token);
  const char* end = digits.data() + digits.size();
  Number number{};
  const auto result = std::from_chars(digits.data(), end, number);
  if (result.ec != std::errc{} || result.ptr != end) return std::nullopt;
  return number;
}

Node constant(const Token& token, Type type, double number) {
  Node node = make_leaf(Form::constant, type, token.column);
  node.number = number;
  return node;
}

Node time_constant(const Token& token, std::string_view text) try {
  const Decimal time = Decimal::parse(text);
  Node node = constant(token, Type::number, time.seconds());
  node.time = time;
  return node;
} catch (const TimeError& error) {
  fail(token, error.what());
}

class Parser {
 public:
  Parser(std::string_view text, const std::vector<std::string>& functions,
         std::vector<Reference>& references)
      : tokens_(tokens_of(text)), functions_(functions), references_(references) {}

  Node whole() {
    if (peek().kind == Kind::end) {
      fail(peek(), "the expression is empty. Write one, such as tank.level >= 2");
    }
    Node node = disjunction();
    if (peek().is(")") || peek().is("]")) {
      fail(peek(), fmt::format("this {} closes nothing. Remove it", shown(peek())));
    }
    if (peek().kind != Kind::end) expected_operator("");
    return node;
  }

 private:
  using Level = Node (Parser::*)();

  Node disjunction() { return chain({{"or", Binary::either}}, &Parser::conjunction); }
  Node conjunction() { return chain({{"and", Binary::both}}, &Parser::negation); }

  Node negation() {
    const std::size_t column = peek().column;
    if (instance_follows(1) || !accept("not")) return comparison();
    return make_unary(Unary::invert, nested(&Parser::negation), column);
  }

  Node comparison() {
    const Operators comparisons{{"<", Binary::less},    {"<=", Binary::at_most},
                                {">", Binary::greater}, {">=", Binary::at_least},
                                {"==", Binary::equal},  {"!=", Binary::unequal}};
    Node left = sum();
    const auto op = accept(comparisons);
    if (!op) return left;
    Node node = join(std::move(left), *op, sum());
    if (const Token& second = peek(); accept(comparisons)) {
      fail(second, R"(comparisons do not chain. For "a < b < c", write "a < b and b < c")");
    }
    return node;
  }

  Node sum() { return chain({{"+", Binary::add}, {"-", Binary::subtract}}, &Parser::product); }

  Node product() {
    return chain({{"*", Binary::multiply}, {"/", Binary::divide}, {"%", Binary::remainder}},
                 &Parser::power);
  }

  // As in mathematics, -2^2 is -4 and 2^3^2 is 2^9.
  Node power() {
    const std::size_t column = peek().column;
    if (accept("-")) return make_unary(Unary::negate, nested(&Parser::power), column);
    Node base = indexed();
    if (!accept("^")) return base;
    return join(std::move(base), Binary::power, nested(&Parser::power));
  }

  Node indexed() {
    std::vector<Node> operands;
    operands.push_back(primary());
    while (accept("[")) {
      operands.push_back(nested(&Parser::disjunction));
      close("]");
    }
    std::vector operators(operands.size() - 1, Binary::element);
    return make_chain(std::move(operands), std::move(operators));
  }

  Node primary() {
    const Token& token = peek();
    if (token.kind == Kind::name || (token.kind == Kind::word && instance_follows(1))) {
      return attribute();
    }
    if (token.kind == Kind::number) return number();
    if (token.kind == Kind::string) return time_constant(token, take().text);
    if (accept("true") || accept("false")) return constant(token, Type::truth, token.is("true"));
    if (accept("now")) {
      if (peek().is("(")) fail(peek(), "now is not a function. Write it without parentheses");
      return make_leaf(Form::now, Type::number, token.column);
    }
    if (accept("(")) {
      Node node = nested(&Parser::disjunction);
      close(")");
      return node;
    }
    if (token.is("not")) fail(token, R"("not" binds loosely, so write (not x) in parentheses)");
    if (token.kind != Kind::word || token.is("and") || token.is("or")) {
      fail(token, "expected a value, such as a number or KIND.NAME, but found " + shown(token));
    }
    if (!peek(1).is("(")) lone_name(token);
    return call();
  }

  Node number() {
    const Token& token = take();
    const std::string next = absl::AsciiStrToLower(std::string(peek().text));
    if (peek().kind == Kind::word && next != "and" && next != "or") {
      return time_constant(token, fmt::format("{} {}", digits_of(token), take().text));
    }
    const auto value = read<double>(token);
    if (!value) fail(token, shown(token) + " is out of range. Keep numbers within 1e-308 to 1e308");
    return constant(token, Type::number, *value);
  }

  Node call() {
    const Token& name = take();
    take();
    std::vector<Node> arguments;
    if (!peek().is(")")) {
      do {
        arguments.push_back(nested(&Parser::disjunction));
      } while (accept(","));
    }
    close(")");
    return make_call(name.text, std::move(arguments), name.column, functions_);
  }

  Node attribute() {
    const Token& first = take();
    Node node = make_leaf(Form::attribute, Type::open, first.column);
    Reference reference{"", std::string(first.text), first.column};
    for (int parts = 1; peek().is(".") || instance_follows(0); ++parts) {
      if (node.instance) {
        fail(peek(), "an instance's number comes just before the attribute, as in a.b[3].name");
      }
      if (parts == 3) {
        fail(peek(),
             "a name has at most three parts, FEDERATE.TYPE.NAME. Put a part that has dots in "
             "backquotes, as in plant.`body.speed`");
      }
      if (accept("[")) node.instance = instance();
      take();
      if (peek().kind != Kind::name) {
        fail(peek(), fmt::format("expected a name after the dot, but found {}. Put a name that "
                                 "does not start with a letter in backquotes",
                                 shown(peek())));
      }
      reference.kind += parts == 1 ? reference.name : "." + reference.name;
      reference.name = take().text;
    }
    if (reference.kind.empty()) lone_name(first);
    node.reference = references_.size();
    references_.push_back(std::move(reference));
    return node;
  }

  // Tells `server[3].served` from `feeder.voltage[3]`.
  bool instance_follows(std::size_t ahead) const {
    if (!peek(ahead).is("[")) return false;
    do {
      ++ahead;
    } while (!peek(ahead).is("]") && !peek(ahead).is("[") && peek(ahead).kind != Kind::end);
    return peek(ahead).is("]") && peek(ahead + 1).is(".");
  }

  std::uint64_t instance() {
    const Token& token = take();
    const auto number = token.kind == Kind::number ? read<std::uint64_t>(token) : std::nullopt;
    if (!number || !accept("]")) {
      fail(token, "an instance is chosen by a whole number from 0, as in server[3].served");
    }
    return *number;
  }

  [[noreturn]] void lone_name(const Token& token) const {
    if (token.kind == Kind::word &&
        (is_function(token.text) || std::ranges::count(functions_, token.text) > 0)) {
      fail(token, fmt::format("{0} is a function. Write {0}(...)", token.text));
    }
    const std::string keyword = token.text == "time"
                                    ? R"( Did you mean "now"?)"
                                    : suggestion(token, {"now", "true", "false", "not"});
    fail(token, fmt::format("{} alone names nothing.{}", shown(token),
                            !keyword.empty() ? keyword
                                             : " Write KIND.NAME, as in tank.level, and put a name "
                                               "that has a hyphen in backquotes"));
  }

  [[noreturn]] void expected_operator(std::string_view alternative) const {
    const std::string keyword = suggestion(peek(), {"and", "or"});
    fail(peek(), fmt::format("expected an operator{}, but found {}{}{}", alternative, shown(peek()),
                             keyword.empty() ? "" : ".", keyword));
  }

  void close(std::string_view bracket) {
    if (!accept(bracket)) expected_operator(fmt::format(R"( or "{}")", bracket));
  }

  Node chain(Operators allowed, Level level) {
    std::vector<Node> operands;
    std::vector<Binary> operators;
    operands.push_back((this->*level)());
    while (const auto op = accept(allowed)) {
      operators.push_back(*op);
      operands.push_back((this->*level)());
    }
    return make_chain(std::move(operands), std::move(operators));
  }

  static Node join(Node left, Binary op, Node right) {
    std::vector<Node> operands;
    operands.push_back(std::move(left));
    operands.push_back(std::move(right));
    return make_chain(std::move(operands), {op});
  }

  Node nested(Level level) {
    if (++depth_ > kDeepest) {
      fail(peek(), fmt::format("the expression is nested more than {} deep. Write it with fewer "
                               "parentheses; a flat chain of + or \"or\" may have any length",
                               kDeepest));
    }
    Node node = (this->*level)();
    --depth_;
    return node;
  }

  const Token& peek(std::size_t ahead = 0) const {
    return tokens_[std::min(next_ + ahead, tokens_.size() - 1)];
  }

  const Token& take() { return tokens_[std::min(next_++, tokens_.size() - 1)]; }

  bool accept(std::string_view spelling) {
    if (!peek().is(spelling)) return false;
    ++next_;
    return true;
  }

  std::optional<Binary> accept(Operators allowed) {
    for (const auto& [spelling, op] : allowed) {
      if (accept(spelling)) return op;
    }
    return std::nullopt;
  }

  std::vector<Token> tokens_;
  const std::vector<std::string>& functions_;
  std::vector<Reference>& references_;
  std::size_t next_ = 0;
  int depth_ = 0;
};

}  // namespace
}  // namespace expressions

Expression Expression::parse(std::string_view text, const std::vector<std::string>& functions) {
  Expression expression;
  expression.text_ = text;
  expressions::Parser parser(text, functions, expression.references_);
  expression.root_ = std::make_shared<const Node>(parser.whole());
  return expression;
}

Expression Expression::with_root(const Node& root) const {
  Expression expression = *this;
  expression.root_ = std::make_shared<const Node>(root);
  return expression;
}

bool is_reserved_word(std::string_view word) {
  return expressions::is_function(word) || word == "and" || word == "or" || word == "not" ||
         word == "now" || word == "true" || word == "false";
}

}  // namespace tactus::protocols
