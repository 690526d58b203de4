helper: |2
    defp plus(a, b), do: a + b
body: |2
      plus(x, 1)
    end
example: |2
    def main, do: IO.inspect(add_one(41))
