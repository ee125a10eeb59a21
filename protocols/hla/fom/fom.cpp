#include "protocols/hla/fom/fom.hpp"

#include <algorithm>

namespace tactus::protocols::hla {

bool Class::has(Handle field) const { return std::ranges::binary_search(fields, field); }

Handle Hierarchy::find(std::string_view name) const {
  if (classes.empty()) return 0;
  const std::size_t root = classes.front().name.size() + 1;
  Handle below_root = 0;
  Handle by_end = 0;
  int ends = 0;
  for (Handle type = 1; type <= classes.size(); ++type) {
    const std::string_view path = (*this)[type].path;
    if (!path.ends_with(name)) continue;
    const std::size_t start = path.size() - name.size();
    if (start == 0) return type;
    if (path[start - 1] != '.') continue;
    if (start == root) below_root = type;
    by_end = type;
    ++ends;
  }
  if (below_root != 0) return below_root;
  return ends == 1 ? by_end : 0;
}

// A class's own field hides an inherited one of its name.
Handle Hierarchy::find_field(Handle type, std::string_view name) const {
  Handle found = 0;
  if (!defines(type)) return found;
  for (const Handle each : (*this)[type].fields) {
    if (field(each).name != name) continue;
    Handle above = type;
    while (found != 0 && (*this)[above].has(each) && (*this)[above].has(found))
      above = (*this)[above].parent;
    if (found == 0 || (*this)[above].has(found)) found = each;
  }
  return found;
}

// A parent's handle is less than its child's.
bool Hierarchy::is_a(Handle type, Handle ancestor) const {
  while (type > ancestor) type = (*this)[type].parent;
  return type == ancestor && type != 0;
}

Handle Fom::find_dimension(std::string_view name) const {
  const auto found = std::ranges::find(dimensions, name, &Dimension::name);
  return found == dimensions.end() ? 0 : found - dimensions.begin() + 1;
}

}  // namespace tactus::protocols::hla
