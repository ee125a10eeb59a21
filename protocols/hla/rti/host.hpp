// All the executions of one RTI, and the connections to them: acts go in, and acts come out.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>

#include "protocols/hla/rti/execution.hpp"
#include "protocols/hla/rti/flow.hpp"

namespace tactus::protocols::hla {

class Host {
 public:
  // With `fom` it hosts a run of a federation file: one execution, which starts with those modules,
  // needs nobody to create it, and keeps its state when it is destroyed.
  Host(Archive& archive, Witness& witness, std::optional<Fom> fom = {})
      : around_{post_, archive, witness}, run_fom_(std::move(fom)) {}
  Host(const Host&) = delete;
  Host& operator=(const Host&) = delete;

  // Throws BrokenInvariant for what no mirror would send.
  void take(Connection from, Act call);
  // Changes nothing. It brings the objects that a batch of calls will need into the cache.
  void foresee(Connection from, const std::vector<Act>& calls) const;
  // The connection has closed.
  void drop(Connection connection, const std::string& cause);
  // After one or more of those, and now and then. `now` is the wall clock.
  void settle(Seconds now);
  Post::Mail take_mail() { return post_.take(); }

  Flow& flow() { return flow_; }
  // How often a federate has said that it has taken callbacks, while a sender waited.
  std::uint64_t receipts() const { return receipts_; }

  bool is_joined(Connection connection) const;
  // Of a run; null until it has been created or joined.
  Execution* only_execution();

 private:
  Act perform(Connection from, Act& call);
  void judge_senders(Seconds now);
  void create(const Act& call);
  void destroy(const std::string& name);
  Execution& find(const std::string& name);

  Post post_;
  Flow flow_{post_};
  std::uint64_t receipts_ = 0;
  Surroundings around_;
  std::optional<Fom> run_fom_;
  bool run_destroyed_ = false;
  std::map<std::string, std::unique_ptr<Execution>> executions_;
  std::map<Connection, Execution*> joined_;
};

}  // namespace tactus::protocols::hla
