// Any message of the wire.
#pragma once

#include <variant>

#include "protocols/messages/acts.hpp"
#include "protocols/messages/ending.hpp"
#include "protocols/messages/joining.hpp"
#include "protocols/messages/observing.hpp"
#include "protocols/messages/recovery.hpp"
#include "protocols/messages/running.hpp"

namespace tactus::protocols {

using Message =
    std::variant<Hello, Refusal, Welcome, Complaint, Declaration, Start, Request, Grant, End,
                 Farewell, Release, Probe, Exited, Parcel, Question, Answer, hla::Acts, Checkpoint,
                 Recap, Restart, Detour, Order, Reply, Taps, LaneOffer>;

}  // namespace tactus::protocols
