// The C API: a federate that owns its loop, or a function, in C99 or any language that can call it.
//
// The names are those of the C++ headers beside this one, which say more of what each call means.
// One thread at a time may use a member and its handles. Text is UTF-8 and ends with a NUL.
#ifndef TACTUS_TACTUS_H
#define TACTUS_TACTUS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "tactus/version.h"

#ifdef __cplusplus
extern "C" {
#endif

// Handles. The last three belong to their member, and last as long.
typedef struct tactus_member tactus_member_t;
typedef struct tactus_input_handle tactus_input_t;
typedef struct tactus_output_handle tactus_output_t;
typedef struct tactus_attribute_handle tactus_attribute_t;

// ---- Errors
//
// A call that goes wrong returns its code if it returns `tactus_code_t`, and otherwise 0, false, ""
// or NULL. The member keeps the first such error. Unless it is cleared, the next advance or
// `tactus_close` reports it as `tactus_fail` does, so a program need not check each call. Any call
// takes a NULL handle for TACTUS_ERROR_USAGE.

typedef int tactus_code_t;
enum {
  TACTUS_OK = 0,
  TACTUS_ERROR_USAGE = 1,       // A call that is not allowed now, or with such arguments.
  TACTUS_ERROR_CONNECTION = 2,  // There is no RTI at the address, or it has gone.
  TACTUS_ERROR_REFUSED = 3,     // The RTI does not let this process join.
  TACTUS_ERROR_PARAMETER = 4,   // A parameter is missing, has the wrong type or was rejected.
  TACTUS_ERROR_TYPE = 5,        // A value was read as a type that it does not have.
  TACTUS_ERROR_TIME = 6,        // A time is malformed, negative or too large.
  TACTUS_ERROR_RUN_FAILED = 7,  // The run has failed, here or in another federate.
  TACTUS_ERROR_SYSTEM = 100     // Any other exception of C++, such as a lack of memory.
};

tactus_code_t tactus_error_code(const tactus_member_t* member);
// Never NULL. It lasts until the error is cleared, or the next advance.
const char* tactus_error_message(tactus_member_t* member);
void tactus_clear_error(tactus_member_t* member);

// ---- Times and delays. Make them with these three; the fields are private.

typedef struct {
  int32_t form;
  double seconds;
  int64_t ticks;
} tactus_time_t;

tactus_time_t tactus_seconds(double seconds);  // Read as its shortest decimal.
tactus_time_t tactus_ticks(int64_t ticks);     // A count of the federation's resolution.
tactus_time_t tactus_no_time(void);            // For a limit or a delay that is left out.

// An exact point in a run. During start-up the microstep is -1.
typedef struct {
  int64_t ticks;
  int32_t microstep;
} tactus_tag_t;

// ---- Values
//
// A value holds a truth value or a number itself, and only points to text, bytes, a vector or JSON.
// What the library points to lasts until the next advance; a parameter, as long as the member.

enum {
  TACTUS_TYPE_NULL = 0,
  TACTUS_TYPE_BOOLEAN = 1,
  TACTUS_TYPE_INTEGER = 2,
  TACTUS_TYPE_NUMBER = 3,
  TACTUS_TYPE_TEXT = 4,
  TACTUS_TYPE_BYTES = 5,
  TACTUS_TYPE_VECTOR = 6,
  TACTUS_TYPE_JSON = 7,
  TACTUS_TYPE_COMPLEX = 8
};

typedef struct {
  int32_t type;
  const void* data;  // Of text, bytes, a vector or JSON; otherwise NULL.
  size_t size;       // Of `data`, in bytes and with no NUL.
  int64_t held[2];   // Private.
  void* source;      // Private.
} tactus_value_t;

tactus_value_t tactus_null(void);
tactus_value_t tactus_boolean(bool truth);
tactus_value_t tactus_integer(int64_t whole);
tactus_value_t tactus_number(double number);
tactus_value_t tactus_complex(double real, double imag);
tactus_value_t tactus_text(const char* text);
// Clear a struct's padding, or the digest will vary.
tactus_value_t tactus_bytes(const void* data, size_t size);
tactus_value_t tactus_vector(const double* numbers, size_t count);
// Any JSON. It is checked when it is sent, and arrives as it would from the line protocol.
tactus_value_t tactus_json(const char* text);

// These convert as in C++. An error goes to the member that the value came from. For an input that
// has no value yet they give zero, or nothing.
bool tactus_as_boolean(tactus_value_t value);
int64_t tactus_as_integer(tactus_value_t value);
double tactus_as_number(tactus_value_t value);
tactus_code_t tactus_as_complex(tactus_value_t value, double* real, double* imag);
const char* tactus_as_text(tactus_value_t value);  // "" after an error.
// Copies exactly `size` bytes, such as a struct's. Another size is an error.
tactus_code_t tactus_as_bytes(tactus_value_t value, void* into, size_t size);
// Returns the count of numbers, and copies them unless `into` is NULL. More than `room` is an
// error.
size_t tactus_as_vector(tactus_value_t value, double* into, size_t room);
tactus_time_t tactus_as_time(tactus_value_t value);  // Seconds, or text such as "100 ms".

// ---- Joining and leaving

// What is NULL or 0 comes from the environment, as does everything if the options are NULL. Later
// versions may add fields at the end, so name those that you set:
//   tactus_join_options_t options = {.size = sizeof options, .federate = "tank"};
typedef struct {
  size_t size;           // Of this struct. It tells the library which fields the program has.
  const char* rti;       // TACTUS_RTI: "tcp://HOST:PORT".
  const char* federate;  // TACTUS_FEDERATE: "tank", or "tank[3]" for one of several.
  double timeout;        // TACTUS_JOIN_TIMEOUT, or 10: seconds to wait for the RTI.
} tactus_join_options_t;

// If it cannot join, the member holds the error. Close it either way.
tactus_member_t* tactus_join(const tactus_join_options_t* options);
// Resigns if the run is still going on, and frees the member. Returns the code of its error, which
// suits `main`, and writes the message to standard error unless the program has fetched it.
tactus_code_t tactus_close(tactus_member_t* member);

// ---- What every member has

const char* tactus_name(tactus_member_t* member);
uint32_t tactus_index(tactus_member_t* member);
uint32_t tactus_count(tactus_member_t* member);
uint64_t tactus_seed(tactus_member_t* member);
double tactus_lookahead(tactus_member_t* member);
const char* tactus_start_date(tactus_member_t* member);

// Read each before the first advance. One that is missing, or is then read as a type that it does
// not have, ends the run with its file and line.
tactus_value_t tactus_param(tactus_member_t* member, const char* name);
tactus_value_t tactus_param_or(tactus_member_t* member, const char* name, tactus_value_t fallback);
// The names in order from 0, and NULL after the last. All of them then count as read.
const char* tactus_param_name(tactus_member_t* member, size_t index);
// `cause` follows the name in a sentence: "must be at least 1". Returns TACTUS_ERROR_PARAMETER.
tactus_code_t tactus_reject_param(tactus_member_t* member, const char* name, const char* cause);
// Before the first advance, ends the run for any other mistake of the user's, with the same code.
tactus_code_t tactus_refuse(tactus_member_t* member, const char* cause);

int64_t tactus_to_ticks(tactus_member_t* member, tactus_time_t time);
tactus_time_t tactus_parse_time(tactus_member_t* member, const char* text);
// Seconds as an exact decimal. It lasts until the next such call.
const char* tactus_format_time(tactus_member_t* member, tactus_time_t time);

// Reports an error at the current tag, or in a function's current call.
tactus_code_t tactus_fail(tactus_member_t* member, const char* message);

// ---- A federate's names. Declare them before the first advance. The unit may be NULL.

tactus_input_t* tactus_input(tactus_member_t* federate, const char* name, const char* unit);
tactus_output_t* tactus_output(tactus_member_t* federate, const char* name, const char* unit);
tactus_attribute_t* tactus_attribute(tactus_member_t* federate, const char* name, const char* unit);

tactus_value_t tactus_value(tactus_input_t* input);  // The last that has come.
bool tactus_has_value(tactus_input_t* input);
bool tactus_updated(tactus_input_t* input);  // By the last advance.

// To all subscribers, with the lookahead as the delay.
tactus_code_t tactus_publish(tactus_output_t* output, tactus_value_t value);
// To "pump" or "house[7]", or to all if `receiver` is NULL. `delay` may be `tactus_no_time()`.
tactus_code_t tactus_publish_to(tactus_output_t* output, const char* receiver, tactus_value_t value,
                                tactus_time_t delay, int32_t priority);
tactus_code_t tactus_set(tactus_attribute_t* attribute, tactus_value_t value);

// ---- A federate's time

// True at the next call. False once the run is over, and after an error: the code tells which.
bool tactus_advance_to(tactus_member_t* federate, tactus_time_t time);
bool tactus_advance_by(tactus_member_t* federate, tactus_time_t delay);
bool tactus_advance_to_next_event(tactus_member_t* federate, tactus_time_t limit);
// Makes this call the last. A federate that holds an error cannot resign.
tactus_code_t tactus_resign(tactus_member_t* federate);

double tactus_now(tactus_member_t* federate);
tactus_tag_t tactus_tag(tactus_member_t* federate);
uint32_t tactus_iteration(tactus_member_t* federate);

// One delivery. Later versions may add fields at the end.
typedef struct {
  const char* input;
  const char* sender;  // What `tactus_publish_to` takes.
  double time;
  tactus_tag_t tag;
  int32_t priority;
  tactus_value_t value;
} tactus_event_t;

// The events of this call in order from 0, and NULL after the last. They last until the next
// advance.
const tactus_event_t* tactus_event(tactus_member_t* federate, size_t index);
size_t tactus_event_count(tactus_member_t* federate);

// A stream keyed by the seed and the federate's id, which rolls back with it.
uint64_t tactus_random(tactus_member_t* federate);
double tactus_random_uniform(tactus_member_t* federate);
double tactus_random_exponential(tactus_member_t* federate, double mean);
uint64_t tactus_random_below(tactus_member_t* federate, uint64_t bound);
uint64_t tactus_random_key(tactus_member_t* federate);

// Promises about sends to others.
enum { TACTUS_PROMISE_UNCONDITIONAL = 0, TACTUS_PROMISE_CONDITIONAL = 1 };
tactus_code_t tactus_set_lookahead(tactus_member_t* federate, tactus_time_t lookahead);
tactus_code_t tactus_promise(tactus_member_t* federate, tactus_time_t time, int kind);
tactus_code_t tactus_appoint(tactus_member_t* federate, const char* receiver, tactus_time_t time);

// ---- Rolling back and checkpoints
//
// Callbacks run inside an advance, get `user` as it was given, and must return. They may call
// `tactus_fail`, but must not act, advance or close.

// Returns the state and sets its size. It is copied at once.
typedef const void* (*tactus_save_t)(void* user, size_t* size);
// Gets a copy of some bytes, which lasts until it returns.
typedef void (*tactus_action_t)(void* user, const void* data, size_t size);

tactus_code_t tactus_enable_rollback(tactus_member_t* federate, tactus_save_t save,
                                     tactus_action_t restore, void* user);
// Checkpoints use the callbacks for rollback, unless this gives them their own. `save` may decline
// by returning NULL. If both are NULL there are no checkpoints.
tactus_code_t tactus_enable_checkpoints(tactus_member_t* federate, tactus_save_t save,
                                        tactus_action_t restore, void* user);
// Copies `data`, and gives it to `action` once this call is certain; else never.
tactus_code_t tactus_on_commit(tactus_member_t* federate, tactus_action_t action, void* user,
                               const void* data, size_t size);

// ---- A worker of a [[function]]

// Returns a number, a truth value, or `tactus_null()` for unknown. The arguments last until then.
typedef tactus_value_t (*tactus_evaluate_t)(void* user, const tactus_value_t* arguments,
                                            size_t count);

tactus_member_t* tactus_join_function(const tactus_join_options_t* options);
// Returns when the run is over. An error that `evaluate` leaves is that of its call.
tactus_code_t tactus_serve(tactus_member_t* function, tactus_evaluate_t evaluate, void* user);

#ifdef __cplusplus
}
#endif

#endif
