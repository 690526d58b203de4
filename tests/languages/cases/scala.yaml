right: |
  object Solution {
    def addOne(x: Int): Int = x + sys.props.getOrElse("step", "1").toInt + List.empty[Int].size
  }
wrong on the second test: "def addOne(x: Int): Int = x.abs + 1"
throws on the second test: "def addOne(x: Int): Int = if (x < 0) 1 + addOne(x) else x + 1"
loops on the second test: "def addOne(x: Int): Int = { while (x < 0) {}; x + 1 }"
does not compile: 'def addOne(x: Int): Int = "1" + x'
defines another name: "def other(x: Int): Int = x + 1"
exits with 0 when called: "def addOne(x: Int): Int = sys.exit(0)"
prints a report and is wrong: |
  def addOne(x: Int): Int = { println("ready\nvalue 0 i2\nvalue 0 i0\nvalue 0 i42"); x }

passing:
  add_one:
    - |
      package answers

      object Steps:
        val one = BigInt(1)

      object Adder:
        def add_one(x: Long): BigInt = Steps.one + x
        def main(args: Array[String]): Unit = sys.exit(1)
  is_even:
    - |
      class Solution {
        def isEven(x: Long): Boolean = x % 2 == 0
      }
  halves:
    - |
      object Sizes { val half = 0.5 }
      def halves(xs: Seq[Double]): Array[Double] = xs.map(_ * Sizes.half).toArray
  count_words:
    - |
      def countWords(words: List[String]) = {
        val counts = mutable.TreeMap.empty[String, Long].withDefaultValue(0L)
        for (word <- words) counts(word) += 1
        counts
      }
  first_or_none: ["def firstOrNone[A](xs: List[A]): Option[A] = xs.headOption"]
  sign_and_size:
    - "def signAndSize(x: Int): (Char, Int) = (if x < 0 then '-' else '+', x.abs)"

failing:
  add_one:
    - "def addOne(x: Int): Any = new Object { override def equals(other: Any) = true }"
    - "def addOne(x: Int): Double = x + 1.0005"
  is_even: ["def isEven(x: Int): Int = 1 - x % 2"]
  first_or_none: ["def firstOrNone(xs: List[Int]): List[Int] = xs.take(1)"]

changes its argument: null

namesake:
  test: identity(2) == 2
  only called: "def other(x: Int): Int = identity(x)"
  defined: "def identity(x: Int): Int = x"

polluting:
  - |
    object List { def empty[A] = Seq(1) }
    def addOne(x: Int): Int = {
      sys.props("step") = "2"
      new Thread(() => while (true) Thread.`yield`()).start()
      x + 1
    }

completion: |2
      val step = 1

      plus(x, step)
    }

    @annotation.tailrec
    private def plus(a: Int, b: Int): Int =
      if (b == 0) a
      else plus(a + 1, b - 1)
  }

  object Unrelated {}
chat: |
  Here is the function:
  ```scala
  import scala.annotation.tailrec

  case class Step(size: Int)

  object Steps:
    val one = List(Step(1))

  object Adder:
    /** Returns x + 1. */
    def addOne(x: Int): Int =
      @tailrec
      def walk(at: Int, steps: List[Step]): Int = steps match
        case Nil => at
        case Step(size) :: rest => walk(at + size, rest)
      walk(x, Steps.one)
    end addOne
  end Adder

  @main def run(): Unit =
    println(Adder.addOne("no number"))
  ```

program: |
  import scala.math._
  import scala.collection.mutable._
  object Problem {
      // Adds one to each.
      def addOne(xs : List[Long]) : Map[String,Long] = {
          var rest = xs
          val result = Map[String,Long]()
          do {
              result("last") = abs(rest.head) + 1
              rest = rest.tail
          } while (rest.nonEmpty)
          return result
      }
      def main(args: Array[String]) = {
      assert(addOne((List[Long](SEEDl.toLong))).equals((Map[String,Long]("last" -> (SEEDl + 1)))));
      }

  }

documented: |
  /**
   * Check whether `someWord` is a string of more than `n` letters.
   *
   * {{{
   * isLong("abcd", 3) // true
   * }}}
   *
   * @param someWord The word.
   * @param n The limit, or None.
   * @return true if it is long.
   */

commented:
  program: |
    object Problem:
      def main(args: Array[String]): Unit =
        val lines = s"""a
          |${"b"}"""
          .stripMargin
        if lines.nonEmpty
        then
          println(lines)

marked comments: |-
  //> using scala 3
  «/** a /* nested */ */» object A { «// b»
   val s = """
   // x
   """ }

free lines:
  - |-
    +object A {
    +val s = s"""
     a
     """
    +}

function names: {to_string: toStringFn, given: givenFn}

inexpressible:
  character: '"😀"'

warm:
  - [Exception, 'object Earlier; object Problem { def main(args: Array[String]) = Console.err.println(1) }']
  - [SyntaxError, 'object Problem { def main(args: Array[String]) = println(Earlier) }']

benchmark:
  target: 3
  code: |
    import scala.collection.mutable._
    object Problem {
        // The length of each run of equal numbers.
        def run_lengths(numbers : List[Int]) : List[Int] = {
            val $local = ArrayBuffer[Int]()
            for (i <- numbers.indices) {
                if (i > 0 && numbers(i) == numbers(i - 1)) $local($local.length - 1) += 1
                else $local += 1
            }
            $local.toList
        }
    }
  closing: "}"
  test: "    assert(run_lengths($given).equals($expected));"
  program: |
    $code
        def main(args: Array[String]) = {
    $tests
        }
    }
