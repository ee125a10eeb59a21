#include "ngspice.hpp"

#include <dlfcn.h>
#include <ngspice/sharedspice.h>
#include <pwd.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <limits>
#include <string_view>
#include <utility>

namespace {
std::optional<unsigned> forced_seed;
}

// As it starts, ngspice looks for its user's home, and crashes if the user has no entry in
// /etc/passwd, as is usual in a container.
extern "C" passwd* getpwuid(uid_t uid) {
  static std::string nowhere = "/nonexistent";
  static passwd nobody{};
  nobody.pw_name = nobody.pw_dir = nowhere.data();
  passwd* found = reinterpret_cast<decltype(&getpwuid)>(dlsym(RTLD_NEXT, "getpwuid"))(uid);
  return found != nullptr ? found : &nobody;
}

// As it starts, ngspice fills its pool of noise from srand(getpid()), and has no command to fill it
// again. This takes the place of the C library's function, so that noise follows the seed.
extern "C" void srand(unsigned seed) noexcept { srandom(forced_seed.value_or(seed)); }

namespace tactus::spice {
namespace {

// Shares of the longest step.
constexpr double kInstant = 1e-8;  // Times that are closer than this are the same.
constexpr double kAfterJump =
    1e-2;  // The step after a jump is of the first order, so keep it short.

constexpr std::size_t kComplaintsKept = 8;

std::string exact(double number) {
  char text[32];
  std::snprintf(text, sizeof text, "%.17g", number);
  return text;
}

bool has(const std::string& text, std::string_view part) { return text.find(part) != text.npos; }

// What ngspice says after every error, or of how it tries to get round one.
bool is_chatter(const std::string& line) {
  for (const char* part :
       {"ngspice.dll", "simulation(s) aborted", "simulation interrupted", "gmin", "source stepping",
        "supplies reduced", "note:", "copies=", "no circuit loaded"}) {
    if (has(line, part)) return true;
  }
  return false;
}

// The number in "Error on line 3", "Netlist line no. 3" and the like, or 0.
std::size_t line_number_in(const std::string& complaint) {
  for (const std::string_view before : {"on line ", "line no. ", "line no.: "}) {
    const std::size_t at = complaint.find(before);
    if (at != complaint.npos) return std::strtoul(&complaint[at + before.size()], nullptr, 10);
  }
  return 0;
}

}  // namespace

struct Ngspice::Callbacks {
  static Ngspice& of(void* self) { return *static_cast<Ngspice*>(self); }

  static int print(char* line, int, void* self) {
    of(self).hear(line);
    return 0;
  }

  static int exit(int, bool, bool, int, void* self) {
    of(self).has_error_ = true;
    return 0;
  }

  static int name(pvecinfoall plot, int, void* self) {
    auto& names = of(self).names_;
    names.clear();
    for (int at = 0; at < plot->veccount; ++at) names.push_back(lower(plot->vecs[at]->vecname));
    of(self).values_.resize(names.size());
    return 0;
  }

  static int point(pvecvaluesall point, int, int, void* self) {
    Ngspice& spice = of(self);
    for (int at = 0; at < point->veccount; ++at) {
      spice.values_[at] = point->vecsa[at]->creal;
      if (point->vecsa[at]->is_scale) spice.time_ = point->vecsa[at]->creal;
    }
    // A callback has no way to end an analysis, so leave it as ngspice does after its own errors.
    if (!spice.accept_point()) std::longjmp(spice.way_out_, 1);
    return 0;
  }

  static int source(double* value, double, char* name, int, void* self) {
    const auto found = of(self).sources_.find(std::string_view(name));
    *value = found == of(self).sources_.end() ? 0 : found->second;
    return 0;
  }

  static int step(double time, double* length, double, int redo, int, int location, void* self) {
    const bool before_a_step = location == 0 || redo != 0;
    if (before_a_step) *length = of(self).limit_step(time, *length);
    return 0;
  }
};

Ngspice::Ngspice(std::string file, int seed) : file_(std::move(file)) {
  forced_seed = seed;
  ngSpice_Init(Callbacks::print, nullptr, Callbacks::exit, Callbacks::point, Callbacks::name,
               nullptr, this);
  forced_seed.reset();
  ngSpice_Init_Sync(Callbacks::source, Callbacks::source, Callbacks::step, nullptr, this);
  command("setseed " + std::to_string(seed));
}

void Ngspice::load(const std::vector<Card>& cards) {
  if (!cards_.empty()) command("remcirc");
  cards_ = cards;
  std::vector<std::string> lines{"* circuit"};
  for (const Card& card : cards) lines.push_back(card.text);
  lines.emplace_back(".end");
  std::vector<char*> pointers(lines.size() + 1);
  std::transform(lines.begin(), lines.end(), pointers.begin(),
                 [](std::string& line) { return line.data(); });
  complaints_.clear();
  has_error_ = false;
  if (ngSpice_Circ(pointers.data()) != 0 || has_error_) throw_complaints("ngspice cannot read it");
}

double Ngspice::dc_value(const std::string& source) {
  std::string name = '@' + lower(source) + "[dc]";
  const vector_info* vector = ngGet_Vec_Info(name.data());
  if (vector == nullptr || vector->v_length < 1) throw_complaints("ngspice has no " + source);
  return vector->v_realdata[0];
}

void Ngspice::run(const Analysis& analysis, Halt halt) {
  analysis_ = analysis;
  halt_ = std::move(halt);
  command("unset interp");
  command("set norefvalue");
  command("save none");  // Keeps only the last point of each vector, so memory stays flat.
  for (const std::string& value : analysis.device_values) command("save " + value);
  complaints_.clear();
  std::string tran = "tran " + exact(analysis.step) + ' ' + exact(analysis.stop) + " 0 " +
                     exact(analysis.longest_step) + (analysis.uic ? " uic" : "");
  if (setjmp(way_out_) == 0) {
    ngSpice_Command(tran.data());
    char time[32];
    std::snprintf(time, sizeof time, "%g", time_);
    throw_complaints(started_ ? std::string("ngspice cannot go on after ") + time + " s"
                              : "ngspice finds no solution at the start");
  }
  if (thrown_) std::rethrow_exception(thrown_);
}

void Ngspice::set_source(const std::string& source, double value) {
  const bool changed = std::exchange(sources_[lower(source)], value) != value;
  jumped_ = jumped_ || (changed && started_);
}

void Ngspice::command(std::string text) { ngSpice_Command(text.data()); }

void Ngspice::hear(const std::string& line) {
  const std::size_t start = line.find_first_not_of(" \t", line.find(' '));
  if (start == line.npos) return;
  std::string text = line.substr(start);
  text.erase(text.find_last_not_of(" \r\n") + 1);
  std::fprintf(stderr, "%s\n", text.c_str());

  const std::string plain = lower(text);
  if (line.rfind("stderr", 0) != 0 || is_chatter(plain)) return;
  // Warnings that came before the first error are not its cause, and what follows it matters less.
  const bool is_error = plain.rfind("error", 0) == 0 || plain.rfind("fatal", 0) == 0;
  if (has_error_ && complaints_.size() == kComplaintsKept) return;
  has_error_ = has_error_ || is_error;
  if (std::count(complaints_.begin(), complaints_.end(), text) != 0) return;
  if (complaints_.size() == kComplaintsKept) complaints_.pop_front();
  complaints_.push_back(text);
}

void Ngspice::throw_complaints(const std::string& summary) const {
  std::string place;
  std::string said;
  for (const std::string& complaint : complaints_) {
    // Its numbers count the cards that it was given, after the title.
    const std::size_t number = line_number_in(complaint);
    if (number >= 2 && number - 2 < cards_.size()) {
      if (!place.empty()) break;
      place = cards_[number - 2].place;
      continue;
    }
    if (!said.empty()) said += said.back() == ':' || said.back() == '.' ? " " : "; ";
    said += complaint;
  }
  // Some errors have no number, but quote the card or name its element.
  std::string quoted = lower(said) + ' ';
  std::replace(quoted.begin(), quoted.end(), ';', ' ');
  for (const Card& card : cards_) {
    const std::vector<std::string> words = words_of(lower(card.text));
    if (!place.empty() || words.size() < 2) continue;
    if (has(quoted, words[0] + ' ' + words[1] + ' ') || has(quoted, "error: " + words[0] + ':')) {
      place = card.place;
    }
  }
  throw Mistake((place.empty() ? file_ : place) + ": " + summary + (said.empty() ? "" : ": ") +
                said);
}

bool Ngspice::reached(double time) const {
  const double rounding = 4 * std::numeric_limits<double>::epsilon() * time;
  return time - time_ <= std::max(kInstant * analysis_.longest_step, rounding);
}

// False if the analysis is to end.
bool Ngspice::accept_point() {
  started_ = true;
  try {
    while (reached(target_)) {
      const std::optional<double> next = halt_();
      if (!next) return false;
      target_ = *next;
      complaints_.clear();
    }
  } catch (...) {
    thrown_ = std::current_exception();
    return false;
  }
  // At a breakpoint, ngspice forgets the slopes from before it.
  if (jumped_) ngSpice_SetBkpt(time_);
  return true;
}

double Ngspice::limit_step(double time, double proposed) {
  // With `uic` there is no point at time 0, so the first stands for it.
  if (!started_) {
    return analysis_.uic ? std::min(proposed, kInstant * analysis_.longest_step) : proposed;
  }
  if (std::exchange(jumped_, false)) {
    proposed = std::min(proposed, kAfterJump * analysis_.longest_step);
  }
  const double left = target_ - time;
  if (left <= proposed * (1 + kInstant)) return left;
  return std::min(proposed, left / 2);  // Leaves no sliver for the last step.
}

}  // namespace tactus::spice
