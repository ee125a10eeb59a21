#include "protocols/wire/codec.hpp"

#include <cstring>

#include "protocols/wire/fields.hpp"

namespace tactus::wire {
namespace {

using schema::Envelope;
using schema::text;

constexpr std::size_t kWord = sizeof(capnp::word);
constexpr std::size_t kLargestKeptWords = std::size_t{1} << 17;
constexpr const char* kOverLimit =
    "a message is too large to send: it may hold 2 GiB, and of that 512 MiB of payloads for one "
    "process or of one saved state. Spread the data over more instants";

struct Packer {
  Envelope::Builder to;

  void operator()(const protocols::Hello& from) { put(to.initHello(), from); }
  void operator()(const protocols::Refusal& from) { to.initRefusal().setReason(text(from.reason)); }
  void operator()(const protocols::Welcome& from) { put(to.initWelcome(), from); }
  void operator()(const protocols::Complaint& from) {
    to.initComplaint().setMessage(text(from.message));
  }
  void operator()(const protocols::Declaration& from) { put(to.initDeclaration(), from); }
  void operator()(const protocols::Start& from) { put(to.initStart(), from); }
  void operator()(const protocols::Request& from) { put(to.initRequest(), from); }
  void operator()(const protocols::Grant& from) { put(to.initGrant(), from); }
  void operator()(const protocols::End& from) {
    auto end = to.initEnd();
    end.setStatus(static_cast<schema::Status>(from.status));
    end.setTime(count(from.time));
    end.setError(text(from.error));
    end.setMicrostep(from.microstep);
  }
  void operator()(const protocols::Farewell& from) { put(to.initFarewell(), from); }
  void operator()(const protocols::Parcel& from) { put(to.initParcel(), from); }
  void operator()(const protocols::Question& from) { put(to.initQuestion(), from); }
  void operator()(const protocols::Answer& from) { put(to.initAnswer(), from); }
  void operator()(const protocols::hla::Acts& from) {
    schema::put_all(to.initActs(from.all.size()), from.all);
  }
  void operator()(const protocols::Release& from) {
    auto release = to.initRelease();
    release.setReached(count(from.reached));
    release.setMicrostep(from.microstep);
  }
  void operator()(const protocols::Checkpoint& from) { put(to.initCheckpoint(), from); }
  void operator()(const protocols::Recap& from) { put(to.initRecap(), from); }
  void operator()(const protocols::Restart& from) { to.setRestart(text(from.name)); }
  void operator()(const protocols::Detour& from) {
    auto detour = to.initDetour();
    detour.setPeer(from.peer);
    detour.setBack(from.back);
    detour.setFrame(schema::blob(from.frame));
  }
  void operator()(const protocols::Order& from) {
    auto order = to.initOrder();
    order.setVerb(static_cast<schema::OrderVerb>(from.verb));
    order.setArgument(text(from.argument));
  }
  void operator()(const protocols::Reply& from) {
    auto reply = to.initReply();
    reply.setJson(text(from.json));
    reply.setError(text(from.error));
  }
  void operator()(const protocols::Taps& from) {
    schema::put_all(to.initTaps(from.topics.size()), from.topics);
  }
  void operator()(const protocols::LaneOffer& from) { to.setLaneOffer(from.door); }
  void operator()(const protocols::Probe&) { to.setProbe(); }
  void operator()(const protocols::Exited& from) {
    auto exited = to.initExited();
    exited.setName(text(from.name));
    exited.setCause(text(from.cause));
    exited.setClean(from.clean);
  }
};

// Never none, but in the form that a frame has, which spares a move.
std::optional<protocols::Message> unpack(Envelope::Reader from) {
  using schema::get;
  switch (from.which()) {
    case Envelope::HELLO:
      return get(from.getHello());
    case Envelope::REFUSAL:
      return protocols::Refusal{get(from.getRefusal().getReason())};
    case Envelope::WELCOME:
      return get(from.getWelcome());
    case Envelope::COMPLAINT:
      return protocols::Complaint{get(from.getComplaint().getMessage())};
    case Envelope::DECLARATION:
      return get(from.getDeclaration());
    case Envelope::START:
      return get(from.getStart());
    case Envelope::REQUEST:
      return get(from.getRequest());
    case Envelope::GRANT:
      return get(from.getGrant());
    case Envelope::END: {
      const auto end = from.getEnd();
      return protocols::End{
          schema::get_enum<protocols::Status>(end.getStatus(), schema::Status::FAILED),
          protocols::Ticks{end.getTime()}, get(end.getError()), end.getMicrostep()};
    }
    case Envelope::FAREWELL:
      return get(from.getFarewell());
    case Envelope::RELEASE:
      return protocols::Release{protocols::Ticks{from.getRelease().getReached()},
                                from.getRelease().getMicrostep()};
    case Envelope::PROBE:
      return protocols::Probe{};
    case Envelope::EXITED: {
      const auto exited = from.getExited();
      return protocols::Exited{get(exited.getName()), get(exited.getCause()), exited.getClean()};
    }
    case Envelope::PARCEL:
      return get(from.getParcel());
    case Envelope::QUESTION:
      return get(from.getQuestion());
    case Envelope::ANSWER:
      return get(from.getAnswer());
    case Envelope::ACTS:
      return protocols::hla::Acts{schema::get_all(from.getActs())};
    case Envelope::CHECKPOINT:
      return get(from.getCheckpoint());
    case Envelope::RECAP:
      return get(from.getRecap());
    case Envelope::RESTART:
      return protocols::Restart{get(from.getRestart())};
    case Envelope::DETOUR: {
      const auto detour = from.getDetour();
      return protocols::Detour{detour.getPeer(), detour.getBack(), get(detour.getFrame())};
    }
    case Envelope::ORDER:
      return protocols::Order{schema::get_enum<protocols::Order::Verb>(from.getOrder().getVerb(),
                                                                       schema::OrderVerb::WATCH),
                              get(from.getOrder().getArgument())};
    case Envelope::REPLY:
      return protocols::Reply{get(from.getReply().getJson()), get(from.getReply().getError())};
    case Envelope::TAPS:
      return protocols::Taps{schema::get_all(from.getTaps())};
    case Envelope::LANE_OFFER:
      return protocols::LaneOffer{from.getLaneOffer()};
    case Envelope::BEAT:
    case Envelope::PIECE:
    case Envelope::INVALID:
      break;
  }
  throw Malformed("it is of no known type");
}

}  // namespace

template <class Pack>
void Codec::write(const Header& header, Allocate allocate, Pack pack) {
  if (arena_.empty()) arena_.resize(1024);
  std::size_t words = 0;
  try {
    // The builder needs its first segment zeroed, and leaves it so.
    capnp::MallocMessageBuilder builder(
        kj::arrayPtr(reinterpret_cast<capnp::word*>(arena_.data()), arena_.size()));
    auto envelope = builder.initRoot<Envelope>();
    envelope.setSequence(header.sequence);
    envelope.setAcknowledged(header.acknowledged);
    envelope.setSession(header.session);
    pack(envelope);

    const auto segments = builder.getSegmentsForOutput();
    words = capnp::computeSerializedSizeInWords(segments);
    if (words * kWord > kLargestMessage) throw TooLarge(kOverLimit);
    kj::ArrayOutputStream stream(
        kj::arrayPtr(static_cast<kj::byte*>(allocate(words * kWord)), words * kWord));
    capnp::writeMessage(stream, segments);
  } catch (const kj::Exception&) {
    throw TooLarge(kOverLimit);
  }
  if (words > arena_.size()) arena_.resize(std::min(2 * words, kLargestKeptWords));
}

void Codec::encode(const Header& header, const protocols::Message& message, Allocate allocate) {
  write(header, allocate, [&](Envelope::Builder to) { std::visit(Packer{to}, message); });
}

void Codec::encode(const Header& header, const Pulse& pulse, Allocate allocate) {
  write(header, allocate, [&](Envelope::Builder envelope) {
    auto to = envelope.initBeat();
    to.setSent(pulse.beat.sent);
    to.setRound(pulse.beat.round);
    to.setLacks(pulse.beat.lacks);
    to.setTimeout(pulse.timeout);
    to.setLast(pulse.last);
    to.setDeaf(pulse.deaf);
  });
}

void Codec::encode(const Header& header, const Piece& piece, Allocate allocate) {
  write(header, allocate, [&](Envelope::Builder envelope) {
    auto to = envelope.initPiece();
    to.setBytes({reinterpret_cast<const kj::byte*>(piece.bytes.data()), piece.bytes.size()});
    to.setWhole(piece.whole);
  });
}

Numbered Codec::decode(std::string_view bytes) {
  Frame frame = read(bytes);
  if (!frame.message) throw Malformed("it is of no known type");
  return {frame.header.sequence, std::move(*frame.message)};
}

Frame Codec::read(std::string_view bytes) {
  if (bytes.empty() || bytes.size() % kWord != 0) throw Malformed("it is not whole words");
  const std::size_t words = bytes.size() / kWord;
  const void* start = bytes.data();
  std::vector<std::uint64_t> large;
  if (reinterpret_cast<std::uintptr_t>(start) % kWord != 0) {
    auto& copy = words > kLargestKeptWords ? large : aligned_;
    if (copy.size() < words) copy.resize(words);
    start = std::memcpy(copy.data(), start, bytes.size());
  }
  try {
    // Each field is read once, so a message that takes more reading than this is a hoax.
    const capnp::ReaderOptions limits{.traversalLimitInWords = 2 * words + 64};
    capnp::FlatArrayMessageReader reader(
        kj::arrayPtr(static_cast<const capnp::word*>(start), words), limits);
    const auto envelope = reader.getRoot<Envelope>();
    const Header header{envelope.getSequence(), envelope.getAcknowledged(), envelope.getSession()};
    if (envelope.isBeat()) {
      const auto from = envelope.getBeat();
      if (!(from.getTimeout() >= 0)) throw Malformed("its time-out is not a time");
      const Beat beat{from.getSent(), header.acknowledged, from.getRound(), from.getLacks()};
      return {.header = header,
              .pulse = Pulse{beat, from.getTimeout(), from.getLast(), from.getDeaf()}};
    }
    if (!envelope.isPiece()) return {header, unpack(envelope)};
    const auto piece = envelope.getPiece().getBytes().asChars();
    const auto offset = piece.size() == 0 ? 0 : piece.begin() - static_cast<const char*>(start);
    return {.header = header,
            .piece = Piece{bytes.substr(offset, piece.size()), envelope.getPiece().getWhole()}};
  } catch (const kj::Exception& error) {
    throw Malformed(error.getDescription().cStr());
  }
}

}  // namespace tactus::wire
