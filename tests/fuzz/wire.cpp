// The wire. The input is a message.
#include "tests/fuzz/messages.hpp"
#include "tests/fuzz/target.hpp"

namespace tactus::fuzz {

using namespace protocols;

void try_input(std::string_view input) {
  wire::Codec codec;
  std::string bytes;
  try {
    bytes = encoded(codec.decode(input).message);
  } catch (const wire::Malformed&) {
    return;
  }
  expect(encoded(codec.decode(bytes).message) == bytes, "what has been read can be passed on");
}

// A message of each type, with something in its lists.
std::vector<std::string> seeds() {
  const auto fill = [](auto&... lists) { (lists.emplace_back(), ...); };
  Batch batch;
  fill(batch.items, batch.calls);
  Hello hello;
  fill(hello.names);
  Welcome welcome;
  fill(welcome.parameters, welcome.inputs, welcome.options, welcome.wanted);
  Declaration declaration;
  fill(declaration.inputs, declaration.topics, declaration.attributes, declaration.entity_types);
  Start start;
  fill(start.kinds, start.inputs, start.routes, start.watches, start.conversions, start.terms,
       start.direct_successors, start.direct_predecessors, start.channels);
  fill(start.routes[0].targets);
  Request request;
  request.batches = {batch};
  Committed& committed = request.committed;
  fill(request.receipts, request.preview, request.outlook.appointments, committed.changes,
       committed.instants, committed.deliveries, committed.publications, committed.kept);
  committed.fault.emplace();
  committed.stretch.emplace();
  request.forecast.emplace();
  Grant grant;
  grant.permit.emplace();
  grant.batches = {batch};
  Farewell farewell;
  fill(farewell.subtotals, farewell.kept);
  hla::Acts acts;
  fill(acts.all);

  std::vector<std::string> all;
  for (const Message& message : std::vector<Message>{hello,       Refusal{"no"},
                                                     welcome,     Complaint{"no"},
                                                     declaration, start,
                                                     request,     grant,
                                                     End{},       farewell,
                                                     Release{},   Probe{},
                                                     Exited{},    Parcel{.batch = batch},
                                                     Question{},  Answer{},
                                                     acts,        Checkpoint{},
                                                     Recap{},     Restart{},
                                                     Detour{},    Order{},
                                                     Reply{},     Taps{},
                                                     LaneOffer{}})
    all.push_back(encoded(message));
  return all;
}

}  // namespace tactus::fuzz
