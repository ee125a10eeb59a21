! The callbacks of this folder's Fortran programs.
module callbacks
  use tactus
  implicit none
contains
  type(c_ptr) function save_total(user, size) bind(c)
    type(c_ptr), value :: user
    integer(c_size_t), intent(out) :: size
    size = 8
    save_total = user
  end function

  subroutine restore_total(user, data, size) bind(c)
    type(c_ptr), value :: user, data
    integer(c_size_t), value :: size
    real(c_double), pointer :: total, saved
    if (size /= 8) error stop
    call c_f_pointer(user, total)
    call c_f_pointer(data, saved)
    total = saved
  end subroutine

  subroutine print_total(user, data, size) bind(c)
    type(c_ptr), value :: user, data
    integer(c_size_t), value :: size
    real(c_double), pointer :: total
    if (size /= 8 .or. c_associated(user)) error stop
    call c_f_pointer(data, total)
    print "(a, i0)", "total ", nint(total)
  end subroutine

  type(tactus_value_t) function twice(user, arguments, count) bind(c)
    type(c_ptr), value :: user
    integer(c_size_t), value :: count
    type(tactus_value_t), intent(in) :: arguments(count)
    twice = tactus_null()
    if (c_associated(user) .or. arguments(1)%type == TACTUS_TYPE_NULL) return
    twice = tactus_number(2*tactus_as_number(arguments(1)))
  end function
end module
