helper: |2
    private def plus(a: Int, b: Int): Int = a + b
body: |2
      plus(x, 1)
    }
example: |2
    def main(args: Array[String]): Unit = {
      println(addOne(41))
    }
