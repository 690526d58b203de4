from language_cases import only_in

from codeferry.languages.documentation import item_text
from codeferry.languages.replies.functions import from_chat
from codeferry.values import Case, Function

TWO_MODULES = '''\
defmodule Math.Factors do
  require Integer
  def two, do: if(Integer.is_even(2), do: 2)
end

defmodule Doubler do
  @moduledoc """
  Doubles (and more.

  def twice(n) do
  """
  import Math.Factors,
    only: [two: 0]

  @spec twice(integer()) :: integer()
  @doc "Its own words."
  def twice(n), do: n * two()
end

n = "x"
IO.puts(Doubler.twice(n))
'''


@only_in("elixir")
def test_imports_stay_in_their_modules_and_the_function_has_one_doc(checker, language):
    task = language.express("twice", ["n"], [Case((5,), 10)])
    code = from_chat(task, "Doubles n.", f"```elixir\n{TWO_MODULES}```")
    assert "end\n\ndefmodule Solution do\n  import Math.Factors," in code
    assert code.count("@doc") == 1 and '"x"' not in code
    assert checker.check(task, code).passed, code


@only_in("elixir")
def test_an_items_examples_pass_as_doctests(checker, language):
    python = 'def twice(n):\n    """Doubles\u202e #{n}.\n\n    >>> twice(1e22)\n    2e22\n    """'
    function = Function.parse(python, "twice")
    task = language.task(function, ["assert twice(1e22) == 2e22"])
    code = from_chat(task, function.docstring, "def twice(n), do: 2 * n")
    item = item_text(task, function, code, function.docstring)
    run = checker.execute(
        language,
        f"{{:module, _, beam, _}} = {item}"
        'File.write!("Elixir.Solution.beam", beam)\nCode.prepend_path(".")\nExUnit.start()\n'
        "defmodule SolutionTest do\n  use ExUnit.Case\n  doctest Solution\nend",
    )
    assert run.passed and "1 doctest, 0 failures" in run.stdout, run


@only_in("elixir")
def test_one_vm_serves_programs_that_use_exunit(checker, language):
    program = f"{language.program.known_good}\nIO.inspect(self())"
    runs = [checker.execute(language, program) for _ in range(3)]
    assert all("1 test, 0 failures" in run.stdout and not run.stderr for run in runs), runs
    # A new VM would give the program the same process number each time.
    assert len({run.stdout.partition("\n")[0] for run in runs}) == 3
