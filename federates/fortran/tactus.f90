! Tactus for Fortran: the C API under its own names, with Fortran's strings, arrays and optional
! arguments. Handles are type(c_ptr). What returns a code in C is a subroutine here, but for
! `tactus_close`; `tactus_error_code` has the code.
module tactus
  use, intrinsic :: iso_c_binding
  use tactus_c
  implicit none
  private :: publish_scalar, publish_vector, publish_bytes, set_scalar, set_vector, send
  private :: to_c, from_c, value_of, value_at, vector_of, or_none, ignore, join_by
  ! A program may want these names for itself.
  private :: c_advance_by, c_advance_to, c_advance_to_next_event, c_appoint, c_as_bytes
  private :: c_as_complex, c_as_text, c_as_vector, c_attribute, c_boolean, c_complex
  private :: c_enable_rollback, c_error_message, c_event, c_event_t, c_fail, c_format_time
  private :: c_input, c_integer, c_join, c_join_function, c_name, c_no_time, c_on_commit, c_output
  private :: c_param, c_param_name, c_param_or, c_parse_time, c_promise, c_publish_to
  private :: c_reject_param, c_resign, c_serve, c_set, c_set_lookahead, c_start_date, c_strlen
  private :: c_enable_checkpoints, c_join_options_t, c_refuse

  type :: tactus_event_t
    character(:), allocatable :: input, sender
    real(c_double) :: time = 0
    type(tactus_tag_t) :: tag = tactus_tag_t(0, 0)
    integer :: priority = 0
    type(tactus_value_t) :: value = tactus_value_t(TACTUS_TYPE_NULL, c_null_ptr, 0)
  end type

  ! A value is a logical, an integer, a real, a complex, a string or a tactus_value_t; an array of
  ! real(c_double); or bytes, as an array of integer(c_int8_t).
  interface tactus_publish
    module procedure publish_scalar, publish_vector, publish_bytes
  end interface
  interface tactus_set
    module procedure set_scalar, set_vector
  end interface

contains

  ! What is left out comes from the environment.
  type(c_ptr) function tactus_join(rti, federate, timeout)
    character(*), intent(in), optional :: rti, federate
    real(c_double), intent(in), optional :: timeout
    tactus_join = join_by(c_join, rti, federate, timeout)
  end function

  type(c_ptr) function tactus_join_function(rti, federate, timeout)
    character(*), intent(in), optional :: rti, federate
    real(c_double), intent(in), optional :: timeout
    tactus_join_function = join_by(c_join_function, rti, federate, timeout)
  end function

  type(c_ptr) function join_by(join, rti, federate, timeout)
    procedure(c_join) :: join
    character(*), intent(in), optional :: rti, federate
    real(c_double), intent(in), optional :: timeout
    character(:), allocatable, target :: address, name
    type(c_join_options_t) :: options
    address = to_c(rti)
    name = to_c(federate)
    options = c_join_options_t(c_sizeof(options), c_loc(address), c_loc(name), 0)
    if (present(timeout)) options%timeout = timeout
    join_by = join(options)
  end function

  function tactus_error_message(member) result(text)
    type(c_ptr), intent(in) :: member
    character(:), allocatable :: text
    text = from_c(c_error_message(member))
  end function

  subroutine tactus_fail(member, message)
    type(c_ptr), intent(in) :: member
    character(*), intent(in) :: message
    call ignore(c_fail(member, to_c(message)))
  end subroutine

  function tactus_name(member) result(text)
    type(c_ptr), intent(in) :: member
    character(:), allocatable :: text
    text = from_c(c_name(member))
  end function

  function tactus_start_date(member) result(text)
    type(c_ptr), intent(in) :: member
    character(:), allocatable :: text
    text = from_c(c_start_date(member))
  end function

  type(tactus_value_t) function tactus_param(member, name, fallback) result(value)
    type(c_ptr), intent(in) :: member
    character(*), intent(in) :: name
    class(*), intent(in), optional, target :: fallback
    if (present(fallback)) then
      value = c_param_or(member, to_c(name), value_of(fallback))
    else
      value = c_param(member, to_c(name))
    end if
  end function

  ! From 1, and empty after the last.
  function tactus_param_name(member, index) result(text)
    type(c_ptr), intent(in) :: member
    integer, intent(in) :: index
    character(:), allocatable :: text
    text = from_c(c_param_name(member, int(index - 1, c_size_t)))
  end function

  subroutine tactus_reject_param(member, name, cause)
    type(c_ptr), intent(in) :: member
    character(*), intent(in) :: name, cause
    call ignore(c_reject_param(member, to_c(name), to_c(cause)))
  end subroutine

  subroutine tactus_refuse(member, cause)
    type(c_ptr), intent(in) :: member
    character(*), intent(in) :: cause
    call ignore(c_refuse(member, to_c(cause)))
  end subroutine

  type(tactus_time_t) function tactus_parse_time(member, text)
    type(c_ptr), intent(in) :: member
    character(*), intent(in) :: text
    tactus_parse_time = c_parse_time(member, to_c(text))
  end function

  function tactus_format_time(member, time) result(text)
    type(c_ptr), intent(in) :: member
    type(tactus_time_t), intent(in) :: time
    character(:), allocatable :: text
    text = from_c(c_format_time(member, time))
  end function

  complex(c_double_complex) function tactus_as_complex(value)
    type(tactus_value_t), intent(in) :: value
    real(c_double) :: real_part, imaginary_part
    call ignore(c_as_complex(value, real_part, imaginary_part))
    tactus_as_complex = cmplx(real_part, imaginary_part, c_double_complex)
  end function

  function tactus_as_text(value) result(text)
    type(tactus_value_t), intent(in) :: value
    character(:), allocatable :: text
    text = from_c(c_as_text(value))
  end function

  function tactus_as_vector(value) result(numbers)
    type(tactus_value_t), intent(in) :: value
    real(c_double), allocatable, target :: numbers(:)
    integer(c_size_t) :: count
    count = c_as_vector(value, c_null_ptr, 0_c_size_t)
    allocate (numbers(count))
    if (count > 0) count = c_as_vector(value, c_loc(numbers), count)
  end function

  function tactus_as_bytes(value) result(bytes)
    type(tactus_value_t), intent(in) :: value
    integer(c_int8_t), allocatable, target :: bytes(:)
    type(c_ptr) :: into
    allocate (bytes(value%size), source=0_c_int8_t)
    into = c_null_ptr
    if (value%size > 0) into = c_loc(bytes)
    call ignore(c_as_bytes(value, into, value%size))
  end function

  type(c_ptr) function tactus_input(federate, name, unit)
    type(c_ptr), intent(in) :: federate
    character(*), intent(in) :: name
    character(*), intent(in), optional :: unit
    tactus_input = c_input(federate, to_c(name), to_c(unit))
  end function

  type(c_ptr) function tactus_output(federate, name, unit)
    type(c_ptr), intent(in) :: federate
    character(*), intent(in) :: name
    character(*), intent(in), optional :: unit
    tactus_output = c_output(federate, to_c(name), to_c(unit))
  end function

  type(c_ptr) function tactus_attribute(federate, name, unit)
    type(c_ptr), intent(in) :: federate
    character(*), intent(in) :: name
    character(*), intent(in), optional :: unit
    tactus_attribute = c_attribute(federate, to_c(name), to_c(unit))
  end function

  ! From 1 to `tactus_event_count`. Any other has an empty `input`.
  type(tactus_event_t) function tactus_event(federate, index) result(event)
    type(c_ptr), intent(in) :: federate
    integer, intent(in) :: index
    type(c_ptr) :: found
    type(c_event_t), pointer :: it
    event%input = ""
    event%sender = ""
    found = c_event(federate, int(index - 1, c_size_t))
    if (.not. c_associated(found)) return
    call c_f_pointer(found, it)
    event%input = from_c(it%input)
    event%sender = from_c(it%sender)
    event%time = it%time
    event%tag = it%tag
    event%priority = it%priority
    event%value = it%value
  end function

  subroutine publish_scalar(output, value, delay, priority, receiver)
    type(c_ptr), intent(in) :: output
    class(*), intent(in), target :: value
    type(tactus_time_t), intent(in), optional :: delay
    integer, intent(in), optional :: priority
    character(*), intent(in), optional :: receiver
    call send(output, value_of(value), delay, priority, receiver)
  end subroutine

  subroutine publish_vector(output, value, delay, priority, receiver)
    type(c_ptr), intent(in) :: output
    real(c_double), intent(in), contiguous, target :: value(:)
    type(tactus_time_t), intent(in), optional :: delay
    integer, intent(in), optional :: priority
    character(*), intent(in), optional :: receiver
    call send(output, vector_of(value), delay, priority, receiver)
  end subroutine

  subroutine publish_bytes(output, value, delay, priority, receiver)
    type(c_ptr), intent(in) :: output
    integer(c_int8_t), intent(in), contiguous, target :: value(:)
    type(tactus_time_t), intent(in), optional :: delay
    integer, intent(in), optional :: priority
    character(*), intent(in), optional :: receiver
    type(tactus_value_t) :: bytes
    bytes = tactus_value_t(TACTUS_TYPE_BYTES, c_null_ptr, size(value, kind=c_size_t))
    if (size(value) > 0) bytes%data = c_loc(value)
    call send(output, bytes, delay, priority, receiver)
  end subroutine

  subroutine send(output, value, delay, priority, receiver)
    type(c_ptr), intent(in) :: output
    type(tactus_value_t), intent(in) :: value
    type(tactus_time_t), intent(in), optional :: delay
    integer, intent(in), optional :: priority
    character(*), intent(in), optional :: receiver
    character(:), allocatable, target :: name
    type(c_ptr) :: name_or_null
    integer(c_int) :: rank
    rank = 0
    if (present(priority)) rank = priority
    name_or_null = c_null_ptr
    if (present(receiver)) then
      name = to_c(receiver)
      name_or_null = c_loc(name)
    end if
    call ignore(c_publish_to(output, name_or_null, value, or_none(delay), rank))
  end subroutine

  subroutine set_scalar(attribute, value)
    type(c_ptr), intent(in) :: attribute
    class(*), intent(in), target :: value
    call ignore(c_set(attribute, value_of(value)))
  end subroutine

  subroutine set_vector(attribute, value)
    type(c_ptr), intent(in) :: attribute
    real(c_double), intent(in), contiguous, target :: value(:)
    call ignore(c_set(attribute, vector_of(value)))
  end subroutine

  logical function tactus_advance_to(federate, time)
    type(c_ptr), intent(in) :: federate
    type(tactus_time_t), intent(in) :: time
    tactus_advance_to = c_advance_to(federate, time)
  end function

  logical function tactus_advance_by(federate, delay)
    type(c_ptr), intent(in) :: federate
    type(tactus_time_t), intent(in) :: delay
    tactus_advance_by = c_advance_by(federate, delay)
  end function

  logical function tactus_advance_to_next_event(federate, limit)
    type(c_ptr), intent(in) :: federate
    type(tactus_time_t), intent(in), optional :: limit
    tactus_advance_to_next_event = c_advance_to_next_event(federate, or_none(limit))
  end function

  subroutine tactus_resign(federate)
    type(c_ptr), intent(in) :: federate
    call ignore(c_resign(federate))
  end subroutine

  subroutine tactus_set_lookahead(federate, lookahead)
    type(c_ptr), intent(in) :: federate
    type(tactus_time_t), intent(in) :: lookahead
    call ignore(c_set_lookahead(federate, lookahead))
  end subroutine

  subroutine tactus_promise(federate, time, kind)
    type(c_ptr), intent(in) :: federate
    type(tactus_time_t), intent(in) :: time
    integer, intent(in), optional :: kind
    integer(c_int) :: chosen
    chosen = TACTUS_PROMISE_UNCONDITIONAL
    if (present(kind)) chosen = kind
    call ignore(c_promise(federate, time, chosen))
  end subroutine

  subroutine tactus_appoint(federate, receiver, time)
    type(c_ptr), intent(in) :: federate
    character(*), intent(in) :: receiver
    type(tactus_time_t), intent(in) :: time
    call ignore(c_appoint(federate, to_c(receiver), time))
  end subroutine

  subroutine tactus_enable_rollback(federate, save, restore, user)
    type(c_ptr), intent(in) :: federate, user
    procedure(tactus_save_t) :: save
    procedure(tactus_action_t) :: restore
    call ignore(c_enable_rollback(federate, c_funloc(save), c_funloc(restore), user))
  end subroutine

  ! With neither callback there are no checkpoints.
  subroutine tactus_enable_checkpoints(federate, save, restore, user)
    type(c_ptr), intent(in) :: federate
    procedure(tactus_save_t), optional :: save
    procedure(tactus_action_t), optional :: restore
    type(c_ptr), intent(in), optional :: user
    type(c_funptr) :: save_or_null, restore_or_null
    type(c_ptr) :: user_or_null
    save_or_null = c_null_funptr
    restore_or_null = c_null_funptr
    user_or_null = c_null_ptr
    if (present(save)) save_or_null = c_funloc(save)
    if (present(restore)) restore_or_null = c_funloc(restore)
    if (present(user)) user_or_null = user
    call ignore(c_enable_checkpoints(federate, save_or_null, restore_or_null, user_or_null))
  end subroutine

  subroutine tactus_on_commit(federate, action, user, data, size)
    type(c_ptr), intent(in) :: federate, user, data
    procedure(tactus_action_t) :: action
    integer(c_size_t), intent(in) :: size
    call ignore(c_on_commit(federate, c_funloc(action), user, data, size))
  end subroutine

  subroutine tactus_serve(function, evaluate, user)
    type(c_ptr), intent(in) :: function, user
    procedure(tactus_evaluate_t) :: evaluate
    call ignore(c_serve(function, c_funloc(evaluate), user))
  end subroutine

  ! Without the blanks that pad it.
  function to_c(text) result(ended)
    character(*), intent(in), optional :: text
    character(:), allocatable :: ended
    ended = c_null_char
    if (present(text)) ended = trim(text)//c_null_char
  end function

  function from_c(start) result(text)
    type(c_ptr), intent(in) :: start
    character(:), allocatable :: text
    character(kind=c_char), pointer :: letters(:)
    text = ""
    if (.not. c_associated(start)) return
    call c_f_pointer(start, letters, [c_strlen(start)])
    text = transfer(letters, repeat(" ", size(letters)))
  end function

  ! What is none of these gets a type that the library refuses.
  type(tactus_value_t) function value_of(given) result(value)
    class(*), intent(in), target :: given
    class(*), allocatable :: a_value
    value = tactus_value_t(-1, c_null_ptr, 0)
    select type (given)
    type is (logical)
      value = c_boolean(logical(given, c_bool))
    type is (logical(c_bool))
      value = c_boolean(given)
    type is (integer(c_int8_t))
      value = c_integer(int(given, c_int64_t))
    type is (integer(c_int16_t))
      value = c_integer(int(given, c_int64_t))
    type is (integer(c_int32_t))
      value = c_integer(int(given, c_int64_t))
    type is (integer(c_int64_t))
      value = c_integer(given)
    type is (real(c_float))
      value = tactus_number(real(given, c_double))
    type is (real(c_double))
      value = tactus_number(given)
    type is (complex(c_float_complex))
      value = c_complex(real(given, c_double), real(aimag(given), c_double))
    type is (complex(c_double_complex))
      value = c_complex(real(given), aimag(given))
    type is (character(*))
      value = tactus_value_t(TACTUS_TYPE_TEXT, c_null_ptr, len_trim(given, c_size_t))
      if (value%size > 0) value%data = c_loc(given(1:1))
    class default
      ! `type is` takes no type that is bind(c).
      allocate (a_value, source=value)
      if (same_type_as(given, a_value)) value = value_at(given)
    end select
  end function

  type(tactus_value_t) function value_at(given) result(value)
    type(*), intent(in), target :: given
    type(tactus_value_t), pointer :: it
    call c_f_pointer(c_loc(given), it)
    value = it
  end function

  type(tactus_value_t) function vector_of(numbers) result(value)
    real(c_double), intent(in), contiguous, target :: numbers(:)
    value = tactus_value_t(TACTUS_TYPE_VECTOR, c_null_ptr, 8*size(numbers, kind=c_size_t))
    if (size(numbers) > 0) value%data = c_loc(numbers)
  end function

  type(tactus_time_t) function or_none(time)
    type(tactus_time_t), intent(in), optional :: time
    or_none = c_no_time()
    if (present(time)) or_none = time
  end function

  ! The member keeps the error.
  subroutine ignore(code)
    integer(c_int), intent(in) :: code
    if (code /= TACTUS_OK) return
  end subroutine
end module
