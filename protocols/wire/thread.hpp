// Starts the threads that work behind a program's back.
#pragma once

#include <csignal>
#include <thread>
#include <utility>

namespace tactus::wire {

// The program's signals are for its own threads.
template <class Body>
std::thread thread_without_signals(Body body) {
  sigset_t all;
  sigset_t before;
  sigfillset(&all);
  pthread_sigmask(SIG_BLOCK, &all, &before);
  std::thread thread(std::move(body));
  pthread_sigmask(SIG_SETMASK, &before, nullptr);
  return thread;
}

}  // namespace tactus::wire
