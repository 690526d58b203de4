package codeferry

import java.io.{FileOutputStream, PrintStream}

/** scalac, kept warm. Each request gets a new symbol table, and each program a new JVM. */
@main def Compiler(): Unit =
  val replies = PrintStream(FileOutputStream("/dev/fd/4"), true)
  replies.println("ready")
  for request <- io.Source.fromFile("/dev/fd/3").getLines do
    val arguments = request.split("\t").dropWhile(_ != "dotty.tools.dotc.Main").tail
    replies.println(if dotty.tools.dotc.Main.process(arguments).hasErrors then 1 else 0)
