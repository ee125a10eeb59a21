// What the two versions of FMI share: the modes, stepping and saved states.
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "model.h"

Fmu* create(const char* name, const char* token) {
  const Model* model = find_model(token);
  Fmu* fmu = model == NULL ? NULL : calloc(1, sizeof *fmu);
  if (fmu == NULL) return NULL;
  fmu->model = model;
  fmu->state.mode = kInstantiated;
  snprintf(fmu->name, sizeof fmu->name, "%s", name);
  model->start(fmu);
  return fmu;
}

void destroy(Fmu* fmu) {
  printf("freed in mode %d with %d states of at most %d, final before %g\n", fmu->state.mode,
         fmu->states, fmu->most_states, fmu->final_before);
  free(fmu);
}

Status complain(Fmu* fmu, Status status, const char* message) {
  if (fmu->logs) fmu->log(fmu, status, message);
  if (status >= kError) fmu->state.mode = kFailed;
  return status;
}

Status pass(Fmu* fmu, int allowed, int next) {
  if ((fmu->state.mode & allowed) == 0) return complain(fmu, kError, "not allowed in this mode");
  if (next != 0) fmu->state.mode = next;
  return kOk;
}

static void calculate(Fmu* fmu) {
  fmu->state.was_set = false;
  if (fmu->model->calculate != NULL) fmu->model->calculate(fmu);
}

Status exit_initialization(Fmu* fmu) {
  calculate(fmu);
  return pass(fmu, kInitializing, fmu->uses_events ? kInEvent : kStepping);
}

static Status take_internal_steps(Fmu* fmu, double to, bool* is_early) {
  State* state = &fmu->state;
  const double step = fmu->model->step;
  double next = 0;
  while ((next = state->start + (double)(state->steps + 1) * step) < to + 1e-9) {
    ++state->steps;
    fmu->model->advance(fmu, next, step);
    if (!state->has_event) continue;
    const bool is_last = next + step >= to + 1e-9;
    if (fmu->uses_events && is_last) break;
    if (fmu->uses_events && fmu->may_return_early) {
      *is_early = true;
      state->time = next;
      return kOk;
    }
    fmu->model->on_event(fmu);
    state->has_event = false;
    if (state->wants_to_end) break;
  }
  state->time = to;
  return kOk;
}

Status do_step(Fmu* fmu, double from, double length, bool is_final, bool* is_early) {
  State* state = &fmu->state;
  if (pass(fmu, kStepping, 0) != kOk) return kError;
  if (state->has_event) return complain(fmu, kError, "an event was not handled");
  if (state->wants_to_end) return complain(fmu, kError, "it had asked to end");
  if (fabs(from - state->time) > 1e-9 || length <= 0) return complain(fmu, kError, "a wrong step");
  if (fmu->has_stop && from + length > fmu->stop) return complain(fmu, kError, "past the stop");
  if (is_final) fmu->final_before = from;
  Status status = kOk;
  if (fmu->model->step > 0) {
    status = take_internal_steps(fmu, from + length, is_early);
  } else {
    state->time = from + length;
    status = fmu->model->advance(fmu, from + length, length);
    *is_early = state->time < from + length;
  }
  calculate(fmu);
  return status;
}

Element* to_read(Fmu* fmu, uint32_t reference) {
  if (pass(fmu, kInitializing | kInEvent | kStepping | kEnded, 0) != kOk) return NULL;
  if (fmu->state.mode == kStepping && fmu->state.was_set) {
    complain(fmu, kError, "a get follows a set with no step between");
    return NULL;
  }
  calculate(fmu);
  REAL(0) = fmu->state.time;
  return fmu->state.slots[reference % kSlots];
}

Element* to_write(Fmu* fmu, uint32_t reference, bool is_discrete) {
  const int stepping = is_discrete && fmu->uses_events ? 0 : kStepping;
  if (pass(fmu, kInstantiated | kConfiguring | kInitializing | kInEvent | stepping, 0) != kOk) {
    return NULL;
  }
  fmu->state.was_set = fmu->state.mode == kStepping;
  return fmu->state.slots[reference % kSlots];
}

Status get_state(Fmu* fmu, State** state) {
  if (pass(fmu, kStepping, 0) != kOk) return kError;
  if (*state == NULL) {
    *state = malloc(sizeof **state);
    if (*state == NULL) return kFatal;
    if (++fmu->states > fmu->most_states) fmu->most_states = fmu->states;
  }
  **state = fmu->state;
  return kOk;
}

Status set_state(Fmu* fmu, const State* state) {
  if (state->time < fmu->final_before - 1e-9) return complain(fmu, kError, "a promise was broken");
  fmu->state = *state;
  return kOk;
}

Status serialized_size(size_t* size) {
  *size = sizeof(State);
  return kOk;
}

Status serialize(const State* state, char* bytes, size_t size) {
  memcpy(bytes, state, size);
  return kOk;
}

Status deserialize(Fmu* fmu, const char* bytes, size_t size, State** state) {
  if (size != sizeof(State)) return complain(fmu, kError, "a state of the wrong size");
  const Status status = get_state(fmu, state);
  if (status != kOk) return status;
  memcpy(*state, bytes, size);
  printf("deserialized at %g\n", (*state)->time);
  return kOk;
}

Status free_state(Fmu* fmu, State** state) {
  free(*state);
  *state = NULL;
  --fmu->states;
  return kOk;
}
