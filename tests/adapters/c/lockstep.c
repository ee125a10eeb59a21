// The lockstep workload of tests/bench/workloads.cpp, in C.
#include <tactus/tactus.h>
#include <time.h>

static uint64_t scramble(uint64_t bits) { return bits * 6364136223846793005U + 1; }

static double wall_clock(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

int main(void) {
  tactus_member_t* federate = tactus_join(NULL);
  tactus_input_t* in = tactus_input(federate, "in", NULL);
  tactus_output_t* out = tactus_output(federate, "out", NULL);
  tactus_attribute_t* seconds = tactus_attribute(federate, "seconds", NULL);
  const double duration = tactus_as_number(tactus_param(federate, "seconds"));
  bool timing = tactus_as_integer(tactus_param(federate, "place")) == 0;
  tactus_param_name(federate, 0);  // The others are for other workloads.

  uint64_t expected = 1;
  double began = 0;
  tactus_publish(out, tactus_bytes(&expected, sizeof expected));
  while (tactus_advance_by(federate, tactus_seconds(1))) {
    if (timing) {
      if (began == 0) began = wall_clock();
      const double elapsed = wall_clock() - began;
      timing = elapsed < duration;
      if (!timing) tactus_set(seconds, tactus_number(elapsed));
    }
    uint64_t bits = 0;
    tactus_as_bytes(tactus_value(in), &bits, sizeof bits);
    if (tactus_event_count(federate) != 1 || bits != expected) {
      tactus_fail(federate, "what arrived is not what was sent");
    }
    bits = scramble(bits);
    tactus_publish(out, tactus_bytes(&bits, sizeof bits));
    expected = scramble(expected);
  }
  return tactus_close(federate);
}
