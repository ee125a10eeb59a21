// How closely a run is looked at. None of it changes its answer.
#pragma once

#include <filesystem>

namespace tactus::rti {

struct Scrutiny {
  bool profile = false;
  std::filesystem::path trace{};   // Empty for none.
  bool pauses = false;             // Somebody is there to let it go on after the file's own.
  bool only_declarations = false;  // It ends at the start barrier, and warns of loose ends.
};

}  // namespace tactus::rti
