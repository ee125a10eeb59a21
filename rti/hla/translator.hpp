// Gives the classes of a run's FOM the names that its file uses, and turns HLA messages into what
// the file wants of them: changes of attributes, and events for inputs and for the record.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "protocols/hla/fom/datum.hpp"
#include "protocols/hla/rti/world.hpp"
#include "protocols/messages/joining.hpp"

namespace tactus::rti {

// What one message comes to.
struct Translation {
  struct Event {
    protocols::Id sender;
    protocols::Payload value;
    const std::vector<protocols::Target>* targets;
    std::optional<std::uint32_t> slot;  // If it is recorded.
  };

  std::vector<protocols::Change> changes;  // With no time yet.
  std::vector<Event> events;
  std::string error;
  protocols::Id blamed;

  bool empty() const { return changes.empty() && events.empty() && error.empty(); }
};

// Each object class is a type of entity, whose instances are those of its subclasses too. Its
// attributes are topics as well, as are interactions and their parameters.
class Translator {
 public:
  explicit Translator(const protocols::hla::Fom& fom);

  const protocols::Declaration& declaration() const { return declaration_; }
  void start(const protocols::Start& start);
  bool wants_updates() const { return !attributes_.empty(); }

  // `fom` is the execution's, which may have more classes. `object` is null for an interaction.
  Translation translate(const protocols::hla::Fom& fom, const std::string& sender,
                        const protocols::hla::Act& message,
                        const protocols::hla::Object* object) const;

 private:
  using Handle = protocols::hla::Handle;

  struct Name {
    bool interaction = false;
    Handle type = 0;
    Handle field = 0;  // 0 for a whole interaction, and for an object's id.
    std::string entity_type;
  };
  struct Use {
    Handle type = 0;
    Handle field = 0;
    std::uint32_t kind = 0;
    std::optional<std::uint32_t> attribute_slot;
    std::optional<std::uint32_t> topic_slot;
    std::vector<protocols::Target> targets;
  };

  Use& use_of(const std::string& name, const protocols::Start& start);
  static void add(Translation& to, const Use& use, const protocols::hla::Datum& datum);

  protocols::Declaration declaration_;
  std::map<std::string, Name> names_;
  std::map<std::string, Use> attributes_;
  std::map<std::string, Use> interactions_;
};

}  // namespace tactus::rti
