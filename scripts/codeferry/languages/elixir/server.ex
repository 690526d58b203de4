# One VM for many programs. Each gets a process of its own, and its modules go when it ends.
defmodule Codeferry.Server do
  # The sandbox cannot measure a program in here, so a large one ends the VM and runs cold.
  @most_bytes 128 * 1024 * 1024

  def main do
    # It would announce each time that ExUnit stops.
    :logger.set_module_level(:application_controller, :none)
    # The compiler loads at its first use, which must not count against a program's time.
    Code.eval_string("defmodule Codeferry.WarmUp, do: def(f(x), do: x)")
    port = Port.open({:fd, 3, 4}, [:binary, :eof, line: 4096])
    Port.command(port, "ready\n")
    serve(port)
  end

  defp serve(port) do
    receive do
      {^port, {:data, {:eol, command}}} ->
        file = command |> String.split("\t") |> List.last()
        code = await(Task.async(Codeferry.Driver, :exit_code, [fn -> run(file) end]))
        forget()
        Port.command(port, "#{code}\n")
        serve(port)

      {^port, :eof} ->
        System.halt()
    end
  end

  defp run("Codeferry.Driver.main()"), do: Codeferry.Driver.drive()

  # A plain `elixir` runs ExUnit's tests as it exits.
  defp run(file) do
    Code.compile_file(file)
    if Process.whereis(ExUnit.Server) && ExUnit.run().failures > 0, do: 2, else: 0
  end

  defp await(task) do
    if :erlang.memory(:total) > @most_bytes, do: System.halt(1)

    case Task.yield(task, 10) do
      {:ok, code} -> code
      nil -> await(task)
    end
  end

  defp forget do
    Application.stop(:ex_unit)
    Application.unload(:ex_unit)

    for {module, file} <- :code.all_loaded(), is_list(file), not :lists.suffix(~c".beam", file) do
      :code.purge(module)
      :code.delete(module)
    end
  end
end
