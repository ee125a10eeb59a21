// The equations. The numbers are the value references of tests/end_to_end/fmus.py.
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "model.h"

static void start_at_zero(Fmu* fmu) {}
static Status stand_still(Fmu* fmu, double to, double length) { return kOk; }

static void start_dahlquist(Fmu* fmu) { REAL(1) = REAL(2) = 1; }

static Status advance_dahlquist(Fmu* fmu, double to, double length) {
  REAL(1) += length * (-REAL(2) * REAL(1));
  return kOk;
}

static void start_van_der_pol(Fmu* fmu) {
  REAL(1) = 2;
  REAL(3) = 1;
}

static Status advance_van_der_pol(Fmu* fmu, double to, double length) {
  const double x0 = REAL(1), x1 = REAL(2);
  REAL(1) += length * x1;
  REAL(2) += length * (REAL(3) * (1 - x0 * x0) * x1 - x0);
  return kOk;
}

static void start_ball(Fmu* fmu) {
  REAL(1) = 1;
  REAL(3) = -9.81;
}

static Status advance_ball(Fmu* fmu, double to, double length) {
  REAL(1) += length * REAL(2);
  REAL(2) += length * REAL(3);
  fmu->state.has_event = REAL(1) <= 0 && REAL(2) < 0;
  return kOk;
}

static void bounce(Fmu* fmu) {
  REAL(1) = 0;
  REAL(2) *= -0.7;
  if (REAL(2) < 0.1) REAL(2) = REAL(3) = 0;
}

static void start_stair(Fmu* fmu) { WHOLE(1) = 1; }

static Status advance_stair(Fmu* fmu, double to, double length) {
  fmu->state.has_event = to > (double)WHOLE(1) - 1e-9;
  return kOk;
}

static void climb(Fmu* fmu) { fmu->state.wants_to_end = ++WHOLE(1) == 10; }

// x' = u and y = a + b u. At `trouble_at` it does what `trouble` says, and at `mark` it tells the
// test how far it has come.
enum { kX = 1, kU, kY, kA, kB, kTrouble, kTroubleAt, kMark };

static void tell_test(const Fmu* fmu) {
  char name[160];
  snprintf(name, sizeof name, "%s.reached", fmu->name);
  FILE* file = fopen(name, "w");
  if (file == NULL) return;
  fprintf(file, "%d", getpid());
  fclose(file);
}

static Status advance_tank(Fmu* fmu, double to, double length) {
  REAL(kX) += length * REAL(kU);
  const char* trouble = to >= REAL(kTroubleAt) ? fmu->state.slots[kTrouble][0].text : "";
  if (strcmp(trouble, "deaf") == 0) signal(SIGTERM, SIG_IGN);
  if (REAL(kMark) > 0 && to >= REAL(kMark)) tell_test(fmu);
  while (strcmp(trouble, "hang") == 0 || strcmp(trouble, "deaf") == 0) pause();
  if (strcmp(trouble, "error") == 0) return complain(fmu, kError, "the tank is 100% full");
  if (strcmp(trouble, "fatal") == 0) return complain(fmu, kFatal, "the tank has burst");
  if (strcmp(trouble, "discard") == 0) return complain(fmu, kDiscard, "the step is too long");
  if (strcmp(trouble, "warning") == 0) return complain(fmu, kWarning, "the tank drips");
  if (strcmp(trouble, "unfed") == 0 && REAL(kU) == 0) return complain(fmu, kError, "it is unfed");
  if (strcmp(trouble, "stall") == 0) fmu->state.time = to - length;
  fmu->state.wants_to_end = strcmp(trouble, "end") == 0;
  return kOk;
}

static void calculate_tank(Fmu* fmu) { REAL(kY) = REAL(kA) + REAL(kB) * REAL(kU); }

static void echo(Fmu* fmu) {
  memcpy(fmu->state.slots[kEchoed], fmu->state.slots[0], kEchoed * sizeof fmu->state.slots[0]);
}

// A periodic clock samples the time, and each second tick of it ticks an output clock. A triggered
// one adds an input to a total, and starts a countdown.
enum { kPeriodic = 1, kTrigger, kSecond, kSampledAt, kAmount, kTotal, kAlarm, kRangAt, kTicks };

static void tick(Fmu* fmu, uint32_t clock) {
  if (clock == kPeriodic) {
    REAL(kSampledAt) = fmu->state.time;
    WHOLE(kSecond) = ++WHOLE(kTicks) % 2 == 0;
  } else if (clock == kTrigger) {
    WHOLE(kTrigger) = 1;
    fmu->state.has_countdown = true;
  } else if (clock == kAlarm) {
    REAL(kRangAt) = fmu->state.time;
  }
}

static void add_amount(Fmu* fmu) {
  if (WHOLE(kTrigger) != 0) WHOLE(kTotal) += WHOLE(kAmount);
  WHOLE(kTrigger) = 0;
}

static const Model kModels[] = {
    {"Dahlquist", 0.1, start_dahlquist, advance_dahlquist, NULL, NULL, NULL},
    {"VanDerPol", 0.01, start_van_der_pol, advance_van_der_pol, NULL, NULL, NULL},
    {"BouncingBall", 0.001, start_ball, advance_ball, NULL, bounce, NULL},
    {"Stair", 0.2, start_stair, advance_stair, NULL, climb, NULL},
    {"Tank", 0, start_at_zero, advance_tank, calculate_tank, NULL, NULL},
    {"Echo", 0, start_at_zero, stand_still, echo, NULL, NULL},
    {"Clocks", 0, start_at_zero, stand_still, add_amount, NULL, tick},
};

const Model* find_model(const char* token) {
  for (size_t at = 0; at < sizeof kModels / sizeof *kModels; ++at) {
    if (strcmp(kModels[at].token, token) == 0) return &kModels[at];
  }
  return NULL;
}
