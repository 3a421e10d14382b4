package spelter.plugin

import scala.reflect.internal.{Symbols => AnySymbols}
import scala.tools.nsc.{Global, Phase}
import scala.tools.nsc.plugins.{Plugin, PluginComponent}
import spelter.agent.Event
import spelter.worker.observed.ScalacRun

/** Observes Scala 2. It changes no tree. */
class SpelterPlugin(val global: Global) extends Plugin with Trees2 with Declarations2 { plugin =>
  import global._

  val name = "spelter"
  val description = "reports what each source uses"
  val components: List[PluginComponent] = List(
    component("spelter-parsed", List("parser"), List("namer"))(unit => readParsed(unit, observer.start(unit))),
    component("spelter-typed", List("typer"), List("superaccessors", "patmat")) { unit =>
      readTyped(unit, observer.logOf(unit))
      observer.declareOnce(unit)
    },
    component("spelter-report", List("refchecks", "patmat"), List("uncurry"))(observer.report)
  )

  lazy val observer = new Observer2

  private def component(title: String, after: List[String], before: List[String])(read: CompilationUnit => Unit) =
    new PluginComponent {
      val global: plugin.global.type = plugin.global
      val phaseName = title
      val runsAfter = after
      override val runsBefore = before
      def newPhase(previous: Phase): Phase = new StdPhase(previous) {
        def apply(unit: CompilationUnit): Unit = if (!unit.isJava) observer.unobserved(read(unit))
      }
    }

  final class Observer2 extends Observer[Symbol, Type, Name](ScalacRun.current()) {
    private val logs = new java.util.IdentityHashMap[AnyRef, Log]
    private val undeclared = scala.collection.mutable.LinkedHashSet[CompilationUnit]()
    run.whileFailing(() => unobserved(undeclared.toList.foreach(declareOnce)))

    def start(unit: CompilationUnit): Log = {
      logs.put(unit, new SourceLog(this, run.start(unit.source.file.path), lineAt(unit, _)))
      undeclared.add(unit)
      run.listen(this)
      logs.get(unit)
    }

    def declareOnce(unit: CompilationUnit): Unit = if (unit.body.tpe != null && undeclared.remove(unit)) declare(unit, run)

    def logOf(unit: CompilationUnit): Log = logs.get(unit)

    def report(unit: CompilationUnit): Unit = {
      run.listen(null)
      val log = logOf(unit)
      exitingTyper(log.report(true, cls => if (cls.hasCompleteInfo) cls.info.decls else null))
      log.uses.finish()
    }

    protected def hear(event: Event, self: AnyRef, first: AnyRef, second: AnyRef, last: AnyRef): Unit = event match {
      case Event.TYPING => typing(self.asInstanceOf[analyzer.Typer].context, first.asInstanceOf[Tree])
      case Event.LOOKUP =>
        if (current != null) for (cls <- classesOf(self.asInstanceOf[Type])) lookUp(current, cls, first.asInstanceOf[Name])
      case Event.CHILDREN => if (current != null) current.takeApart(self.asInstanceOf[Symbol])
      case Event.IMPLICIT_SCOPE => searchImplicitScope(current, first.asInstanceOf[Type], true)
      case Event.CANDIDATES =>
        if (frame != null && frame.log != null && frame.isSelection)
          frame.log.tryConversion(self.asInstanceOf[analyzer.ImplicitInfo].sym)
      case Event.MACRO => expanding(first.asInstanceOf[analyzer.Typer].context.unit, second.asInstanceOf[Tree])
      case Event.SYMBOL => touch(self.asInstanceOf[Symbol])
      case Event.MEMBERS => self.asInstanceOf[Type].baseClasses.foreach(list)
      case Event.MEMBER_LIST => list(self)
      case Event.TEXT => readText(self.asInstanceOf[Symbol])
      case _ =>
    }

    protected def soughtBy(first: AnyRef, second: AnyRef): String = spell(second.asInstanceOf[Type])

    private def spell(tpe: Type): String = tpe match {
      case TypeRef(_, symbol, List(from, to)) if textOf(symbol.name) == "Function1" => spell(from) + " => " + spell(to)
      case TypeRef(_, symbol, Nil) => textOf(symbol.name)
      case TypeRef(_, symbol, arguments) => textOf(symbol.name) + arguments.map(spell).mkString("[", ", ", "]")
      case SingleType(_, symbol) => textOf(symbol.name) + ".type"
      case ConstantType(constant) => constant.stringValue
      case variable: TypeVar if variable.constr.inst ne NoType => spell(variable.constr.inst)
      case _ => "?"
    }

    private def current: Log = if (frame == null) logOf(currentUnit) else frame.log

    private def typing(context: analyzer.Context, tree: Tree): Unit = {
      // After the typer, a phase types its own trees in a context that may be of no unit.
      val log = if (isPastTyper) logOf(currentUnit) else logOf(context.unit)
      val named = calleeOf(tree)
      val pushed = push(log, offsetOf(named, if (isPastTyper) currentUnit else context.unit))
      named match {
        case reference: RefTree if log != null && !isPastTyper =>
          pushed.name = reference.name
          pushed.isSelection = !reference.isInstanceOf[Ident]
          // A package's own scope is searched with no lookup to see.
          if (!pushed.isSelection && context.enclClass.owner.hasPackageFlag)
            log.uses.useInScope(textOf(reference.name), log.lineOf(pushed.offset))
        case _ =>
      }
    }

    /** The compiler's own macros, such as that of `s"…"`, expand to code that says all that they depend on. */
    private def expanding(unit: CompilationUnit, call: Tree): Unit = {
      val (log, symbol) = (logOf(unit), call.symbol)
      if (log != null && symbol != null && !analyzer.fastTrack.contains(symbol)) {
        val offset = offsetOf(calleeOf(call), unit)
        log.refer(symbol, Nil, offset)
        pushCode(log, fullNameOf(symbol.owner) + "#" + textOf(symbol.name), offset, false)
      }
    }

    def textOf(name: Name): String = name.decoded.trim
    def nameOf(symbol: Symbol): Name = symbol.name
    def fullNameOf(symbol: Symbol): String = if (symbol.isEffectiveRoot) "" else symbol.fullName
    // A macro may use runtime reflection, whose symbols belong to another universe.
    def ownerOf(symbol: Symbol): Symbol =
      if (isNone(symbol) || symbol.isRoot || isNone(symbol.owner)) null else symbol.owner
    def classFor(symbol: Symbol): Symbol =
      if (symbol.isModule && !isNone(symbol.moduleClass)) symbol.moduleClass else symbol
    def isClass(symbol: Symbol): Boolean = symbol.isClass
    def isPackage(symbol: Symbol): Boolean = symbol.isPackageClass
    def isObject(symbol: Symbol): Boolean = symbol.isModuleClass
    def isPrivate(symbol: Symbol): Boolean = symbol.isPrivate
    def isAnonymous(symbol: Symbol): Boolean = symbol.isAnonOrRefinementClass
    def isValue(symbol: Symbol): Boolean = symbol.isTerm

    def typesOf(symbol: Symbol): List[Type] =
      if (!symbol.hasCompleteInfo || symbol.isInstanceOf[AnySymbols#StubSymbol] || symbol.hasPackageFlag) Nil
      else if (symbol.isClass) symbol.rawInfo.parents
      else List(symbol.rawInfo)

    def resultOf(symbol: Symbol): List[Type] = typesOf(symbol).map(_.finalResultType)

    def classesOf(tpe: Type): List[Symbol] = if (tpe == null) Nil else tpe.baseClasses.take(1)

    def membersOf(owner: Symbol, name: Name): List[Symbol] =
      owner.info.findMember(name, 0, 0, false).alternatives.filterNot(isNone)

    def eachSymbol(tpe: Type)(visit: Symbol => Unit): Unit = tpe.foreach {
      case TypeRef(_, symbol, _) => visit(symbol)
      case SingleType(_, symbol) => visit(symbol)
      case ThisType(symbol) => visit(symbol)
      case variable: TypeVar if variable.constr.inst eq NoType =>
        (variable.constr.loBounds ::: variable.constr.hiBounds).filter(_.isGround).foreach(eachSymbol(_)(visit))
      case _ =>
    }

    private def isNone(symbol: Symbol): Boolean = symbol.isInstanceOf[AnySymbols#NoSymbol]
  }
}
