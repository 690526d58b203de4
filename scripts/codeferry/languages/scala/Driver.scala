package codeferry

import java.io.FileOutputStream
import java.nio.charset.StandardCharsets.UTF_8

/** The arguments are immutable, so there are no changes to report. */
abstract class Driver(count: Int):
  def call(index: Int): Any

  def main(unused: Array[String]): Unit =
    val report = FileOutputStream("report")
    report.write("ready\n".getBytes)
    for index <- 0 until count do
      val started = System.nanoTime
      val (word, payload) =
        try ("value", encode(call(index), 0))
        catch case error: Throwable => ("error", hex(error.toString))
      report.write(s"$word ${System.nanoTime - started}e-9 $payload\n".getBytes)
    Runtime.getRuntime.halt(0)

  private def encode(value: Any, depth: Int): String =
    def between(open: String, items: Iterator[Any], close: String) =
      if depth > 20 then "?" else items.map(encode(_, depth + 1)).mkString(s"$open ", " ", s" $close")
    value match
      case null | None => "n"
      case Some(inner) => encode(inner, depth)
      case truth: Boolean => if truth then "t" else "f"
      case _: (Double | Float | BigDecimal) => s"d${value.asInstanceOf[Number].doubleValue}"
      case _: Number => s"i$value"
      case _: (CharSequence | Char) => s"s${hex(value.toString)}"
      case map: collection.Map[?, ?] => between("{", map.iterator.flatMap(_.productIterator), "}")
      case set: collection.Set[?] => between("<", set.iterator, ">")
      case items: IterableOnce[?] => between("[", items.iterator, "]")
      case array: Array[?] => between("[", array.iterator, "]")
      case tuple: Tuple => between("[", tuple.productIterator, "]")
      case _ => "?"

  private def hex(text: String): String = java.util.HexFormat.of.formatHex(text.getBytes(UTF_8))
