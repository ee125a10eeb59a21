#include "rti/recovery/journal_files.hpp"

#include <fmt/core.h>

#include <condition_variable>
#include <csignal>
#include <functional>
#include <mutex>
#include <thread>

#include "protocols/wire/thread.hpp"
#include "rti/federation/federation.hpp"
#include "rti/recovery/file.hpp"
#include "rti/recovery/segments.hpp"

namespace tactus::rti {
namespace {

namespace fs = std::filesystem;

// Does chores in order, on a thread once that is started. After one has failed, no other is done
// and every call throws its error.
class Scribe {
 public:
  using Chore = std::function<void()>;

  // `sync` ends each round of chores in which one has asked for it.
  explicit Scribe(Chore sync) : sync_(std::move(sync)) {}
  Scribe(const Scribe&) = delete;
  Scribe& operator=(const Scribe&) = delete;
  ~Scribe() { stop(); }

  void start() {
    if (thread_.joinable()) return;
    stopping_ = false;
    thread_ = wire::thread_without_signals([this] { serve(); });
  }

  void stop() {
    if (!thread_.joinable()) return;
    {
      const std::lock_guard lock(mutex_);
      stopping_ = true;
    }
    changed_.notify_all();
    thread_.join();
  }

  void add(Chore chore) {
    std::unique_lock lock(mutex_);
    chores_.push_back(std::move(chore));
    if (chores_.size() >= kWorthWaking || !thread_.joinable()) wake(lock);
    changed_.wait(lock, [this] { return chores_.size() < kMostWaiting; });
    if (error_) std::rethrow_exception(error_);
  }

  void sync() {
    std::unique_lock lock(mutex_);
    syncs_ = true;
    wake(lock);
    if (error_) std::rethrow_exception(error_);
  }

  void wait() {
    std::unique_lock lock(mutex_);
    wake(lock);
    changed_.wait(lock, [this] { return !due_ && !busy_; });
    if (error_) std::rethrow_exception(error_);
  }

 private:
  // A chore holds one block at most.
  static constexpr std::size_t kWorthWaking = 8;
  static constexpr std::size_t kMostWaiting = 256;

  void wake(std::unique_lock<std::mutex>& lock) {
    due_ = true;
    thread_.joinable() ? changed_.notify_all() : do_round(lock);
  }

  void serve() {
    std::unique_lock lock(mutex_);
    while (!stopping_ || !chores_.empty() || due_) {
      changed_.wait(lock, [this] { return due_ || stopping_; });
      do_round(lock);
    }
  }

  void do_round(std::unique_lock<std::mutex>& lock) {
    std::vector<Chore> round = std::exchange(chores_, {});
    if (std::exchange(syncs_, false)) round.push_back(sync_);
    if (error_) round.clear();
    due_ = false;
    busy_ = true;
    changed_.notify_all();
    lock.unlock();
    std::exception_ptr error;
    try {
      for (Chore& chore : round) std::exchange(chore, {})();
    } catch (const std::exception&) {
      error = std::current_exception();
    }
    lock.lock();
    if (error) error_ = error;
    busy_ = false;
    changed_.notify_all();
  }

  Chore sync_;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::vector<Chore> chores_;
  bool syncs_ = false;
  bool due_ = false;
  bool busy_ = false;
  bool stopping_ = false;
  std::exception_ptr error_;
  std::thread thread_;
};

std::unique_ptr<File> claim(const fs::path& run, JournalFiles::Mode mode) {
  std::error_code error;
  if (mode == JournalFiles::Mode::create) {
    if (!fs::create_directory(run / "journal", error)) {
      throw Mistake(fmt::format("cannot make {}: {}", (run / "journal").string(),
                                error ? error.message() : "it is there already"));
    }
    File(run, O_RDONLY).sync();
  } else if (!fs::is_directory(run, error)) {
    throw Mistake(fmt::format("{}: it is not the folder of a run", run.string()));
  } else if (!fs::is_directory(run / "journal", error)) {
    throw Mistake(fmt::format(
        "{}: it has no journal. A run keeps one if its file has journal = true in [federation]",
        run.string()));
  }
  if (mode == JournalFiles::Mode::read) return nullptr;
  auto lock = std::make_unique<File>(run / "journal" / "lock", O_RDWR | O_CREAT);
  if (lock->try_lock()) return lock;
  throw Mistake(fmt::format("{}: the run is still going, in another process", run.string()));
}

}  // namespace

class JournalFiles::State {
 public:
  State(const fs::path& run, Mode mode)
      : lock(claim(run, mode)), segments(run / "journal", mode != Mode::read) {}

  void end_block() {
    if (block.empty()) return;
    scribe.add([this, full = std::exchange(block, {})]() mutable { segments.append(full); });
  }

  void add(Scribe::Chore chore) {
    end_block();
    scribe.add(std::move(chore));
  }

  std::unique_ptr<File> lock;
  Segments segments;  // The scribe's, while that has chores.
  EntryEncoder encoder;
  Block block;
  Scribe scribe{[this] { segments.sync(); }};
};

JournalFiles::JournalFiles(const fs::path& run_folder, Mode mode)
    : state_(std::make_unique<State>(run_folder, mode)) {}

JournalFiles::~JournalFiles() = default;

void JournalFiles::append(const protocols::Entry& entry) {
  if (state_->block.add(entry, state_->encoder)) state_->end_block();
}

void JournalFiles::flush() {
  state_->scribe.start();
  state_->end_block();
  state_->scribe.sync();
}

std::unique_ptr<protocols::Journal::Reader> JournalFiles::read() {
  state_->end_block();
  state_->scribe.wait();
  return state_->segments.read();
}

void JournalFiles::keep_first(std::uint64_t entries) {
  state_->add([this, entries] { state_->segments.keep_first(entries); });
}

void JournalFiles::begin_segment() {
  state_->add([this] { state_->segments.begin_segment(); });
}

void JournalFiles::cut(protocols::Cut cut) {
  state_->add([this, cut = std::move(cut)] { state_->segments.cut(cut); });
}

void JournalFiles::finish_writing() {
  state_->scribe.stop();
  state_->add([this] { state_->segments.sync_and_vouch(); });
}

}  // namespace tactus::rti
