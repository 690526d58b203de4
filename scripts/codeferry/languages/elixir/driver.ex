defmodule Codeferry.Driver do
  def main, do: System.halt(exit_code(&drive/0))

  @doc "Runs `work`. Its error is written above the compiler's warnings, which would hide it."
  def exit_code(work) do
    {:ok, warnings} = StringIO.open("")
    usual = swap_standard_error(warnings)

    {code, error} =
      try do
        {work.(), ""}
      catch
        kind, reason -> {1, Exception.format_banner(kind, reason, __STACKTRACE__) <> "\n"}
      end

    swap_standard_error(usual)
    {:ok, {_, warned}} = StringIO.close(warnings)
    File.write!("/dev/stderr", [error, warned], [:append])
    code
  end

  defp swap_standard_error(device) do
    former = Process.whereis(:standard_error)
    Process.unregister(:standard_error)
    Process.register(device, :standard_error)
    former
  end

  def drive do
    {{name, calls}, _} = Code.eval_file("calls.exs")
    function = find(Code.compile_file("translation.ex"), name, length(hd(calls)))
    report = File.open!("report", [:write, :raw])
    IO.binwrite(report, "ready\n")

    for arguments <- calls do
      {microseconds, {word, payload}} = :timer.tc(fn -> outcome(function, arguments) end)
      IO.binwrite(report, "#{word} #{microseconds}e-6 #{payload}\n")
    end

    0
  end

  # The name may start with its module's. Of several modules that have it, the last one counts.
  defp find(modules, name, arity) do
    found =
      for {module, _} <- modules,
          {function, ^arity} <- module.module_info(:exports),
          name in ["#{function}", "#{inspect(module)}.#{function}"],
          do: Function.capture(module, function, arity)

    List.last(found) || raise "#{name}/#{arity} is undefined or private"
  end

  defp outcome(function, arguments) do
    {"value", encode(apply(function, arguments))}
  catch
    kind, reason -> {"error", Base.encode16(Exception.format_banner(kind, reason, __STACKTRACE__))}
  end

  defp encode(nil), do: "n"
  defp encode(true), do: "t"
  defp encode(false), do: "f"
  defp encode(value) when is_integer(value), do: "i#{value}"
  defp encode(value) when is_float(value), do: "d#{value}"
  defp encode(value) when is_binary(value), do: "s" <> Base.encode16(value, case: :lower)
  defp encode(value) when length(value) >= 0, do: "[ #{all(value)} ]"
  defp encode(value) when is_tuple(value), do: encode(Tuple.to_list(value))
  defp encode(%MapSet{} = set), do: "< #{all(set)} >"
  defp encode(%_{}), do: "?"
  defp encode(%{} = map), do: "{ #{all(Enum.flat_map(map, &Tuple.to_list/1))} }"
  defp encode(_), do: "?"

  defp all(values), do: Enum.map_join(values, " ", &encode/1)
end
