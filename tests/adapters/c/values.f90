! Answers each event with a change of its value, and uses the rest of the Fortran module. With an
! argument it is a function instead.
program values
  use callbacks
  implicit none
  type(c_ptr) :: federate, in, out, totals
  type(tactus_event_t) :: event
  real(c_double), target :: total = 0
  real(c_double), allocatable :: numbers(:)
  character(20) :: suffix
  integer :: at
  integer(c_int16_t) :: c_input = 7  ! The module's own use of this name does not show.

  if (command_argument_count() > 0) then
    federate = tactus_join_function()
    call tactus_serve(federate, twice, c_null_ptr)
    if (tactus_close(federate) /= TACTUS_OK) stop 1
    stop
  end if

  federate = tactus_join()
  in = tactus_input(federate, "in")
  out = tactus_output(federate, "out   ")
  totals = tactus_attribute(federate, "totals")
  allocate (numbers(0))
  suffix = tactus_as_text(tactus_param(federate, "suffix", "!"))
  print "(a)", tactus_name(federate)//" "//tactus_param_name(federate, 1)//" "// &
    tactus_format_time(federate, tactus_parse_time(federate, "250 ms"))
  out = tactus_output(federate, "")
  print "(i0, 1x, a)", tactus_error_code(federate), tactus_error_message(federate)
  call tactus_clear_error(federate)
  out = tactus_output(federate, "out")
  call tactus_enable_rollback(federate, save_total, restore_total, c_loc(total))
  call tactus_promise(federate, tactus_seconds(1d0))

  do while (tactus_advance_to_next_event(federate))
    do at = 1, int(tactus_event_count(federate))
      event = tactus_event(federate, at)
      total = total + event%time + event%priority
      select case (event%value%type)
      case (TACTUS_TYPE_BOOLEAN)
        call tactus_publish(out, .not. tactus_as_boolean(event%value))
      case (TACTUS_TYPE_INTEGER)
        call tactus_publish(out, tactus_as_integer(event%value) + 1, priority=-1)
      case (TACTUS_TYPE_NUMBER)
        call tactus_publish(out, tactus_as_number(event%value)/2, tactus_seconds(2d0))
      case (TACTUS_TYPE_COMPLEX)
        call tactus_publish(out, conjg(tactus_as_complex(event%value)), receiver=event%sender)
      case (TACTUS_TYPE_TEXT)
        call tactus_publish(out, tactus_as_text(event%value)//event%input//suffix)
        call tactus_publish(out, tactus_as_bytes(event%value))
      case default
        numbers = tactus_as_vector(event%value)
        call tactus_publish(out, numbers(size(numbers):1:-1))
      end select
    end do
    call tactus_publish(out, event%value, tactus_seconds(3d0))
    call tactus_publish(out, tactus_null(), tactus_seconds(3d0))
    call tactus_publish(out, c_input, tactus_seconds(3d0))
    call tactus_set(totals, [total, tactus_now(federate)])
    call tactus_on_commit(federate, print_total, c_null_ptr, c_loc(total), c_sizeof(total))
  end do
  if (tactus_close(federate) /= TACTUS_OK) stop 1
end program
