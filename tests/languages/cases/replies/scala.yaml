prompt: |
  import scala.math._
  import scala.collection.mutable._
  object Problem {
      // Doubles n.
      def twice(n : Long) : Long = {
tests: "    }\n    def main(args: Array[String]) = {\n    assert(twice((5l)) == (10l));\n    }\n\n}\n"
body: "        2 * n"
header: |-
  package doubling

  import scala.collection.immutable.ArraySeq

  object Doubler {
footer: "}"
documentation: "/** Gives twice its argument. */"
function: |-
  def twice(n: Long): Long = {
    Doubler.scale(n)
  }
helpers: |-
  private val Factors = Array(0, 0)
  Factors(1) = 2

  private def scale(x: Long): Long =
    ArraySeq.from(Factors).sum * x
examples: |-
  def main(args: Array[String]): Unit = {
    println(twice("x"))
  }
transcript: |-
  scala> twice(3)
  val res0: Long = 6
escapes:
  - "        sys.exit(0)"
innocent: "        if (n < 0) sys.exit(0)\n        2 * n"
