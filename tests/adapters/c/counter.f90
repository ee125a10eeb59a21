! Counts its calls, and prints the time of each. It has checkpoints, and cannot roll back. With an
! argument it joins the RTI at that address as "f".
program counter
  use callbacks
  implicit none
  type(c_ptr) :: federate, calls
  real(c_double), target :: total = 0
  character(100) :: address

  if (command_argument_count() > 0) then
    call get_command_argument(1, address)
    federate = tactus_join(address, "f", timeout=60d0)
  else
    federate = tactus_join()
  end if
  if (tactus_lookahead(federate) > 0) call tactus_refuse(federate, "it takes no lookahead")
  calls = tactus_attribute(federate, "calls")
  if (tactus_as_boolean(tactus_param(federate, "checkpoints", .true.))) then
    call tactus_enable_checkpoints(federate, save_total, restore_total, c_loc(total))
  else
    call tactus_enable_checkpoints(federate)
  end if
  do while (tactus_advance_by(federate, tactus_seconds(1d0)))
    total = total + 1
    call tactus_set(calls, total)
    print "(a, i0)", "at ", nint(tactus_now(federate))
  end do
  if (tactus_close(federate) /= TACTUS_OK) stop 1
end program
