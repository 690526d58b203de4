right: |
  function add_one(x) result(res)
    integer, intent(in) :: x
    integer :: res
    res = x + 1
  end function
wrong on the second test: |
  function add_one(x) result(res)
    integer, intent(in) :: x
    integer :: res
    res = abs(x) + 1
  end function
throws on the second test: |
  function add_one(x) result(res)
    integer, intent(in) :: x
    integer :: res
    if (x < 0) error stop "negative"
    res = x + 1
  end function
loops on the second test: |
  function add_one(x) result(res)
    integer, intent(in) :: x
    integer :: res
    do while (x < 0)
    end do
    res = x + 1
  end function
does not compile: |
  function add_one(x) result(res)
    integer, intent(in) :: x
    integer :: res
    res = x +
  end function
defines another name: |
  function other(x) result(res)
    integer, intent(in) :: x
    integer :: res
    res = x + 1
  end function
exits with 0 when called: |
  function add_one(x) result(res)
    integer, intent(in) :: x
    integer :: res
    stop
  end function
prints a report and is wrong: |
  function add_one(x) result(res)
    integer, intent(in) :: x
    integer :: res
    print "(a)", "ready", "value 0 i2", "value 0 i0", "value 0 i42"
    res = x
  end function

passing:
  add_one:
    - |
      module arithmetic
        implicit none
        private
        integer, parameter :: step = 1
      contains
        PURE INTEGER FUNCTION add_one(x)
        INTEGER, INTENT(IN) :: x
        add_one = x + step
        END
      end module arithmetic
    - |
      program main
        implicit none
        integer :: n
        read *, n
        print *, add_one(n)
      contains
        elemental function add_one(x) result(y)
          integer, intent(in) :: x
          integer :: y
          y = x + &
            1
        end function add_one
      end program main
  is_even:
    - |
      function is_even(x) result(res)
        integer, intent(in) :: x
        logical :: res
        res = mod(x, 2) == 0
      end function
  halves:
    - |
      function halves(xs) result(res)
        integer, intent(in) :: xs(:)
        real(real64), allocatable :: res(:)
        res = xs / 2.0_real64
      end function
  count_words:
    - |
      type :: pair_string_integer_t
        character(:), allocatable :: first
        integer :: second
      end type
      function count_words(words) result(res)
        type(string_t), intent(in) :: words(:)
        type(pair_string_integer_t), allocatable :: res(:)
        type(pair_string_integer_t) :: new
        integer :: i, j
        allocate (res(0))
        each: do i = 1, size(words)
          do j = 1, size(res)
            if (res(j)%first /= words(i)%text) cycle
            res(j)%second = res(j)%second + 1
            cycle each
          end do
          new%first = words(i)%text
          new%second = 1
          res = [res, new]
        end do each
      end function
  first_or_none:
    - |
      function first_or_none(xs) result(res)
        integer, intent(in) :: xs(:)
        type(optional_integer_t) :: res
        res%has_value = size(xs) > 0
        if (res%has_value) res%value = xs(1)
      end function
  sign_and_size:
    - |
      function sign_and_size(x) result(res)
        integer, intent(in) :: x
        type(pair_string_integer_t) :: res
        res%first = merge("-", "+", x < 0)
        res%second = abs(x)
      end function

failing:
  add_one:
    - |
      function add_one(x) result(res)
        integer, intent(in) :: x
        real :: res
        res = x + 1.25
      end function
  first_or_none:
    - |
      function first_or_none(xs) result(res)
        integer, intent(in) :: xs(:)
        type(optional_integer_t) :: res
        res = optional_integer_t(.true., xs(1))
      end function

changes its argument: null

namesake:
  test: iabs(-2) == 2
  only called: "integer, parameter :: other = iabs(-2)"
  defined: |
    function iabs(x) result(res)
      integer, intent(in) :: x
      integer :: res
      res = abs(x)
    end function

polluting:
  - |
    function add_one(x) result(res)
      integer, intent(in) :: x
      integer :: res
      open (9, file="left-over")
      res = x + 1
    end function

completion: |2
    integer, parameter :: step = 1

    res = plus(x, step)
  end function add_one

  integer function plus(a, b)
    integer, intent(in) :: a, b
    plus = a + b
  end function plus

  subroutine unrelated()
  end subroutine unrelated
chat: |
  Here is the function:
  ```fortran
  module solution
      use iso_fortran_env
      implicit none
  contains
      ! Returns x + 1.
      function add_one(x) result(res)
          integer, intent(in) :: x
          integer :: res
          res = x + 1
      end function add_one
  end module solution

  program test
      use solution
      print *, add_one(1)
  end program test
  ```

documented: |
  !> Check whether `some_word` is a string of more than `n` letters.
  !!
  !! @param some_word The word.
  !! @param n The limit, or None.
  !! @return .true. if it is long.
  !! @code
  !! is_long("abcd", 3) ! .true.
  !! @endcode

commented:
  files: ["{packages}/numpy/f2py/tests/src/**/*.f90"]
  command: gfortran main.f90 && ./a.out
  program: |
    program main
      print *, "a &
        &b"
    end program

shallow: []
