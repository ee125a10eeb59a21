! A body that takes heat from another, in proportion to the difference of their temperatures.
program body
  use tactus
  implicit none
  type(c_ptr) :: federate, other, own
  real(c_double) :: temperature, rate, step

  federate = tactus_join()
  temperature = tactus_as_number(tactus_param(federate, "temperature"))
  rate = tactus_as_number(tactus_param(federate, "rate", 0.01d0))
  if (rate < 0) call tactus_reject_param(federate, "rate", "must not be negative")
  other = tactus_input(federate, "other", "K")
  own = tactus_output(federate, "temperature", "K")
  step = tactus_lookahead(federate)

  call tactus_publish(own, temperature)
  do while (tactus_advance_by(federate, tactus_seconds(step)))
    temperature = temperature + step*rate*(tactus_as_number(tactus_value(other)) - temperature)
    call tactus_publish(own, temperature)
  end do
  if (tactus_close(federate) /= TACTUS_OK) stop 1
end program
