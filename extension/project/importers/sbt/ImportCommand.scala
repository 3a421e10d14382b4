// Runs inside sbt, which compiles it on first use. It keeps to what every sbt 1.x has, so it uses no slash syntax.
package sbt.spelter

import java.io.{ BufferedReader, File, InputStreamReader }
import java.net.{ InetAddress, Socket }
import java.nio.charset.StandardCharsets.UTF_8
import sbt.State
import scala.util.Try

/** For sbt's `apply` command. It answers each line of module names with a line of JSON, until Spelter hangs up. */
object ImportCommand extends (State => State) {
  def apply(state: State): State = {
    val Array(port, token) = sys.env("SPELTER_LINK").split(':')
    val socket = new Socket(InetAddress.getByName("127.0.0.1"), port.toInt)
    def send(line: String): Unit = socket.getOutputStream.write((line + "\n").getBytes(UTF_8))
    try {
      send(token)
      val build = new Build(state, sys.env.get("SPELTER_TARGETS").map(new File(_)))
      val importer = new Importer(build, Recorder.stop().map(_.filter(mayConcernBuild)))
      val requests = new BufferedReader(new InputStreamReader(socket.getInputStream, UTF_8))
      val lines = Iterator.continually(requests.readLine()).takeWhile(_ != null)
      lines.foreach { line =>
        val Array(named, onDemand) = line.split("\t", -1).map(_.split(' ').toSet)
        send(json(importer.answer(named, onDemand)))
      }
    } finally socket.close()
    state
  }

  /** Most of what sbt does as it starts is to read its own jars. */
  private def mayConcernBuild(access: Seq[String]): Boolean =
    access.head == "run" || !access(1).contains(".jar" + File.separator)

  private def json(value: Any): String = value match {
    case None => "null"
    case Some(inner) => json(inner)
    case flag: Boolean => flag.toString
    case number: Long => number.toString
    case fields: Map[_, _] =>
      fields.map { case (name, inner) => json(name) + ":" + json(inner) }.mkString("{", ",", "}")
    case items: Iterable[_] => items.map(json).mkString("[", ",", "]")
    case file: File => json(file.toPath.toAbsolutePath.normalize.toString)
    case text => "\"" + text.toString.flatMap(escaped) + "\""
  }

  private def escaped(char: Char): String =
    if (char < ' ' || char == '"' || char == '\\') "\\" + "u%04x".format(char.toInt) else char.toString
}

/** Spelter's Java agent, which tells what files this JVM touches. It has been recording since the JVM started. */
object Recorder {
  type Accesses = Seq[Seq[String]]
  private var agent = Try(Class.forName("spelter.agent.Recorder", true, null)).toOption

  def start(): Unit = agent = agent.filter(recorder => Try(recorder.getMethod("start").invoke(null)).isSuccess)

  def stop(): Option[Accesses] = agent.map { recorder =>
    val accesses = recorder.getMethod("stop").invoke(null).asInstanceOf[java.util.List[Array[String]]]
    accesses.toArray(new Array[Array[String]](0)).toVector.map(_.toVector)
  }
}
