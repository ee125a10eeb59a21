! The types and functions of <tactus/tactus.h>, as C has them. Programs use the module `tactus`,
! which passes on those named tactus_* and wraps those named c_*.
module tactus_c
  use, intrinsic :: iso_c_binding
  implicit none

  enum, bind(c)
    enumerator :: TACTUS_OK = 0, TACTUS_ERROR_USAGE, TACTUS_ERROR_CONNECTION, TACTUS_ERROR_REFUSED
    enumerator :: TACTUS_ERROR_PARAMETER, TACTUS_ERROR_TYPE, TACTUS_ERROR_TIME
    enumerator :: TACTUS_ERROR_RUN_FAILED, TACTUS_ERROR_SYSTEM = 100
    enumerator :: TACTUS_TYPE_NULL = 0, TACTUS_TYPE_BOOLEAN, TACTUS_TYPE_INTEGER, TACTUS_TYPE_NUMBER
    enumerator :: TACTUS_TYPE_TEXT, TACTUS_TYPE_BYTES, TACTUS_TYPE_VECTOR, TACTUS_TYPE_JSON
    enumerator :: TACTUS_TYPE_COMPLEX
    enumerator :: TACTUS_PROMISE_UNCONDITIONAL = 0, TACTUS_PROMISE_CONDITIONAL
  end enum

  type, bind(c) :: tactus_time_t
    private
    integer(c_int32_t) :: form
    real(c_double) :: seconds
    integer(c_int64_t) :: ticks
  end type

  type, bind(c) :: tactus_tag_t
    integer(c_int64_t) :: ticks
    integer(c_int32_t) :: microstep
  end type

  type, bind(c) :: tactus_value_t
    integer(c_int32_t) :: type
    type(c_ptr) :: data
    integer(c_size_t) :: size
    integer(c_int64_t), private :: held(2) = 0
    type(c_ptr), private :: source = c_null_ptr
  end type

  type, bind(c) :: c_join_options_t
    integer(c_size_t) :: size
    type(c_ptr) :: rti, federate
    real(c_double) :: timeout
  end type

  type, bind(c) :: c_event_t
    type(c_ptr) :: input, sender
    real(c_double) :: time
    type(tactus_tag_t) :: tag
    integer(c_int32_t) :: priority
    type(tactus_value_t) :: value
  end type

  abstract interface
    type(c_ptr) function tactus_save_t(user, size) bind(c)
      import
      type(c_ptr), value :: user
      integer(c_size_t), intent(out) :: size
    end function
    subroutine tactus_action_t(user, data, size) bind(c)
      import
      type(c_ptr), value :: user, data
      integer(c_size_t), value :: size
    end subroutine
    type(tactus_value_t) function tactus_evaluate_t(user, arguments, count) bind(c)
      import
      type(c_ptr), value :: user
      integer(c_size_t), value :: count
      type(tactus_value_t), intent(in) :: arguments(count)
    end function
  end interface

  interface
    integer(c_int) function tactus_error_code(member) bind(c)
      import
      type(c_ptr), value :: member
    end function
    subroutine tactus_clear_error(member) bind(c)
      import
      type(c_ptr), value :: member
    end subroutine
    type(tactus_time_t) function tactus_ticks(ticks) bind(c)
      import
      integer(c_int64_t), value :: ticks
    end function
    type(tactus_value_t) function tactus_null() bind(c)
      import
    end function
    integer(c_int64_t) function tactus_as_integer(value) bind(c)
      import
      type(tactus_value_t), value :: value
    end function
    real(c_double) function tactus_as_number(value) bind(c)
      import
      type(tactus_value_t), value :: value
    end function
    logical(c_bool) function tactus_as_boolean(value) bind(c)
      import
      type(tactus_value_t), value :: value
    end function
    type(tactus_time_t) function tactus_as_time(value) bind(c)
      import
      type(tactus_value_t), value :: value
    end function
    integer(c_int) function tactus_close(member) bind(c)
      import
      type(c_ptr), value :: member
    end function
    integer(c_int) function tactus_index(member) bind(c)
      import
      type(c_ptr), value :: member
    end function
    integer(c_int) function tactus_count(member) bind(c)
      import
      type(c_ptr), value :: member
    end function
    integer(c_int64_t) function tactus_seed(member) bind(c)
      import
      type(c_ptr), value :: member
    end function
    real(c_double) function tactus_lookahead(member) bind(c)
      import
      type(c_ptr), value :: member
    end function
    type(tactus_value_t) function tactus_value(input) bind(c)
      import
      type(c_ptr), value :: input
    end function
    logical(c_bool) function tactus_has_value(input) bind(c)
      import
      type(c_ptr), value :: input
    end function
    logical(c_bool) function tactus_updated(input) bind(c)
      import
      type(c_ptr), value :: input
    end function
    real(c_double) function tactus_now(federate) bind(c)
      import
      type(c_ptr), value :: federate
    end function
    type(tactus_tag_t) function tactus_tag(federate) bind(c)
      import
      type(c_ptr), value :: federate
    end function
    integer(c_int) function tactus_iteration(federate) bind(c)
      import
      type(c_ptr), value :: federate
    end function
    integer(c_size_t) function tactus_event_count(federate) bind(c)
      import
      type(c_ptr), value :: federate
    end function
    integer(c_int64_t) function tactus_random(federate) bind(c)
      import
      type(c_ptr), value :: federate
    end function
    real(c_double) function tactus_random_uniform(federate) bind(c)
      import
      type(c_ptr), value :: federate
    end function
    real(c_double) function tactus_random_exponential(federate, mean) bind(c)
      import
      type(c_ptr), value :: federate
      real(c_double), value :: mean
    end function
    integer(c_int64_t) function tactus_random_below(federate, bound) bind(c)
      import
      type(c_ptr), value :: federate
      integer(c_int64_t), value :: bound
    end function
    integer(c_int64_t) function tactus_random_key(federate) bind(c)
      import
      type(c_ptr), value :: federate
    end function
    type(tactus_value_t) function tactus_number(number) bind(c)
      import
      real(c_double), value :: number
    end function
    integer(c_int64_t) function tactus_to_ticks(member, time) bind(c)
      import
      type(c_ptr), value :: member
      type(tactus_time_t), value :: time
    end function
    type(tactus_time_t) function tactus_seconds(seconds) bind(c)
      import
      real(c_double), value :: seconds
    end function
  end interface

  interface
    type(c_ptr) function c_error_message(member) bind(c, name="tactus_error_message")
      import
      type(c_ptr), value :: member
    end function
    type(tactus_time_t) function c_no_time() bind(c, name="tactus_no_time")
      import
    end function
    type(tactus_value_t) function c_boolean(truth) bind(c, name="tactus_boolean")
      import
      logical(c_bool), value :: truth
    end function
    type(tactus_value_t) function c_integer(whole) bind(c, name="tactus_integer")
      import
      integer(c_int64_t), value :: whole
    end function
    type(tactus_value_t) function c_complex(real, imag) bind(c, name="tactus_complex")
      import
      real(c_double), value :: real, imag
    end function
    integer(c_int) function c_as_complex(value, real, imag) bind(c, name="tactus_as_complex")
      import
      type(tactus_value_t), value :: value
      real(c_double), intent(out) :: real, imag
    end function
    type(c_ptr) function c_as_text(value) bind(c, name="tactus_as_text")
      import
      type(tactus_value_t), value :: value
    end function
    integer(c_size_t) function c_as_vector(value, into, room) bind(c, name="tactus_as_vector")
      import
      type(tactus_value_t), value :: value
      type(c_ptr), value :: into
      integer(c_size_t), value :: room
    end function
    type(c_ptr) function c_join(options) bind(c, name="tactus_join")
      import
      type(c_join_options_t), intent(in) :: options
    end function
    type(c_ptr) function c_join_function(options) bind(c, name="tactus_join_function")
      import
      type(c_join_options_t), intent(in) :: options
    end function
    type(c_ptr) function c_name(member) bind(c, name="tactus_name")
      import
      type(c_ptr), value :: member
    end function
    type(c_ptr) function c_start_date(member) bind(c, name="tactus_start_date")
      import
      type(c_ptr), value :: member
    end function
    type(tactus_value_t) function c_param(member, name) bind(c, name="tactus_param")
      import
      type(c_ptr), value :: member
      character(kind=c_char), intent(in) :: name(*)
    end function
    type(tactus_value_t) function c_param_or(member, name, fallback) bind(c, name="tactus_param_or")
      import
      type(c_ptr), value :: member
      character(kind=c_char), intent(in) :: name(*)
      type(tactus_value_t), value :: fallback
    end function
    type(c_ptr) function c_param_name(member, index) bind(c, name="tactus_param_name")
      import
      type(c_ptr), value :: member
      integer(c_size_t), value :: index
    end function
    integer(c_int) function c_reject_param(member, name, cause) bind(c, name="tactus_reject_param")
      import
      type(c_ptr), value :: member
      character(kind=c_char), intent(in) :: name(*), cause(*)
    end function
    integer(c_int) function c_refuse(member, cause) bind(c, name="tactus_refuse")
      import
      type(c_ptr), value :: member
      character(kind=c_char), intent(in) :: cause(*)
    end function
    type(tactus_time_t) function c_parse_time(member, text) bind(c, name="tactus_parse_time")
      import
      type(c_ptr), value :: member
      character(kind=c_char), intent(in) :: text(*)
    end function
    type(c_ptr) function c_format_time(member, time) bind(c, name="tactus_format_time")
      import
      type(c_ptr), value :: member
      type(tactus_time_t), value :: time
    end function
    integer(c_int) function c_fail(member, message) bind(c, name="tactus_fail")
      import
      type(c_ptr), value :: member
      character(kind=c_char), intent(in) :: message(*)
    end function
    type(c_ptr) function c_input(federate, name, unit) bind(c, name="tactus_input")
      import
      type(c_ptr), value :: federate
      character(kind=c_char), intent(in) :: name(*), unit(*)
    end function
    type(c_ptr) function c_output(federate, name, unit) bind(c, name="tactus_output")
      import
      type(c_ptr), value :: federate
      character(kind=c_char), intent(in) :: name(*), unit(*)
    end function
    type(c_ptr) function c_attribute(federate, name, unit) bind(c, name="tactus_attribute")
      import
      type(c_ptr), value :: federate
      character(kind=c_char), intent(in) :: name(*), unit(*)
    end function
    integer(c_int) function c_publish_to(output, receiver, value, delay, priority) &
        bind(c, name="tactus_publish_to")
      import
      type(c_ptr), value :: output, receiver
      type(tactus_value_t), value :: value
      type(tactus_time_t), value :: delay
      integer(c_int), value :: priority
    end function
    integer(c_int) function c_set(attribute, value) bind(c, name="tactus_set")
      import
      type(c_ptr), value :: attribute
      type(tactus_value_t), value :: value
    end function
    logical(c_bool) function c_advance_to(federate, time) bind(c, name="tactus_advance_to")
      import
      type(c_ptr), value :: federate
      type(tactus_time_t), value :: time
    end function
    logical(c_bool) function c_advance_by(federate, delay) bind(c, name="tactus_advance_by")
      import
      type(c_ptr), value :: federate
      type(tactus_time_t), value :: delay
    end function
    logical(c_bool) function c_advance_to_next_event(federate, limit) &
        bind(c, name="tactus_advance_to_next_event")
      import
      type(c_ptr), value :: federate
      type(tactus_time_t), value :: limit
    end function
    integer(c_int) function c_resign(federate) bind(c, name="tactus_resign")
      import
      type(c_ptr), value :: federate
    end function
    type(c_ptr) function c_event(federate, index) bind(c, name="tactus_event")
      import
      type(c_ptr), value :: federate
      integer(c_size_t), value :: index
    end function
    integer(c_int) function c_set_lookahead(federate, lookahead) &
        bind(c, name="tactus_set_lookahead")
      import
      type(c_ptr), value :: federate
      type(tactus_time_t), value :: lookahead
    end function
    integer(c_int) function c_promise(federate, time, kind) bind(c, name="tactus_promise")
      import
      type(c_ptr), value :: federate
      type(tactus_time_t), value :: time
      integer(c_int), value :: kind
    end function
    integer(c_int) function c_appoint(federate, receiver, time) bind(c, name="tactus_appoint")
      import
      type(c_ptr), value :: federate
      character(kind=c_char), intent(in) :: receiver(*)
      type(tactus_time_t), value :: time
    end function
    integer(c_int) function c_enable_rollback(federate, save, restore, user) &
        bind(c, name="tactus_enable_rollback")
      import
      type(c_ptr), value :: federate, user
      type(c_funptr), value :: save, restore
    end function
    integer(c_int) function c_enable_checkpoints(federate, save, restore, user) &
        bind(c, name="tactus_enable_checkpoints")
      import
      type(c_ptr), value :: federate, user
      type(c_funptr), value :: save, restore
    end function
    integer(c_int) function c_on_commit(federate, action, user, data, size) &
        bind(c, name="tactus_on_commit")
      import
      type(c_ptr), value :: federate, user, data
      type(c_funptr), value :: action
      integer(c_size_t), value :: size
    end function
    integer(c_int) function c_serve(function, evaluate, user) bind(c, name="tactus_serve")
      import
      type(c_ptr), value :: function, user
      type(c_funptr), value :: evaluate
    end function
    integer(c_int) function c_as_bytes(value, into, size) bind(c, name="tactus_as_bytes")
      import
      type(tactus_value_t), value :: value
      type(c_ptr), value :: into
      integer(c_size_t), value :: size
    end function
    integer(c_size_t) function c_strlen(text) bind(c, name="strlen")
      import
      type(c_ptr), value :: text
    end function
  end interface
end module
