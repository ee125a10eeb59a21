#include "federate_sdk/checkpoint/stored_state.hpp"

#include <stdexcept>

#include "schemas/capnp.hpp"
// The schema needs that first.
#include "federate_sdk/checkpoint/state.capnp.h"

namespace tactus::detail {
namespace {

constexpr std::uint16_t kVersion = 1;
constexpr std::size_t kLargestModel = (std::size_t{1} << 29) - 1;  // That of any Data.
constexpr unsigned kUsualWords = 32;

capnp::Data::Reader data_of(std::string_view bytes) {
  return {reinterpret_cast<const kj::byte*>(bytes.data()), bytes.size()};
}

template <class Blob>
std::string string_of(Blob blob) {
  return {blob.begin(), blob.end()};
}

template <class List, class Element>
void fill(List to, const std::vector<Element>& from) {
  for (unsigned at = 0; at < from.size(); ++at) to.set(at, from[at]);
}

std::vector<double> numbers_of(capnp::List<double>::Reader list) {
  std::vector<double> numbers;
  for (const double number : list) numbers.push_back(number);
  return numbers;
}

Type type_of(std::uint8_t number) {
  if (number > static_cast<std::uint8_t>(Type::complex)) throw std::runtime_error("it is damaged");
  return Type{number};
}

void write_input(stored::Input::Builder to, const StoredInput& from) {
  to.setName(from.name);
  to.setType(static_cast<std::uint8_t>(from.latest.type()));
  to.setLatest(data_of(from.latest.data()));
  auto shares = to.initShares(from.by_sender.size());
  unsigned at = 0;
  for (const auto& [sender, numbers] : from.by_sender) {
    auto share = shares[at++];
    share.setKind(sender.kind);
    share.setNumber(sender.number);
    share.setType(static_cast<std::uint8_t>(numbers.type));
    fill(share.initParts(numbers.parts.size()), numbers.parts);
  }
}

StoredInput read_input(stored::Input::Reader from) {
  StoredInput to{
      string_of(from.getName()), {type_of(from.getType()), string_of(from.getLatest())}, {}};
  for (const auto share : from.getShares()) {
    to.by_sender[{share.getKind(), share.getNumber()}] = {type_of(share.getType()),
                                                          numbers_of(share.getParts())};
  }
  return to;
}

}  // namespace

std::string StoredState::bytes() const {
  if (model.size() > kLargestModel) {
    throw std::runtime_error("its state has " + std::to_string(model.size()) +
                             " bytes, and the limit is " + std::to_string(kLargestModel));
  }
  capnp::MallocMessageBuilder message(kUsualWords + model.size() / sizeof(capnp::word));
  auto to = message.initRoot<stored::State>();
  to.setVersion(kVersion);
  to.setBorn(born);
  to.setModel(data_of(model));
  auto stream = to.initRandom();
  stream.setKey(random.key_);
  stream.setDrawn(random.drawn_);
  stream.setSpare(random.spare_);
  fill(to.initTopics(topics.size()), topics);
  fill(to.initAttributes(attributes.size()), attributes);
  to.setPendingTime(count(pending.time));
  to.setPendingMicrostep(pending.microstep);
  auto list = to.initInputs(inputs.size());
  for (unsigned at = 0; at < inputs.size(); ++at) write_input(list[at], inputs[at]);
  to.setLayout(layout);
  fill(to.initMembers(members.size()), members);
  const auto words = capnp::messageToFlatArray(message);
  return string_of(words.asChars());
}

StoredState StoredState::from(std::string_view bytes) try {
  auto words = kj::heapArray<capnp::word>(bytes.size() / sizeof(capnp::word));
  bytes.copy(words.asChars().begin(), words.asChars().size());
  capnp::ReaderOptions options;
  options.traversalLimitInWords = 4 * words.size();
  capnp::FlatArrayMessageReader message(words, options);
  const auto from = message.getRoot<stored::State>();
  if (from.getVersion() == 0) throw std::runtime_error("it is damaged");
  if (from.getVersion() > kVersion) {
    throw std::runtime_error("it was written by a later release of Tactus");
  }
  StoredState to;
  to.born = from.getBorn();
  to.model = string_of(from.getModel());
  to.random.key_ = from.getRandom().getKey();
  to.random.drawn_ = from.getRandom().getDrawn();
  to.random.spare_ = from.getRandom().getSpare();
  for (const auto name : from.getTopics()) to.topics.push_back(string_of(name));
  for (const auto name : from.getAttributes()) to.attributes.push_back(string_of(name));
  to.pending = {protocols::Ticks{from.getPendingTime()}, from.getPendingMicrostep()};
  for (const auto input : from.getInputs()) to.inputs.push_back(read_input(input));
  to.layout = string_of(from.getLayout());
  to.members = numbers_of(from.getMembers());
  return to;
} catch (const kj::Exception&) {
  throw std::runtime_error("it is damaged");
}

}  // namespace tactus::detail
