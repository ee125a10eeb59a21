! Counts its calls, and prints the time of each. It has checkpoints, and cannot roll back.
program counter
  use callbacks
  implicit none
  type(c_ptr) :: federate, calls
  real(c_double), target :: total = 0

  federate = tactus_join()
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
