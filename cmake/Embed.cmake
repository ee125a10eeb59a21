# A script that writes the source which defines rti/embedded.hpp.
#   cmake -D OUTPUT=FILE -D FILES=NAME=PATH,... -P Embed.cmake

set(rows "")
string(REPLACE "," ";" FILES "${FILES}")
foreach(each IN LISTS FILES)
  string(REGEX MATCH "([^=]*)=(.*)" each "${each}")
  set(name "${CMAKE_MATCH_1}")
  file(READ "${CMAKE_MATCH_2}" bytes HEX)
  string(REGEX REPLACE ".." "\\\\x\\0" bytes "${bytes}")
  string(APPEND rows "      {\"${name}\", \"${bytes}\"sv},\n")
endforeach()
file(WRITE "${OUTPUT}" "#include \"rti/embedded.hpp\"

const std::map<std::string, std::string_view>& tactus::rti::embedded_files() {
  using namespace std::string_view_literals;
  static const std::map<std::string, std::string_view> files{\n${rows}  };
  return files;
}
")
