// Table IV of Srinivasan and Reynolds, "Elastic Time", on simulated machines: the completion time
// under Time Warp, under Elastic Time that tunes itself, and under the best fixed s.
#include <algorithm>
#include <atomic>
#include <cctype>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <limits>
#include <string>
#include <string_view>
#include <thread>
#include <vector>

#include "federates/elastic/catalog.hpp"
#include "tests/timed/run.hpp"

namespace tactus::timed {
namespace {

constexpr const char* kUsage =
    "usage: tactus-table-iv [FLAG]...\n"
    "  --machine NAME   paper (the default), ours, or all\n"
    "  --workload NAME  one workload, or all; by default the six of Table IV\n"
    "  --seconds S      about how long a run takes under the best s, on the virtual clock (20)\n"
    "  --seeds N        how many runs each median is of (5)\n"
    "  --sweep          run every s at full length and print it; else short runs choose the best\n";

// The sweep is from 10^-7 to 10, in half decades.
constexpr int kLeastHalfDecade = -14;
constexpr int kMostHalfDecade = 2;
constexpr double kPilotShare = 1.0 / 40;
// A run that takes this many times the best does not finish.
constexpr double kPatience = 30;

struct Flags {
  std::vector<std::string> machines{"paper"};
  std::vector<std::string> workloads{"lgrain", "msg-bias", "asym", "echo", "chase", "phases-msg"};
  int seeds = 5;
  Seconds seconds = 20;
  bool sweep = false;
};

std::string in_case(std::string text, int (*convert)(int)) {
  for (char& each : text) each = static_cast<char>(convert(static_cast<unsigned char>(each)));
  return text;
}

std::optional<Flags> read_flags(int count, char** words) {
  Flags flags;
  for (int index = 1; index < count; ++index) {
    const std::string_view flag = words[index];
    if (flag == "--sweep") {
      flags.sweep = true;
      continue;
    }
    if (++index == count) return std::nullopt;
    const std::string value = in_case(words[index], std::tolower);
    char* end = nullptr;
    const double number = std::strtod(value.c_str(), &end);
    const bool positive = *end == '\0' && number > 0 && number < 1e6;
    if (flag == "--machine" && value == "all") {
      flags.machines = {"ours", "paper"};
    } else if (flag == "--workload" && value == "all") {
      flags.workloads = Flags().workloads;
      flags.workloads.insert(flags.workloads.end(), {"logic-nw", "pgrid"});
    } else if (flag == "--machine" && (value == "ours" || value == "paper")) {
      flags.machines = {value};
    } else if (flag == "--workload" && elastic::make_workload(value)) {
      flags.workloads = {value};
    } else if (flag == "--seeds" && positive && number == std::floor(number)) {
      flags.seeds = static_cast<int>(number);
    } else if (flag == "--seconds" && positive) {
      flags.seconds = number;
    } else {
      return std::nullopt;
    }
  }
  return flags;
}

double time_taken(const Result& result) {
  return result.finished ? result.completion : std::numeric_limits<double>::infinity();
}

// For each simulated second.
double pace(const Result& result) { return result.completion / std::max(result.gvt, 1e-9); }

// One workload on one machine.
class Row {
 public:
  Row(const Flags& flags, const std::string& machine, const std::string& workload)
      : flags_(flags),
        machine_name_(machine),
        name_(in_case(workload, std::toupper)),
        machine_(machine == "ours" ? kOurs : kPaper),
        workload_(*elastic::make_workload(workload)) {}

  void print() const {
    const Seconds pilot = flags_.seconds * kPilotShare;
    Result best = least(sweep({.sync = "elastic",
                               .until = 1e9,
                               .gives_up = [pilot](Seconds wall, double) { return wall >= pilot; }},
                              pace),
                        pace);
    const double until = flags_.seconds / pace(best);

    if (flags_.sweep) {
      const auto all = sweep(within("elastic", until, flags_.seconds, true), time_taken);
      for (const Result& each : all) print_details("sweep", each);
      best = least(all, time_taken);
    } else {
      Options fixed = within("elastic", until, flags_.seconds, false);
      fixed.elastic_scale = best.scale;
      best = medians({fixed}, time_taken)[0];
    }
    const auto rivals = medians({within("timewarp", until, best.completion, true),
                                 within("elastic", until, best.completion, false)},
                                time_taken);
    print_result("timewarp", rivals[0]);
    print_result("elastic", rivals[1]);
    print_result("elastic-best", best);
    std::fflush(stdout);
  }

 private:
  using Measure = double (*)(const Result&);

  // A run that does not adapt will not catch up, so it is judged early by its pace.
  static Options within(const char* sync, double until, Seconds best, bool steady) {
    return {.sync = sync, .until = until, .gives_up = [=](Seconds wall, double gvt) {
              const double share = steady && wall > best / 2 ? gvt / until : 1;
              return wall > kPatience * best * share;
            }};
  }

  static Result least(const std::vector<Result>& results, Measure measure) {
    return *std::ranges::min_element(results, {}, measure);
  }

  std::vector<Result> sweep(Options options, Measure measure) const {
    std::vector<Options> all;
    for (int step = kLeastHalfDecade; step <= kMostHalfDecade; ++step) {
      options.elastic_scale = std::pow(10, step / 2.0);
      all.push_back(options);
    }
    return medians(all, measure);
  }

  // For each of `all`, the run of the seed whose measure is the median.
  std::vector<Result> medians(const std::vector<Options>& all, Measure measure) const {
    const std::size_t seeds = flags_.seeds;
    std::vector<Result> results(all.size() * seeds);
    std::atomic<std::size_t> next = 0;
    std::vector<std::jthread> threads(std::max(std::thread::hardware_concurrency(), 1U));
    for (std::jthread& thread : threads) {
      thread = std::jthread([&] {
        for (std::size_t index = next++; index < results.size(); index = next++) {
          Options options = all[index / seeds];
          options.seed = index % seeds + 1;
          results[index] = run(workload_, machine_, options);
        }
      });
    }
    threads.clear();

    std::vector<Result> found;
    for (auto first = results.begin(); first != results.end(); first += flags_.seeds) {
      std::ranges::sort(first, first + flags_.seeds, {}, measure);
      found.push_back(first[flags_.seeds / 2]);
    }
    return found;
  }

  void print_result(const char* sync, const Result& result) const {
    print_details(sync, result);
    if (!result.finished) return;
    std::printf("RESULT simulated-%s-%s %s N=%u %.3f s\n", machine_name_.c_str(), sync,
                name_.c_str(), workload_.lps(), result.completion);
  }

  void print_details(const char* what, const Result& result) const {
    std::printf("# %-5s %-10s %-12s s=%-8.2g ", machine_name_.c_str(), name_.c_str(), what,
                result.scale);
    if (result.finished) {
      std::printf("%13.3f s", result.completion);
    } else {
      std::printf("does not finish");
    }
    std::printf("  undone %5.1f%%  paused %5.1f%%\n", 100 * result.share_undone(),
                100 * result.share_paused());
  }

  const Flags& flags_;
  std::string machine_name_;
  std::string name_;
  Machine machine_;
  elastic::Workload workload_;
};

}  // namespace
}  // namespace tactus::timed

int main(int count, char** words) {
  const auto flags = tactus::timed::read_flags(count, words);
  if (!flags) {
    std::fputs(tactus::timed::kUsage, stderr);
    return 2;
  }
  for (const std::string& machine : flags->machines) {
    for (const std::string& workload : flags->workloads) {
      tactus::timed::Row(*flags, machine, workload).print();
    }
  }
}
