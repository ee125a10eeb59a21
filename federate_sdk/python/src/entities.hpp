// The entities of one type that are Python objects, and how they are saved.
#pragma once

#include <deque>
#include <map>
#include <string>

#include "seat.hpp"
#include "tactus/detail/entity_table.hpp"

namespace tactus::python {

// The SDK calls it without the GIL. Its plan's keys are its own address and those of its inputs.
class Table final : public detail::EntityTable {
 public:
  // `behaviour` has the methods of Behaviour in _model.py. `context` is what handlers are given,
  // and `current` is where it looks for the call that is running.
  struct Call {
    Context* context = nullptr;
    const Table* table = nullptr;
  };
  Table(Seat& seat, const py::object& behaviour, py::handle context, Call& current);

  void on(const std::string& input, const py::function& handler);
  void attribute(std::string name, py::function read);
  void place(py::function rule);
  void group(py::function rule);
  void at_end(py::function visit);
  // `save(entity)` gives bytes or None, and `restore(entity, bytes)` what takes the entity's place.
  void checkpoint(std::string layout, py::function save, py::function restore);

  // Throws if there is no such input.
  detail::TypeKey key_of(std::string_view input) const;

  void* create(std::uint64_t number) override;
  void recreate(void* entity, std::uint64_t number) override;
  void start(void* entity, Context& context) override;
  std::uint32_t save(const void* entity) override;
  void restore(void* entity, std::uint32_t saved) override;
  void discard(std::uint32_t saved) override;

 private:
  Seat& seat_;
  py::object make_, start_, save_, restore_;
  py::handle context_;
  Call& current_;
  std::map<std::string, py::function, std::less<>> handlers_;
  std::deque<py::object> entities_;
  detail::Shelf<py::object> saved_;
};

}  // namespace tactus::python
