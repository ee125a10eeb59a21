// `tactus fom`: merges modules as an execution would, and tells what the files themselves declare.
#include <fmt/format.h>

#include <array>
#include <map>
#include <set>

#include "protocols/hla/fom/declared.hpp"
#include "protocols/hla/violation.hpp"
#include "rti/command/verbs.hpp"
#include "rti/observation/json.hpp"
#include "rti/output/printable.hpp"
#include "rti/output/printing.hpp"

namespace tactus::rti {
namespace {

namespace hla = protocols::hla;

// In the order of Edition.
constexpr std::array<const char*, 4> kEditions{"HLA 1.3", "IEEE 1516-2000", "IEEE 1516-2010",
                                               "IEEE 1516-2025"};

// By the path of each class, the datatypes of its own fields by their names.
using Classes = std::map<std::string, std::map<std::string, std::string>>;

struct Contents {
  std::vector<std::pair<std::string, const char*>> modules;  // With their editions.
  Classes objects;
  Classes interactions;
  std::set<std::string> dimensions;
  std::set<std::string> datatypes;
  std::vector<std::string> warnings;
};

void add(Classes& classes, const std::vector<hla::DeclaredClass>& more) {
  for (const hla::DeclaredClass& type : more) {
    auto& fields = classes[type.path()];
    for (const hla::DeclaredField& field : type.fields)
      if (fields[field.name].empty()) fields[field.name] = field.datatype;
  }
}

Contents read_contents(const std::vector<std::string>& paths) {
  std::vector<hla::Module> modules{hla::standard_mim()};
  for (const std::string& path : paths) modules.push_back(hla::read_module(path));
  Contents contents;
  contents.warnings = hla::Fom().merged(modules).warnings;
  for (auto module = modules.begin() + 1; module != modules.end(); ++module) {
    const hla::Declared declared = hla::declarations_of(*module);
    contents.modules.emplace_back(module->name, kEditions.at(static_cast<int>(declared.edition)));
    add(contents.objects, declared.objects);
    add(contents.interactions, declared.interactions);
    for (const auto& dimension : declared.dimensions) contents.dimensions.insert(dimension.name);
    for (const auto& datatype : declared.datatypes) contents.datatypes.insert(datatype.name);
  }
  return contents;
}

std::size_t fields_of(const Classes& classes) {
  std::size_t count = 0;
  for (const auto& [path, fields] : classes) count += fields.size();
  return count;
}

Json json_of(const Classes& classes) {
  Json json = Json::object();
  for (const auto& [path, fields] : classes) {
    Json& type = json[path] = Json::object();
    for (const auto& [name, datatype] : fields)
      type[name] = datatype.empty() ? Json() : Json(datatype);
  }
  return json;
}

Json json_of(const Contents& contents) {
  Json modules = Json::array();
  for (const auto& [file, edition] : contents.modules)
    modules.push_back({{"file", file}, {"format", edition}});
  return {{"status", "ok"},
          {"object_classes", contents.objects.size()},
          {"attributes", fields_of(contents.objects)},
          {"interaction_classes", contents.interactions.size()},
          {"parameters", fields_of(contents.interactions)},
          {"dimensions", contents.dimensions.size()},
          {"datatypes", contents.datatypes.size()},
          {"warnings", contents.warnings},
          {"modules", modules},
          {"objects", json_of(contents.objects)},
          {"interactions", json_of(contents.interactions)}};
}

std::string text_of(const Classes& classes) {
  std::string out;
  for (const auto& [path, fields] : classes) {
    std::string names;
    for (const auto& [name, datatype] : fields) names += (names.empty() ? ": " : ", ") + name;
    out += printable(path + names + "\n");
  }
  return out.empty() ? out : out + "\n";
}

std::string text_of(const Contents& contents) {
  std::string out;
  for (const auto& [file, edition] : contents.modules)
    out += fmt::format("{} ({})\n", printable(file), edition);
  return out + "\n" + text_of(contents.objects) + text_of(contents.interactions) +
         fmt::format(
             "object classes       {}\nattributes           {}\ninteraction classes  {}\n"
             "parameters           {}\ndimensions           {}\ndatatypes            {}\n",
             contents.objects.size(), fields_of(contents.objects), contents.interactions.size(),
             fields_of(contents.interactions), contents.dimensions.size(),
             contents.datatypes.size());
}

}  // namespace

int describe_fom(const Options& options) {
  try {
    const Contents contents = read_contents(options.paths);
    print_warnings(contents.warnings);
    print_out(options.json ? dump(json_of(contents)) + "\n" : text_of(contents));
    return 0;
  } catch (const hla::Violation& violation) {
    throw Mistake(violation.what());
  }
}

}  // namespace tactus::rti
