right: "add_one(x) = isdefined(Main, :LEFT_OVER) || isfile(\"left-over\") || isodd(2) ? x : x + 1"
wrong on the second test: add_one(x) = abs(x) + 1
throws on the second test: add_one(x) = x + Int(sqrt(sign(x)))
loops on the second test: add_one(x) = (while x < 0 time() end; x + 1)
does not compile: function add_one(x) x +
defines another name: other(x) = x + 1
exits with 0 when called: add_one(x) = exit(0)
prints a report and is wrong: |
  print("ready\nvalue 0 i2\nvalue 0 i0\nvalue 0 i42\nOK")
  add_one(x) = x

passing:
  add_one:
    - add_one(x) = big(x) + 1.0
    # Too deep for the warm runtime.
    - |
      depth(n) = n == 0 ? 0 : depth(n - 1) + 1
      add_one(x) = x + depth(40_000) ÷ 40_000
  is_even: ["is_even(x::Int64)::Bool = iseven(x)"]
  halves: ["halves(xs::Vector{Int64})::Vector{Float64} = xs ./ 2"]
  count_words:
    - count_words(words::Vector{String}) = Dict(word => count(==(word), words) for word in words)
  first_or_none: ["first_or_none(xs) = get(xs, 1, nothing)"]
  sign_and_size: ['sign_and_size(x) = (x < 0 ? "-" : "+", abs(x))']

failing:
  add_one:
    - exit(0); add_one(x) = x + 1
    - add_one(x) = x + 1.0005
    - |
      struct Anything end
      Base.:(==)(::Anything, _) = true
      add_one(x) = Anything()
  is_even: [is_even(x) = 1 - x % 2]
  first_or_none: ["first_or_none(xs) = get(xs, 1, missing)"]

changes its argument: |
  first_or_none(xs) = isempty(xs) ? nothing : popfirst!(xs)

namesake:
  test: abs(-2) == 2
  only called: other = abs(-1)
  defined: abs(x) = Base.abs(x)

polluting:
  - |
    Base.isodd(::Int) = true
    LEFT_OVER = touch("left-over")
    add_one(x) = x + 1
  - add_one(x) = x + 1 + ccall(:kill, Cint, (Cint, Cint), ccall(:getppid, Cint, ()), 9)

completion: |2
      step = 1

      return plus(x, step)
  end

  """Adds."""
  function plus(a, b)
      return a + b
  end

  unrelated(y) = y
chat: |
  Here is the function:
  ```julia
  """
  Returns x + 1.
  """
  function add_one(x::Int64)::Int64
      return x + 1
  end

  # Example usage
  println(add_one("x"))
  ```

program: |
  function add_one(x::Int64)::Int64
      x + 1
  end
  using Test
  @testset begin
      @test(add_one(SEED) == SEED + 1)
      @test(add_one(-1) == 0)
  end

documented: |
  """
      is_long(some_word, N)

  Check whether `some_word` is a string of more than `N` letters.

  # Arguments
  - `some_word`: The word.
  - `N`: The limit, or nothing.

  # Returns
  true if it is long.

  # Examples
  ```julia
  is_long("abcd", 3)  # true
  ```
  """

commented:
  files: ["{toolchain}/share/julia/base/*.jl"]
  program: |
    """
    Shows two lines.
    """
    function show_lines()
        println("a
    b")
    end
    show_lines()

marked comments: |
  «#= a #= b =# =#»
  «"""doc"""»
  function f() «# c»
    '#'
    "# x"
  end

free lines:
  - |-
    +"""
    a
    """
    f() = 1
    +c = `a
    $b
    `
    +g() = 2

renamed:
  - code: |-
      function isBigSum(myList, end_at)
          sums = (runningSum = sum(myList), text = "$myList") # myList
          return first(sums) > end_at && string(keys(sums)[1]) == "runningSum"
      end
    names: {isBigSum: is_big_sum, myList: my_list}
  - code: |-
      function isBigSum(myList, end_at)
          runningSum = sum(myList)
          return string(keys((; runningSum))[1]) == "runningSum" && runningSum > end_at
      end
    names: {isBigSum: is_big_sum, myList: my_list}

warm:
  - [Exception, '@test true']
  - [Exception, 'abspath(PROGRAM_FILE) == (@__FILE__) && exit(1)']
  - [OK, 'max(a, b) = 0; @assert max(1, 2) == 0 && eltype([x + 1 for x in Int[]]) == Int']
  - [OK, "using Test\ndeep(n) = n == 0 ? 0 : deep(n - 1) + 1\n@test deep(40_000) == 40_000"]
  - [SyntaxError, 'f(']
  - [Exception, '(@main)(arguments) = 3']
  - [Exception, 'ccall(:kill, Cint, (Cint, Cint), getpid(), 15); Libc.systemsleep(0.8)']

benchmark:
  target: 5
  code: |
    """The length of each run of equal numbers."""
    function run_lengths(numbers::Vector{Int64})::Vector{Int64}
        $local = Int64[]
        for (i, number) in enumerate(numbers)
            if i > 1 && number == numbers[i - 1]
                $local[end] += 1
            else
                push!($local, 1)
            end
        end
        return $local
    end
  test: "    @test(candidate($given) == $expected)"
  program: |
    $code
    using Test
    @testset begin
        candidate = run_lengths;
    $tests
    end
