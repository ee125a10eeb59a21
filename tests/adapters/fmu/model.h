// The core of the tests' FMUs. One binary serves FMI 2 and 3 and every model, which the token
// names; tests/end_to_end/fmus.py describes and packs them. It refuses calls that the standard
// forbids.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum { kOk, kWarning, kDiscard, kError, kFatal } Status;

typedef enum {
  kInstantiated = 1,
  kConfiguring = 2,
  kInitializing = 4,
  kInEvent = 8,
  kStepping = 16,
  kEnded = 32,
  kFailed = 64,
} Mode;

enum { kSlots = 48, kElements = 6, kEchoed = 24 };

typedef struct {
  double real;
  int64_t whole;
  size_t length;
  char text[16];
} Element;

typedef struct {
  Mode mode;
  double start, time;  // The time of the last communication point.
  long steps;          // Internal ones.
  bool has_event, wants_to_end, was_set, has_countdown;
  Element slots[kSlots][kElements];  // By value reference.
} State;

typedef struct Fmu Fmu;

typedef struct {
  const char* token;
  double step;  // Internal; 0 takes each communication step whole.
  void (*start)(Fmu*);
  Status (*advance)(Fmu*, double to, double length);
  void (*calculate)(Fmu*);
  void (*on_event)(Fmu*);
  void (*on_clock)(Fmu*, uint32_t clock);
} Model;

struct Fmu {
  const Model* model;
  State state;
  char name[128];
  bool logs, uses_events, may_return_early, has_stop;
  double stop;
  double final_before;  // What noSetFMUStatePriorToCurrentPoint has promised.
  int states, most_states;
  void* environment;
  void (*log)(Fmu*, Status, const char* message);
  void (*logger)(void);
};

#define REAL(reference) (fmu->state.slots[reference][0].real)
#define WHOLE(reference) (fmu->state.slots[reference][0].whole)

const Model* find_model(const char* token);

Fmu* create(const char* name, const char* token);
void destroy(Fmu* fmu);
Status complain(Fmu* fmu, Status status, const char* message);
// Goes to the mode `next`, or stays for 0, if the present one is among `allowed`.
Status pass(Fmu* fmu, int allowed, int next);
Status exit_initialization(Fmu* fmu);
Status do_step(Fmu* fmu, double from, double length, bool is_final, bool* is_early);
// The elements of a variable; null after a complaint.
Element* to_read(Fmu* fmu, uint32_t reference);
Element* to_write(Fmu* fmu, uint32_t reference, bool is_discrete);
Status get_state(Fmu* fmu, State** state);
Status set_state(Fmu* fmu, const State* state);
Status serialized_size(size_t* size);
Status serialize(const State* state, char* bytes, size_t size);
Status deserialize(Fmu* fmu, const char* bytes, size_t size, State** state);
Status free_state(Fmu* fmu, State** state);
