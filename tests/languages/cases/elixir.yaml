right: |
  defmodule Solution do
    @step 1
    def add_one(x), do: x + Process.get(:step, @step)
  end
wrong on the second test: "def add_one(x), do: abs(x) + 1"
throws on the second test: "def add_one(x) when x > 0, do: x + 1"
loops on the second test: "def add_one(x), do: if(x < 0, do: add_one(x), else: x + 1)"
does not compile: "def add_one(x), do: x + step()"
defines another name: "def other(x), do: x + 1"
exits with 0 when called: "def add_one(_), do: System.halt(0)"
prints a report and is wrong: |
  def add_one(x) do
    IO.puts("ready\nvalue 0 i2\nvalue 0 i0\nvalue 0 i42")
    x
  end

passing:
  add_one:
    - |
      defmodule Steps do
        defstruct size: 1
      end

      defmodule My.Numbers do
        import Bitwise
        def add_one(x, step \\ %Steps{}), do: x + (step.size <<< 0)
      end
    - "def add_one(x), do: Task.await(Task.async(fn -> x + 1.0 end))"
  is_even: ["def is_even(x), do: rem(x, 2) == 0"]
  halves: ["def halves(xs), do: Enum.map(xs, &(&1 / 2))"]
  count_words: ["def count_words(words), do: Enum.frequencies(words)"]
  first_or_none:
    - |
      def first_or_none([]), do: nil
      def first_or_none([first | _]), do: first
  sign_and_size:
    - 'def sign_and_size(x), do: {if(x < 0, do: "-", else: "+"), abs(x)}'

failing:
  add_one:
    - ""
    - "defp add_one(x), do: x + 1"
    - "def add_one(x), do: {:ok, x + 1}"
    - "def add_one(x), do: x + 1.0005"
    - 'def add_one(x), do: "#{x + 1}"'
    - "def add_one(x), do: throw(x + 1)"
  is_even: ["def is_even(x), do: 1 - rem(x, 2)"]
  halves: ["def halves(xs), do: Enum.map(xs, &(&1 / 2)) ++ nil"]
  count_words: ["def count_words(words), do: Enum.frequencies_by(words, &String.to_atom/1)"]
  first_or_none: ["def first_or_none(xs), do: List.first(xs, :none)"]
  sign_and_size: ["def sign_and_size(x), do: {if(x < 0, do: '-', else: '+'), abs(x)}"]

changes its argument: null

namesake:
  test: max(1, 2) == 2
  only called: "def other(a, b), do: max(a, b)"
  defined: "def max(a, b), do: if(a > b, do: a, else: b)"

polluting:
  - "def add_one(x), do: x + (Process.put(:step, 5) || 1)"
  - |
    def add_one(x) do
      File.cd!("/")
      x + 1
    end
  - |
    defmodule Process do
      def get(_, _), do: 5
    end
    defmodule Solution do
      def add_one(x), do: x + 1
    end

completion: |2
      step = max(0, 1)

      add_one(x, step)
    end

    defp add_one(x, 0), do: x
    defp add_one(x, step), do: add_one(next(x), step - 1)

    @spec next(integer()) :: integer()
    defp next(x), do: x + 1

    @doc """
    Something unrelated.
    """
    def unrelated(y), do: "#{y}"
  end

  IO.inspect(Solution.add_one(1))
chat: |
  Here is the function:
  ```elixir
  defmodule Adder do
    @spec add_one(integer()) :: integer()
    @doc """
    Returns x + 1.
    """
    def add_one(x), do: x + min(1, 2)
  end

  IO.inspect(Adder.add_one("no number"))
  ```

program: |
  # Adds one.
  defmodule HumanEval do
    def candidate(x), do: add_one(x)
    def add_one(x) do
      x + 1
    end
  end
  ExUnit.start()
  defmodule HumanEvalTest do
    use ExUnit.Case, async: true
    test 'add_one' do
      assert SEED + 1 == HumanEval.candidate(SEED)
    end
  end

documented: |
  @doc """
  Check whether `some_word` is a string of more than `n` letters.

  ## Parameters

    * `some_word` - The word.
    * `n` - The limit, or nil.

  Returns true if it is long.

  ## Examples

      iex> Solution.is_long("abcd", 3)
      true
  """

commented:
  command: elixir main.exs
  program: |
    defmodule Main do
      @doc """
      Prints.
      """
      def show do
        ~w(
          a
        )
        |> Enum.concat(['
    b'])
        |> IO.puts()
      end
    end
    Main.show()

marked comments: |-
  defmodule A do
    «@moduledoc false»
    «@doc ~S"""
    # a
    """»
    @other "# x"
    def f, do: [?#, ~r/#/, '# x', "#{1}"] «# b»
  end

free lines:
  - "+s = ~s(\n)\n+c = '\n'\n+a = :\"\n\"\n+|> f()"

function names: {length: length_fn, isPrime: is_prime}

shows numbers: 'def show(xs), do: Enum.join(xs, " ")'

renamed:
  - code: |
      defmodule Solution do
        @spec is_big_sum([integer()], integer()) :: boolean()
        def is_big_sum(my_list, end_at) do
          runningSum = Enum.sum(my_list)
          runningSum > end_at
        end
      end
    names: {is_big_sum: "big_sum?", runningSum: running_sum}

warm:
  - [OK, "defmodule Kept do def f, do: 1 end; Process.put(:kept, Kept.f())"]
  - [Exception, "Kept.f()"]
  - [OK, "nil = Process.get(:kept)"]
  - [OK, ":persistent_term.put(:kept, 1)"]
  - [OK, "0 = :persistent_term.get(:kept, 0)"]
  - [SyntaxError, "1 + )"]
  # This test never runs, and must not run with the next program either.
  - [Exception, 'ExUnit.start(); defmodule ATest do use ExUnit.Case; test "a", do: assert(false) end; raise "a"']
  - [OK, 'ExUnit.start(); defmodule BTest do use ExUnit.Case; test "b", do: assert(true) end']
  - [Exception, 'defmodule CTest do use ExUnit.Case; test "c", do: assert(true) end']
  - [OK, "defmodule Base do def encode16(_), do: 1 end; 1 = Base.encode16(1)"]
  - [OK, '"61" = Base.encode16("a")']
  - [OK, "exit(:normal)"]
  - [OK, "1 = System.schedulers()"]
  - [OK, 'byte_size(String.duplicate("a", 200_000_000))']

benchmark:
  target: 5
  code: |
    defmodule HumanEval do
      # The length of each run of equal numbers.
      def run_lengths(numbers) do
        $local = Enum.chunk_by(numbers, & &1)
        Enum.map($local, &length/1)
      end
    end
  test: "    assert $expected == HumanEval.run_lengths($given)"
  program: |
    $code
    ExUnit.start()
    defmodule HumanEvalTest do
      use ExUnit.Case, async: true
      test 'run_lengths' do
    $tests
      end
    end
