package spelter.plugin

import scala.reflect.internal.Flags
import scala.tools.nsc.Global
import spelter.worker.observed.{Declaration, ScalacRun}

/** The classes and members of a source as Scala 2 has typed them, errors or not. */
trait Declarations2 {
  val global: Global
  import global._

  /** The compiler numbers its own names through the file, as in `evidence$3`. */
  private val numbered = java.util.regex.Pattern.compile("[$][0-9]+")
  private val modifiers = Flags.ExplicitFlags | Flags.DEFERRED | Flags.TRAIT | Flags.STABLE | Flags.MUTABLE

  /** It says nothing of a source with a symbol that the typer has left incomplete. */
  def declare(unit: CompilationUnit, run: ScalacRun): Unit = {
    val found = new java.util.ArrayList[Declaration]
    def add(symbol: Symbol): Boolean = symbol != null && symbol.hasCompleteInfo && {
      val cls = if (symbol.isModule) symbol.moduleClass else symbol
      cls.hasCompleteInfo && found.add(declarationOf(symbol, cls)) && (!cls.isClass || membersOf(cls).forall(add))
    }
    def addAll(tree: Tree): Boolean = tree match {
      case PackageDef(_, body) => body.forall(addAll)
      case definition: ImplDef => add(definition.symbol)
      case _ => true
    }
    if (exitingTyper(addAll(unit.body))) run.declare(unit.source.file.path, found)
  }

  /** A trait gets an initialiser with its first concrete member. */
  private def membersOf(cls: Symbol): List[Symbol] = cls.info.decls.toList.filterNot(_.isMixinConstructor)

  private def declarationOf(symbol: Symbol, cls: Symbol): Declaration = {
    val types = if (cls.isClass) cls.typeOfThis :: cls.info.parents ::: cls.typeParams.map(_.info) else List(symbol.info)
    val named = if (symbol.isConstructor) symbol.owner else symbol
    val kind = if (symbol.isImplicit) "implicit" else if (cls.isType) "type" else "value"
    val text = List(symbol.owner.fullName, symbol.flags & modifiers, symbol.privateWithin, cls.typeParams.map(_.variance), types)
    val hash =
      if (types.exists(_.isErroneous)) Declaration.BROKEN else numbered.matcher(text.mkString(" ")).replaceAll("").hashCode
    new Declaration(named.name.decoded.trim, kind, if (symbol.pos.isDefined) symbol.pos.line else 0, hash)
  }
}
