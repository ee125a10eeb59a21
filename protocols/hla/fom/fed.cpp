// Reads the S-expressions of HLA 1.3's .fed files.
#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <utility>

#include "formats/text.hpp"
#include "formats/utf8.hpp"
#include "protocols/hla/fom/declared.hpp"

namespace tactus::protocols::hla {
namespace {

using formats::same_letters;

// "(class Car reliable receive (parameter Speed))"
struct Clause {
  std::size_t offset = 0;
  std::vector<std::string> words;
  std::vector<Clause> clauses;

  bool is(std::string_view word) const { return !words.empty() && same_letters(words[0], word); }
  std::string word(std::size_t at) const { return at < words.size() ? words[at] : ""; }
};

class FedReader {
 public:
  FedReader(const std::string& file, std::string_view text) : lines_(file, text), text_(text) {}

  Declared read() && {
    const Clause file = clause(0);
    if (!file.words.empty() || file.clauses.empty() || !file.clauses[0].is("FED"))
      refuse_module(lines_.where(0), R"(it is neither XML nor a .fed file, which starts "(FED")");
    if (file.clauses.size() > 1)
      refuse_module(where(file.clauses[1]), "this follows the end of the FED clause");
    declared_.edition = Edition::fed;
    for (const Clause& section : file.clauses[0].clauses)
      if (section.is("spaces")) read_spaces(section);
    for (const Clause& section : file.clauses[0].clauses) {
      if (section.is("objects") || section.is("interactions"))
        read_classes(section, section.is("objects"), "");
    }
    return std::move(declared_);
  }

 private:
  std::string where(const Clause& clause) const { return lines_.where(clause.offset); }

  // From just after its "(". The whole file is the clause of depth 0.
  Clause clause(int depth) {
    Clause found;
    found.offset = at_;
    if (depth > kMaxNesting)
      refuse_module(where(found), fmt::format("clauses nest more than {} deep", kMaxNesting));
    while (at_ < text_.size()) {
      const char next = text_[at_++];
      if (next == ')' && depth == 0)
        refuse_module(lines_.where(at_), R"-(this ")" closes nothing)-");
      if (next == ')') return found;
      if (next == '(') {
        found.clauses.push_back(clause(depth + 1));
      } else if (next == ';') {
        at_ = std::min(text_.find_first_of("\r\n", at_), text_.size());
      } else if (static_cast<unsigned char>(next) > ' ') {
        const bool quoted = next == '"';
        const std::size_t start = quoted ? at_ : at_ - 1;
        at_ = std::min(text_.find_first_of(quoted ? "\"\r\n" : " \t\r\n();", at_), text_.size());
        found.words.emplace_back(text_.substr(start, at_ - start));
        if (quoted && text_.substr(at_).starts_with('"')) ++at_;
      }
    }
    if (depth == 0) return found;
    refuse_module(where(found),
                  fmt::format(R"("({}" is never closed)", formats::excerpt(found.word(0))));
  }

  void read_spaces(const Clause& section) {
    for (const Clause& space : section.clauses) {
      if (!space.is("space")) continue;
      std::vector<std::string>& dimensions = spaces_[space.word(1)];
      for (const Clause& dimension : space.clauses) {
        if (!dimension.is("dimension")) continue;
        if (dimension.word(1).empty()) refuse_module(where(dimension), "a dimension has no name");
        dimensions.push_back(dimension.word(1));
        declared_.dimensions.push_back({dimension.word(1), where(dimension)});
      }
    }
  }

  // "NAME reliable timestamp SPACE". Some writers put FED_ before the middle two.
  Delivery delivery(const Clause& clause) {
    const auto word = [&](std::size_t at) {
      const std::string text = clause.word(at);
      return same_letters(text.substr(0, 4), "FED_") ? text.substr(4) : text;
    };
    Delivery delivery{order_named(word(3), where(clause)), word(2), {}};
    if (same_letters(word(2), "reliable")) delivery.transportation = "HLAreliable";
    if (same_letters(word(2), "best_effort")) delivery.transportation = "HLAbestEffort";
    if (const auto space = spaces_.find(clause.word(4)); space != spaces_.end()) {
      delivery.dimensions = space->second;
    } else if (!clause.word(4).empty()) {
      declared_.warnings.push_back(
          fmt::format(R"({}: the space "{}" is not defined)", where(clause), clause.word(4)));
    }
    return delivery;
  }

  void read_classes(const Clause& outer, bool is_object, const std::string& parent) {
    for (const Clause& each : outer.clauses) {
      if (!each.is("class")) continue;
      DeclaredClass type{each.word(1), where(each), parent};
      if (!is_object) type.delivery = delivery(each);
      for (const Clause& inner : each.clauses) {
        type.has_subclasses |= inner.is("class");
        if (inner.is(is_object ? "attribute" : "parameter")) {
          type.fields.push_back({inner.word(1), where(inner), "", delivery(inner)});
        } else if (!inner.is("class") && !inner.is("sec_level")) {
          declared_.warnings.push_back(
              fmt::format(R"({}: "({}" is not known in a class, and is left out)", where(inner),
                          inner.word(0)));
        }
      }
      add_class(declared_, is_object, std::move(type));
      read_classes(each, is_object,
                   (is_object ? declared_.objects : declared_.interactions).back().path());
    }
  }

  Lines lines_;
  std::string_view text_;
  std::size_t at_ = 0;
  std::map<std::string, std::vector<std::string>> spaces_;
  Declared declared_;
};

}  // namespace

Declared read_fed(const std::string& file, std::string_view text) {
  return FedReader(file, text).read();
}

}  // namespace tactus::protocols::hla
