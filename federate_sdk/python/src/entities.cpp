#include "entities.hpp"

#include <pybind11/stl.h>

namespace tactus::python {
namespace {

py::object& of(void* entity) { return *static_cast<py::object*>(entity); }
const py::object& of(const void* entity) { return *static_cast<const py::object*>(entity); }

// What `memory_limit` counts for a copy, whose true size Python does not tell.
constexpr std::size_t kSizeOfCopy = 512;

}  // namespace

Table::Table(Seat& seat, const py::object& behaviour, py::handle context, Call& current)
    : seat_(seat),
      make_(behaviour.attr("make")),
      start_(behaviour.attr("start")),
      save_(behaviour.attr("save")),
      restore_(behaviour.attr("restore")),
      context_(context),
      current_(current) {
  plan.entity_type = this;
  plan.copyable = behaviour.attr("can_roll_back").cast<bool>();
}

void Table::on(const std::string& input, const py::function& handler) {
  const py::function* kept = &handlers_.try_emplace(input, handler).first->second;
  plan.handlers.push_back(
      {input, kept, [this, kept](void* entity, ValueView value, Context& context) {
         current_ = {&context, this};
         seat_.calling([&] { (*kept)(of(entity), to_object(value), context_); });
       }});
}

void Table::attribute(std::string name, py::function read) {
  auto& gauge = plan.gauges.emplace_back();
  gauge.attribute = std::move(name);
  gauge.read = [this, read = std::move(read)](const void* entity) {
    return seat_.calling([&] { return to_value(read(of(entity))); });
  };
}

void Table::place(py::function rule) {
  plan.place = [this, rule = std::move(rule)](std::uint64_t number, std::uint32_t processes) {
    return seat_.calling_between([&] { return rule(number, processes).cast<std::uint32_t>(); });
  };
}

void Table::group(py::function rule) {
  plan.group = [this, rule = std::move(rule)](std::uint64_t number) {
    return seat_.calling_between([&] { return rule(number).cast<std::uint64_t>(); });
  };
}

void Table::at_end(py::function visit) {
  plan.at_end = [this, visit = std::move(visit)](const void* entity, std::uint64_t number) {
    seat_.calling_between([&] { visit(of(entity), number); });
  };
}

void Table::checkpoint(std::string layout, py::function save, py::function restore) {
  plan.archival = {
      std::move(layout),
      [this, save = std::move(save)](const void* entity) {
        return seat_.calling([&] { return save(of(entity)).cast<std::optional<std::string>>(); });
      },
      [this, restore = std::move(restore)](void* entity, const std::string& saved) {
        seat_.calling([&] { of(entity) = restore(of(entity), py::bytes(saved)); });
      }};
}

detail::TypeKey Table::key_of(std::string_view input) const {
  if (const auto found = handlers_.find(input); found != handlers_.end()) return &found->second;
  std::string known;
  for (const auto& [name, handler] : handlers_) known += (known.empty() ? "" : ", ") + name;
  throw Error(ErrorCode::usage, '"' + plan.name + "\" has no input \"" + std::string(input) +
                                    "\". It has: " + (known.empty() ? "none" : known));
}

// One that the model starts with is made before time starts, where no tag can take the blame.
void* Table::create(std::uint64_t number) {
  const auto make = [&] { return &entities_.emplace_back(make_(number)); };
  return number < plan.count ? seat_.calling_between(make) : seat_.calling(make);
}

void Table::recreate(void* entity, std::uint64_t number) {
  seat_.calling([&] { of(entity) = make_(number); });
}

void Table::start(void* entity, Context& context) {
  current_ = {&context, this};
  seat_.calling([&] { start_(of(entity), context_); });
}

std::uint32_t Table::save(const void* entity) {
  return seat_.calling_between([&] {
    py::object state = save_(of(entity));
    plan.entity_size = PyBytes_Check(state.ptr()) ? py::len(state) : kSizeOfCopy;
    return saved_.put(std::move(state));
  });
}

void Table::restore(void* entity, std::uint32_t saved) {
  seat_.calling_between([&] {
    of(entity) = restore_(saved_[saved]);
    saved_.clear(saved);
  });
}

void Table::discard(std::uint32_t saved) {
  const py::gil_scoped_acquire acquired;
  saved_.clear(saved);
}

}  // namespace tactus::python
