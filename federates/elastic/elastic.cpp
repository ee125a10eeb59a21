// Runs a workload of Srinivasan and Reynolds' "Elastic Time", with one entity for each LP.
#include <chrono>
#include <cmath>
#include <cstdint>
#include <iostream>
#include <string>
#include <string_view>

#include "../burn.hpp"
#include "catalog.hpp"
#include "lp.hpp"
#include "parts.hpp"
#include "tactus/tactus.hpp"

namespace elastic {
namespace {

// What all entities share.
struct Setup {
  Workload workload;
  Parts parts;
  tactus::Topic<Job> topic;  // For jobs to other parts.
  double work_scale;

  void work(double seconds) const {
    const std::chrono::duration<double> scaled(seconds * work_scale);
    federates::burn(std::chrono::round<std::chrono::nanoseconds>(scaled));
  }
};

// The SDK saves a state by copying it, and restores one by moving it.
class SaveCost {
 public:
  explicit SaveCost(const Setup& setup) : setup_(setup) {}
  SaveCost(const SaveCost& other) : setup_(other.setup_) { setup_.work(setup_.workload.save_work); }
  SaveCost(SaveCost&&) noexcept = default;

 private:
  const Setup& setup_;
};

class Entity {
 public:
  // The random stream is keyed by the LP and not by the entity, so that `parts` changes no draw.
  Entity(const Setup& setup, std::uint32_t lp, std::uint64_t seed)
      : setup_(setup),
        lp_(setup.workload, lp),
        random_(tactus::Random(seed)() + lp),
        save_cost_(setup) {}

  const Tally& tally() const { return lp_.tally(); }

  void start(tactus::Context& context) {
    World world{setup_, random_, context};
    lp_.start(world);
  }

  void on(const Job& job, tactus::Context& context) {
    World world{setup_, random_, context};
    lp_.on(job, world);
  }

 private:
  struct World {
    const Setup& setup;
    tactus::Random& random;
    tactus::Context& context;

    double now() const { return context.now(); }
    double uniform() { return random.uniform(); }
    void send(std::uint32_t to, const Job& job, double delay) {
      if (const Part& own = setup.parts.own(); own.has(to)) {
        context.send<Entity>(to - own.first, job, delay);
      } else {
        context.publish_to(setup.topic, setup.parts.address(to), job, delay);
      }
    }
    tactus::Timer schedule(const Job& job, double delay) { return context.schedule(job, delay); }
    void cancel(const tactus::Timer& timer) { context.cancel(timer); }
    void work(double seconds) const { setup.work(seconds); }
  };

  const Setup& setup_;
  Lp<tactus::Timer> lp_;
  tactus::Random random_;
  SaveCost save_cost_;
};

// The row that a parameter names. The default is the first.
template <class Table>
auto read_choice(tactus::Model& model, std::string_view param, const Table& table) {
  const auto name = model.param(param, std::string(table.front().name));
  std::string names;
  for (const auto& row : table) {
    if (row.name == name) return row;
    names.append(names.empty() ? "\"" : ", \"").append(row.name).append("\"");
  }
  model.reject_param(param, "must be one of " + names);
}

Workload read_workload(tactus::Model& model) {
  const Entry entry = read_choice(model, "workload", kCatalog);
  const Options usual;
  const Options options{model.param("lps", usual.chase_lps),
                        read_choice(model, "case", kGridCases)};
  if (entry.name != "chase" && options.chase_lps != usual.chase_lps) {
    model.reject_param("lps", "is only for the workload \"chase\"");
  }
  if (entry.name != "pgrid" && options.grid_case.name != usual.grid_case.name) {
    model.reject_param("case", "is only for the workload \"pgrid\"");
  }
  if (options.chase_lps < 3 || options.chase_lps > 10000) {
    model.reject_param("lps", "must be from 3 to 10000");
  }
  return entry.make(options);
}

double read_work_scale(tactus::Model& model) {
  const double speed = model.param("speed", 1.0);
  if (!(speed >= 0.001 && std::isfinite(speed))) {
    model.reject_param("speed", "must be finite and at least 0.001");
  }
  return model.param("work", true) ? 1 / speed : 0;
}

void run() {
  auto model = tactus::Model::join();
  const Workload workload = read_workload(model);
  const Setup setup{workload, Parts(model, workload.lps()), model.output<Job>("job"),
                    read_work_scale(model)};
  const Part& own = setup.parts.own();
  const auto make = [&](std::uint64_t number) {
    return Entity(setup, own.first + static_cast<std::uint32_t>(number), model.seed());
  };
  const auto tally = [](auto member) {
    return [member](const Entity& entity) { return entity.tally().*member; };
  };

  model.entities<Entity>("lp", own.end - own.first, make)
      .on<Job>("job")
      .attribute("events", tally(&Tally::events))
      .attribute("sent", tally(&Tally::sent))
      .attribute("created", tally(&Tally::created))
      .attribute("consumed", tally(&Tally::consumed))
      .attribute("checksum", tally(&Tally::checksum));
  model.run();
}

}  // namespace
}  // namespace elastic

int main() {
  try {
    elastic::run();
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
