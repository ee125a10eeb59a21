// The states that a program's own save function has returned.
#pragma once

#include <functional>
#include <string>

#include "protocols/engine/actor.hpp"
#include "tactus/detail/shelf.hpp"

namespace tactus::detail {

class SavedTexts final : public protocols::StateStore {
 public:
  SavedTexts(std::function<std::string()> save, std::function<void(const std::string&)> restore)
      : save_(std::move(save)), restore_(std::move(restore)) {}

  // They call the program's own functions, and not copies, which might hold a state of their own.
  auto saver() {
    return [this] { return save_(); };
  }
  auto restorer() {
    return [this](const std::string& text) { restore_(text); };
  }

  // The program's functions are not called again.
  void disarm() {
    save_ = [] { return std::string(); };
    restore_ = [](const std::string&) {};
  }

  protocols::Snapshot save(protocols::ActorIndex) override {
    std::string text = save_();
    const std::size_t bytes = text.size();
    return {texts_.put(std::move(text)), bytes};
  }
  void restore(protocols::ActorIndex, protocols::Snapshot snapshot) override {
    restore_(texts_[snapshot.handle]);
    texts_.clear(snapshot.handle);
  }
  void discard(protocols::ActorIndex, protocols::Snapshot snapshot) override {
    texts_.clear(snapshot.handle);
  }

 private:
  std::function<std::string()> save_;
  std::function<void(const std::string&)> restore_;
  Shelf<std::string> texts_;
};

}  // namespace tactus::detail
