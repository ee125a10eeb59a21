// The language of stop conditions and measures, parsed.
#pragma once

#include <cstddef>
#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace tactus::protocols {

// A mistake in an expression. The caller adds the file and line.
class ExpressionError : public std::runtime_error {
 public:
  ExpressionError(const std::string& cause, std::size_t column)
      : std::runtime_error(cause), column_(column) {}

  // Counts from 1 in the expression's text.
  std::size_t column() const { return column_; }

 private:
  std::size_t column_;
};

// One use of KIND.NAME. The kind is all that stands before the last dot, less any [NUMBER]:
// "tank", "server" or "torus.server".
struct Reference {
  std::string kind;
  std::string name;
  std::size_t column = 0;
};

struct Node;

class Expression {
 public:
  // Throws ExpressionError for all that can be found without knowing the federation.
  // `functions` are the names of the user's own.
  static Expression parse(std::string_view text, const std::vector<std::string>& functions = {});

  // For a part of this one's tree, or a tree that is built from such parts.
  Expression with_root(const Node& root) const;

  const std::string& text() const { return text_; }
  const std::vector<Reference>& references() const { return references_; }
  const Node& root() const { return *root_; }

 private:
  std::string text_;
  std::vector<Reference> references_;
  std::shared_ptr<const Node> root_;
};

// Whether the language has a use of its own for the word.
bool is_reserved_word(std::string_view word);

}  // namespace tactus::protocols
