// The fields of what is in protocols/messages/acts.hpp.
#include "protocols/wire/fields.hpp"

namespace tactus::schema {

// What is empty takes no room, since most acts use few fields.
void put(Act::Builder to, const plain::hla::Act& from) {
  to.setVerb(static_cast<std::uint16_t>(from.verb));
  to.setFlags(from.flags);
  to.setSubject(from.subject);
  to.setOther(from.other);
  to.setFederate(from.federate);
  to.setNumber(from.number);
  to.setTime(count(from.time));
  if (!from.text.empty()) to.setText(blob(from.text));
  if (!from.tag.empty()) to.setTag(blob(from.tag));
  if (!from.handles.empty()) to.setHandles(kj::arrayPtr(from.handles.data(), from.handles.size()));
  if (!from.values.empty()) to.setValues(blob(from.values.packed));
}

plain::hla::Act get(Act::Reader from) {
  plain::hla::Act act{static_cast<plain::hla::Verb>(from.getVerb()),
                      from.getFlags(),
                      from.getSubject(),
                      from.getOther(),
                      from.getFederate(),
                      from.getNumber(),
                      plain::Ticks{from.getTime()}};
  if (from.hasText()) act.text = get(from.getText());
  if (from.hasTag()) act.tag = get(from.getTag());
  if (from.hasHandles()) {
    for (const std::uint64_t handle : from.getHandles()) act.handles.push_back(handle);
  }
  if (from.hasValues()) act.values.packed = get(from.getValues());
  if (!act.values.is_whole()) throw wire::Malformed("the values of an act are cut short");
  return act;
}

}  // namespace tactus::schema
