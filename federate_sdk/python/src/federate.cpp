// Binds Federate and its ports.
#include "tactus/federate.hpp"

#include <pybind11/stl.h>

#include "seat.hpp"

namespace tactus::python {
namespace {

using namespace py::literals;

class FederateSeat final : public Seat {
 public:
  FederateSeat(std::string rti, std::string name, std::optional<double> timeout) {
    const JoinOptions options = options_for(std::move(rti), std::move(name), timeout);
    waiting([&] { federate_ = std::make_unique<Federate>(Federate::join(options)); });
    take(*federate_);
  }

  Federate& get() const { return static_cast<Federate&>(member()); }

  template <class Advance>
  bool advance(Advance go) {
    Federate& federate = get();
    bool running = false;
    waiting([&] { running = go(federate); });
    over_ = !running;
    return running;
  }

  // After either, a program that cannot roll back has had its last call.
  void resign() {
    waiting([&federate = get()] { federate.resign(); });
    over_ = over_ || !save_;
  }
  void fail(const std::string& message) {
    waiting([&federate = get(), &message] { federate.fail(message); });
    over_ = over_ || !save_;
  }

  void enable_rollback(py::function save, py::function restore) {
    get().enable_rollback(
        [this] {
          return calling_between([&] { return save_ ? save_().cast<std::string>() : ""; });
        },
        [this](const std::string& state) {
          calling_between([&] { return restore_ ? restore_(py::bytes(state)) : py::none(); });
        });
    save_ = std::move(save);
    restore_ = std::move(restore);
  }

  void enable_checkpoints(py::function archive, py::function unarchive) {
    get().enable_checkpoints(
        [this] {
          return calling([&] {
            return archive_ ? archive_().cast<std::optional<std::string>>() : std::nullopt;
          });
        },
        [this](const std::string& state) {
          calling([&] { return unarchive_ ? void(unarchive_(py::bytes(state))) : void(); });
        });
    archive_ = std::move(archive);
    unarchive_ = std::move(unarchive);
  }

 private:
  bool vacate(const std::optional<std::string>& failure) override {
    // The loop is gone, so its state means nothing any more.
    save_ = restore_ = archive_ = unarchive_ = py::function();
    bool excused = false;
    waiting([&] {
      const std::unique_ptr<Federate> federate = std::move(federate_);
      if (!failure || over_) return;
      try {
        do {
          federate->fail(*failure);
        } while (federate->advance_to_next_event());
        excused = true;
      } catch (const Error&) {  // NOLINT(bugprone-empty-catch): the run has failed, as it should.
      }
    });
    return excused;
  }

  std::unique_ptr<Federate> federate_;
  py::function save_;
  py::function restore_;
  py::function archive_;
  py::function unarchive_;
  bool over_ = false;
};

template <class Handle>
struct Port {
  std::shared_ptr<Seat> seat;
  Handle handle;

  const Handle& get() const {
    seat->check();
    return handle;
  }
};
using InputPort = Port<Input<Value>>;
using OutputPort = Port<Output<Value>>;
using AttributePort = Port<Attribute<Value>>;

void bind_ports(py::module_& module) {
  py::class_<InputPort>(module, "Input")
      .def(
          "value",
          [](const InputPort& port, const py::object& fallback) {
            return port.get().has_value() ? to_object(port.get().value()) : fallback;
          },
          "fallback"_a = py::none())
      .def("has_value", [](const InputPort& port) { return port.get().has_value(); })
      .def("updated", [](const InputPort& port) { return port.get().updated(); });

  // Converting may run Python code, during which anything can happen to the seat. So it comes
  // first.
  py::class_<OutputPort>(module, "Output")
      .def(
          "publish",
          [](const OutputPort& port, py::handle object, py::handle after, std::int32_t priority) {
            const Value value = to_value(object);
            const auto delay = to_optional_time(after, port.seat->member());
            port.get().publish(value, delay, priority);
          },
          "value"_a = py::none(), "delay"_a = py::none(), "priority"_a = 0)
      .def(
          "publish_to",
          [](const OutputPort& port, std::string_view receiver, py::handle object, py::handle after,
             std::int32_t priority) {
            const Value value = to_value(object);
            const auto delay = to_optional_time(after, port.seat->member());
            port.get().publish_to(receiver, value, delay, priority);
          },
          "receiver"_a, "value"_a = py::none(), "delay"_a = py::none(), "priority"_a = 0);

  py::class_<AttributePort>(module, "Attribute")
      .def(
          "set",
          [](const AttributePort& port, py::handle object) {
            const Value value = to_value(object);
            port.get().set(value);
          },
          "value"_a);
}

py::list events_of(const FederateSeat& seat) {
  py::list events;
  for (const Event& event : seat.get().events()) {
    events.append(package().event(event.input, to_object(event.sender), event.time,
                                  to_object(event.tag), event.priority, to_object(event.value)));
  }
  return events;
}

}  // namespace

void bind_federate(py::module_& module) {
  using Self = FederateSeat;
  using Name = std::string_view;
  bind_ports(module);
  py::class_<Self, Seat, std::shared_ptr<Self>>(module, "Federate")
      .def(py::init<std::string, std::string, std::optional<double>>())
      .def(
          "input",
          [](Self& self, Name name, Name unit) {
            return InputPort{self.shared_from_this(), self.get().input<Value>(name, unit)};
          },
          "name"_a, "unit"_a = "")
      .def(
          "output",
          [](Self& self, Name name, Name unit) {
            return OutputPort{self.shared_from_this(), self.get().output<Value>(name, unit)};
          },
          "name"_a, "unit"_a = "")
      .def(
          "attribute",
          [](Self& self, Name name, Name unit) {
            return AttributePort{self.shared_from_this(), self.get().attribute<Value>(name, unit)};
          },
          "name"_a, "unit"_a = "")
      .def("_enable_rollback", &Self::enable_rollback)
      .def("_enable_checkpoints", &Self::enable_checkpoints)
      .def("_disable_checkpoints", [](Self& self) { self.get().enable_checkpoints({}, {}); })
      .def(
          "on_commit",
          [](Self& self, py::function action, std::size_t bytes) {
            self.get().on_commit(self.action_of(std::move(action)), bytes);
          },
          "action"_a, "bytes"_a = 0)
      .def(
          "advance_to",
          [](Self& self, py::handle object) {
            const Time time = to_time(object, self.member());
            return self.advance([&](Federate& federate) { return federate.advance_to(time); });
          },
          "time"_a)
      .def(
          "advance_by",
          [](Self& self, py::handle object) {
            const Time delay = to_time(object, self.member());
            return self.advance([&](Federate& federate) { return federate.advance_by(delay); });
          },
          "delay"_a)
      .def(
          "advance_to_next_event",
          [](Self& self, py::handle object) {
            const auto limit = to_optional_time(object, self.member());
            return self.advance([&](Federate& it) { return it.advance_to_next_event(limit); });
          },
          "limit"_a = py::none())
      .def("now", [](Self& self) { return self.get().now(); })
      .def("tag", [](Self& self) { return to_object(self.get().tag()); })
      .def("iteration", [](Self& self) { return self.get().iteration(); })
      .def("events", &events_of)
      .def("random",
           [](Self& self) {
             return Stream{self.shared_from_this(),
                           [&self]() -> Random& { return self.get().random(); }};
           })
      .def(
          "set_lookahead",
          [](Self& self, py::handle object) {
            const Time lookahead = to_time(object, self.member());
            self.get().set_lookahead(lookahead);
          },
          "lookahead"_a)
      .def(
          "promise",
          [](Self& self, py::handle object, Promise kind) {
            const Time time = to_time(object, self.member());
            self.get().promise(time, kind);
          },
          "time"_a, "kind"_a = Promise::unconditional)
      .def(
          "appoint",
          [](Self& self, Name receiver, py::handle object) {
            const Time time = to_time(object, self.member());
            self.get().appoint(receiver, time);
          },
          "receiver"_a, "time"_a)
      .def("resign", &Self::resign)
      .def("fail", &Self::fail, "message"_a);
}

}  // namespace tactus::python
