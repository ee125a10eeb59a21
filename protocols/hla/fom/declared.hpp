// What one module declares, whatever its format. Each `where` is "FILE:LINE", and text that the
// module leaves out or gives as NA is empty.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "protocols/hla/fom/datatypes.hpp"
#include "protocols/hla/fom/fom.hpp"

namespace tactus::protocols::hla {

inline constexpr std::string_view kObjectRoot = "HLAobjectRoot";
inline constexpr std::string_view kInteractionRoot = "HLAinteractionRoot";

enum class Edition : std::uint8_t { fed, ieee2000, ieee2010, ieee2025 };

struct Delivery {
  std::string order;  // "Receive" or "TimeStamp"
  std::string transportation;
  std::vector<std::string> dimensions;
};

struct DeclaredField {
  std::string name;
  std::string where;
  std::string datatype{};
  Delivery delivery{};
};

struct DeclaredClass {
  std::string name;
  std::string where;
  std::string parent{};  // Its path, and empty for the root.
  Delivery delivery{};
  std::vector<DeclaredField> fields{};
  bool has_subclasses = false;

  std::string path() const { return parent.empty() ? name : parent + "." + name; }
};

// A row of one of the small tables.
template <class Value>
struct Entry {
  std::string name;
  std::string where;
  Value value{};
};

struct Declared {
  Edition edition = Edition::ieee2010;
  std::vector<DeclaredClass> objects;  // Parents come first, as in the next.
  std::vector<DeclaredClass> interactions;
  std::vector<Entry<std::optional<std::uint64_t>>> dimensions;  // With their upper bounds.
  std::vector<Entry<Range>> default_ranges;
  std::vector<Entry<double>> update_rates;
  std::vector<Entry<Transport>> transports;
  std::vector<Entry<std::uint32_t>> switches;  // The bit of one that is on, or 0.
  std::optional<Entry<Resignation>> resignation;
  std::optional<Entry<std::string>> time;  // The datatype of a timestamp.
  std::vector<Datatype> datatypes;
  std::vector<std::string> warnings;
};

// Throws Violation ErrorReadingFDD.
Declared declarations_of(const Module& module);

// The rest is for the readers, which take UTF-8.

Declared read_xml(const std::string& file, std::string_view text);
Declared read_fed(const std::string& file, std::string_view text);

// Of classes, and of a .fed file's parentheses.
inline constexpr int kMaxNesting = 100;

[[noreturn]] void refuse_module(const std::string& where, const std::string& cause);

// Turns offsets in a file into "FILE:LINE".
class Lines {
 public:
  Lines(std::string file, std::string_view text);
  std::string where(std::size_t offset) const;

 private:
  std::string file_;
  std::vector<std::size_t> ends_;
};

// As Delivery spells it.
std::string order_named(std::string_view word, const std::string& where);

// Checks a class, gives 1.3's root today's name, puts any other class that has no parent below the
// root, and appends it.
void add_class(Declared& declared, bool is_object, DeclaredClass type);

}  // namespace tactus::protocols::hla
