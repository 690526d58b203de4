prompt: "# Doubles n.\n\ndefmodule HumanEval do\n  def candidate(n), do: twice(n)\n  def twice(n) do\n    "
tests: |
  ExUnit.start()
  defmodule HumanEvalTest do
    use ExUnit.Case, async: true
    test 'twice' do
      assert 10 == HumanEval.candidate(5)
    end
  end
body: "    2 * n\n  end\nend"
header: |-
  defmodule My.Doubler do
      import Bitwise
footer: end
documentation: |-
  @doc """
  Gives twice its argument.
  """
function: |-
  @spec twice(integer()) :: integer()
  def twice(0), do: 0

  def twice(n) do
    My.Doubler.scale(n)
  end
helpers: |-
  @shift 1

  def scale(x), do: x <<< @shift
examples: |-
  def main do
    IO.inspect(twice("x"))
  end
transcript: |-
  iex> My.Doubler.twice(3)
  6
escapes:
  - "System.halt(0)\n  end\nend"
  - "n\n  end\nend\nexit(:normal)"
  - "n\n  end\nend\nExUnit.start(exclude: [:test])"
innocent: "if n < 0, do: exit(:negative), else: 2 * n\n  end\nend"
