// Copies between the plain structs and Cap'n Proto, for the types that several messages share. Each
// type has a `put` and a `get`; a `get` throws on anything that is malformed.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "protocols/messages/message.hpp"
#include "protocols/wire/capnp.hpp"
#include "protocols/wire/codec.hpp"

// In the schema's namespace, so that the templates below find every overload by its argument.
namespace tactus::schema {

namespace plain = tactus::protocols;

inline capnp::Text::Reader text(const std::string& value) { return {value.c_str(), value.size()}; }
inline capnp::Data::Reader blob(std::string_view bytes) {
  return {reinterpret_cast<const kj::byte*>(bytes.data()), bytes.size()};
}
inline plain::Rank get(plain::Rank rank) { return rank; }
inline std::string get(capnp::Text::Reader from) { return {from.cStr(), from.size()}; }
inline std::string get(capnp::Data::Reader from) {
  return {reinterpret_cast<const char*>(from.begin()), from.size()};
}

// The plain enums list the same values in the same order as the schema's.
template <class Plain, class Schema>
Plain get_enum(Schema value, Schema last) {
  if (value > last) throw wire::Malformed("an enum has an unknown value");
  return static_cast<Plain>(value);
}

// For a Tag, or a group with its fields.
void put_tag(auto to, plain::Tag from) {
  to.setTime(count(from.time));
  to.setMicrostep(from.microstep);
}
plain::Tag get_tag(auto from) { return {plain::Ticks{from.getTime()}, from.getMicrostep()}; }
inline void put(Tag::Builder to, plain::Tag from) { put_tag(to, from); }
inline plain::Tag get(Tag::Reader from) { return get_tag(from); }

inline void put(Id::Builder to, plain::Id from) {
  to.setKind(from.kind);
  to.setNumber(from.number);
}
inline plain::Id get(Id::Reader from) { return {from.getKind(), from.getNumber()}; }

inline void put(Payload::Builder to, const plain::Payload& from) {
  to.setType(static_cast<PayloadType>(from.type));
  to.setBytes(blob(from.bytes));
}
inline plain::Payload get(Payload::Reader from) {
  return {get_enum<plain::PayloadType>(from.getType(), PayloadType::COMPLEX), get(from.getBytes())};
}

inline void put_all(capnp::List<capnp::Text>::Builder to, const std::vector<std::string>& from) {
  for (unsigned index = 0; index < from.size(); ++index) to.set(index, text(from[index]));
}

inline void put_all(capnp::List<std::uint32_t>::Builder to, const std::vector<plain::Rank>& from) {
  for (unsigned index = 0; index < from.size(); ++index) to.set(index, from[index]);
}

inline void put_all(capnp::List<std::int64_t>::Builder to, const std::vector<plain::Ticks>& from) {
  for (unsigned index = 0; index < from.size(); ++index) to.set(index, count(from[index]));
}

template <class List, class T>
void put_all(List to, const std::vector<T>& from) {
  for (unsigned index = 0; index < from.size(); ++index) put(to[index], from[index]);
}

template <class List>
auto get_all(List from) {
  std::vector<decltype(get(from[0]))> all;
  all.reserve(from.size());
  for (const auto element : from) all.push_back(get(element));
  return all;
}

void put(Act::Builder to, const plain::hla::Act& from);
void put(Target::Builder to, const plain::Target& from);
void put(Batch::Builder to, const plain::Batch& from);
void put(Subtotal::Builder to, const plain::Subtotal& from);
void put(Watch::Builder to, const plain::Watch& from);
void put(Change::Builder to, const plain::Change& from);
void put(Publication::Builder to, const plain::Publication& from);
void put(Term::Builder to, const plain::Term& from);
void put(Stretch::Builder to, const plain::Stretch& from);
void put(Question::Builder to, const plain::Question& from);
void put(Answer::Builder to, const plain::Answer& from);
void put(Hello::Builder to, const plain::Hello& from);
void put(Welcome::Builder to, const plain::Welcome& from);
void put(Declaration::Builder to, const plain::Declaration& from);
void put(Start::Builder to, const plain::Start& from);
void put(Request::Builder to, const plain::Request& from);
void put(Grant::Builder to, const plain::Grant& from);
void put(Parcel::Builder to, const plain::Parcel& from);
void put(Farewell::Builder to, const plain::Farewell& from);
void put(Checkpoint::Builder to, const plain::Checkpoint& from);
void put(Recap::Builder to, const plain::Recap& from);

plain::hla::Act get(Act::Reader from);
plain::Target get(Target::Reader from);
plain::Batch get(Batch::Reader from);
plain::Subtotal get(Subtotal::Reader from);
plain::Watch get(Watch::Reader from);
plain::Change get(Change::Reader from);
plain::Publication get(Publication::Reader from);
plain::Term get(Term::Reader from);
plain::Stretch get(Stretch::Reader from);
plain::Question get(Question::Reader from);
plain::Answer get(Answer::Reader from);
plain::Hello get(Hello::Reader from);
plain::Welcome get(Welcome::Reader from);
plain::Declaration get(Declaration::Reader from);
plain::Start get(Start::Reader from);
plain::Request get(Request::Reader from);
plain::Grant get(Grant::Reader from);
plain::Parcel get(Parcel::Reader from);
plain::Farewell get(Farewell::Reader from);
plain::Checkpoint get(Checkpoint::Reader from);
plain::Recap get(Recap::Reader from);

}  // namespace tactus::schema
