#include "rti/federation/object_model.hpp"

#include "protocols/hla/fom/fom.hpp"
#include "protocols/hla/violation.hpp"

namespace tactus::rti {

void read_object_model(const Section& section, Federation& federation) {
  namespace hla = protocols::hla;
  const Setting* setting = section.find("fom");
  if (const auto unit = section.seconds("fom_time_unit")) {
    const Setting& given = *section.find("fom_time_unit");
    if (unit->digits == 0 || unit->digits > 1'000'000'000'000)
      section.want(given, "a time above 0, of at most twelve digits");
    if (setting == nullptr) section.reject(given, R"(it needs "fom" beside it)");
    federation.fom_time_unit = *unit;
  }
  if (setting == nullptr) return;

  federation.fom_origin = setting->place.origin;
  hla::Fom fom = hla::Fom().merged({hla::standard_mim()});
  std::vector<hla::Module> modules;
  const bool none = setting->type == Setting::Type::array && setting->items.empty();
  for (const Setting* name :
       none ? std::vector<const Setting*>() : section.texts("fom", "RPR.xml")) {
    try {
      modules.push_back(hla::read_module(federation.folder / name->text));
      modules.back().name = name->text;
    } catch (const hla::Violation& violation) {
      section.report(name->place, violation.what());
    }
  }
  try {
    fom = fom.merged(modules);
  } catch (const hla::Violation& violation) {
    section.report(setting->place, violation.what());
  }
  federation.fom = std::make_shared<hla::Fom>(std::move(fom));
}

}  // namespace tactus::rti
