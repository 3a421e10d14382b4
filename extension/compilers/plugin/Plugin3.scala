package spelter.plugin

import dotty.tools.dotc.CompilationUnit
import dotty.tools.dotc.ast.{Trees, tpd, untpd}
import dotty.tools.dotc.core.Contexts.Context
import dotty.tools.dotc.core.Flags
import dotty.tools.dotc.core.Names.Name
import dotty.tools.dotc.core.SymDenotations.SymDenotation
import dotty.tools.dotc.core.Symbols.{NoSymbol, Symbol}
import dotty.tools.dotc.core.Types.*
import dotty.tools.dotc.plugins.{PluginPhase, StandardPlugin}
import dotty.tools.dotc.typer.Implicits.ImplicitRefs
import dotty.tools.dotc.typer.ProtoTypes.{SelectionProto, ViewProto}
import spelter.agent.Event
import spelter.worker.observed.ScalacRun

/** Observes Scala 3. It changes no tree. */
class SpelterPlugin extends StandardPlugin {
  val name = "spelter"
  override val description = "reports what each source uses"

  /** Sources that wait for a macro of their own run get a second run, and this is called for each. */
  override def init(options: List[String]): List[PluginPhase] = {
    val observer = new Observer3
    observer.run.listen(observer)
    List(
      new Reader("spelter-declared", "typer", "posttyper", observer)(new Declarations3(observer, _).declare()) {
        override def isRunnable(using Context): Boolean = true
      },
      new Reader("spelter-typed", "typer", "posttyper", observer)(unit => new Trees3(observer, unit).read()),
      new Reader("spelter-report", "patternMatcher", "erasure", observer)(observer.report)
    )
  }
}

class Reader(val phaseName: String, after: String, before: String, observer: Observer3)(read: CompilationUnit => Unit)
    extends PluginPhase {
  override val runsAfter = Set(after)
  override val runsBefore = Set(before)

  override def runOn(units: List[CompilationUnit])(using context: Context): List[CompilationUnit] = {
    observer.context = context.withPhase(context.base.typerPhase)
    for (unit <- units if !unit.isJava) observer.unobserved(read(unit))
    units
  }
}

/** What the patterns of one source can tell apart. */
final class Patterns {
  val sealedParents = new java.util.HashSet[Symbol]

  /** A test for a type can cover a case without naming it. */
  var testsTypes = false

  def tellApart(cls: Symbol)(using Context): Boolean =
    testsTypes || !cls.isClass || cls.asClass.baseClasses.exists(sealedParents.contains) || cls.children.isEmpty
}

final class Observer3 extends Observer[Symbol, Type, Name](ScalacRun.current()) {
  private val logs = new java.util.IdentityHashMap[CompilationUnit, Log]
  private val patterns = new java.util.IdentityHashMap[Log, Patterns]
  private val bodies = new java.util.IdentityHashMap[tpd.Tree, String]
  private var seeksView = false

  /** That of the latest event. */
  implicit var context: Context = null

  /** Null for a unit that is no Scala source of the run. */
  def logOf(unit: CompilationUnit): Log = {
    if (unit != null && !logs.containsKey(unit)) {
      val uses = if (unit.isJava || !unit.source.exists) null else run.start(unit.source.file.path)
      val lineAt = (offset: Int) => if (offset <= unit.source.content.length) unit.source.offsetToLine(offset) + 1 else 0
      logs.put(unit, if (uses == null) null else new SourceLog(this, uses, lineAt))
    }
    logs.get(unit)
  }

  def report(unit: CompilationUnit): Unit = {
    run.listen(null)
    val log = logOf(unit)
    if (log != null) {
      log.report(log.uses.isMigrating || context.settings.source.value.toString == "3.0-migration", _ => null)
      log.uses.finish()
    }
  }

  def offsetOf(tree: untpd.Tree, unit: CompilationUnit): Int =
    if (unit != null && tree.span.exists && (tree.source eq unit.source)) tree.span.point else -1

  protected def hear(event: Event, self: AnyRef, first: AnyRef, second: AnyRef, last: AnyRef): Unit = {
    last match {
      case latest: Context => context = latest
      case _ =>
    }
    event match {
      case Event.TYPING => typing(first.asInstanceOf[untpd.Tree])
      case Event.LOOKUP => lookUp(current, self.asInstanceOf[SymDenotation].symbol, first.asInstanceOf[Name])
      case Event.CHILDREN => if (current != null) listingChildren(self.asInstanceOf[SymDenotation].symbol)
      case Event.IMPLICIT_SCOPE => searching(first.asInstanceOf[Type])
      case Event.CANDIDATES =>
        if (seeksView && current != null)
          self.asInstanceOf[ImplicitRefs].refs.foreach(each => current.tryConversion(each.underlyingRef.symbol))
      case Event.INLINING => inlining(first.asInstanceOf[tpd.Tree])
      case Event.MACRO => expanding(first, second)
      case Event.CHECKING => checking(first.asInstanceOf[Symbol])
      case Event.SYMBOL => touch(self.asInstanceOf[Symbol])
      case Event.MEMBERS => list(self.asInstanceOf[SymDenotation].symbol)
      case Event.MEMBER_LIST => Some(first).collect { case owner: Symbol => list(classFor(owner)); touch(classFor(owner)) }
      case Event.TEXT =>
        List(self, first).collectFirst { case symbol: Symbol => if (hasText(symbol, self)) readText(symbol) }
      case _ =>
    }
  }

  protected def soughtBy(first: AnyRef, second: AnyRef): String = spell(first.asInstanceOf[Type])

  private def spell(tpe: Type): String = tpe.stripTypeVar match {
    case view: ViewProto => spell(view.argType) + " => " + spell(view.resType)
    case selection: SelectionProto => "{ def " + textOf(selection.name) + " }"
    case applied: AppliedType => spell(applied.tycon) + applied.args.map(spell).mkString("[", ", ", "]")
    case value: TermRef => textOf(value.name) + ".type"
    case named: NamedType => textOf(named.name)
    case constant: ConstantType => constant.value.stringValue
    case annotated: AnnotatedType => spell(annotated.parent)
    case refined: RefinedType => spell(refined.parent)
    case _ => "?"
  }

  def bodyOf(member: tpd.ValOrDefDef, unit: CompilationUnit): String =
    bodies.computeIfAbsent(member, _ => new Trees3(this, unit).bodyOf(member))

  def patternsOf(log: Log): Patterns = patterns.computeIfAbsent(log, _ => new Patterns)

  /** To check a match, the compiler lists the children of types that only a wildcard stands for, too. */
  private def listingChildren(cls: Symbol): Unit =
    if (frame != null || !context.isAfterTyper || patternsOf(current).tellApart(cls)) current.takeApart(cls)

  private def current: Log = if (code != null) frame.log else logOf(context.compilationUnit)

  /** Unless trees are retained, a macro that asks for one gets a tree made from the symbol's type. */
  private def hasText(symbol: Symbol, asked: AnyRef): Boolean =
    (asked ne symbol) || code.readsOnlyText || (symbol.exists && symbol.retainsDefTree)

  private def typing(tree: untpd.Tree): Unit = {
    val log = logOf(context.compilationUnit)
    val named = calleeOf(tree)
    val pushed = push(log, offsetOf(named, context.compilationUnit))
    named match {
      case reference: untpd.RefTree if log != null =>
        pushed.name = reference.name
        pushed.isSelection = !reference.isInstanceOf[untpd.Ident @unchecked]
      case _ =>
    }
    // Inlined code, and what a macro returns, come typed.
    if (log != null && pushed.inlined != null && tree.hasType) {
      referTo(tree.asInstanceOf[tpd.Tree], log, pushed.offset)
      if (tree.isInstanceOf[untpd.Match @unchecked]) patternsOf(log).testsTypes = true
    }
  }

  def referTo(tree: tpd.Tree, log: Log, offset: Int): Unit = tree match {
    case selection: tpd.Select if selection.symbol.exists =>
      log.refer(selection.symbol, if (selection.qualifier.hasType) classesOf(selection.qualifier.tpe) else Nil, offset)
    case reference: tpd.RefTree if reference.symbol.exists => log.refer(reference.symbol, Nil, offset)
    case written: tpd.TypeTree => log.referToType(written.tpe, offset)
    case literal: tpd.Literal => Some(literal.const.value).collect { case named: Type => log.referToType(named, offset) }
    case _ =>
  }

  private def calleeOf(tree: untpd.Tree): untpd.Tree = tree match {
    case applied: untpd.GenericApply => calleeOf(applied.fun)
    case _ => tree
  }

  private def searching(sought: Type): Unit = if (current != null) {
    seeksView = sought.isInstanceOf[ViewProto]
    searchImplicitScope(current, sought, seeksView)
    var isMirror = false
    eachSymbol(sought)(part => isMirror ||= ownerOf(part) != null && fullNameOf(part).startsWith("scala.deriving.Mirror"))
    if (isMirror)
      eachSymbol(sought)(part => classesOf(if (part.isType) part.typeRef else NoType).foreach(current.takeApart))
  }

  private def inlining(call: tpd.Tree): Unit = {
    val pushed = push(logOf(context.compilationUnit), offsetOf(calleeOf(call), context.compilationUnit))
    if (pushed.log != null && call.symbol.exists) {
      pushed.log.refer(call.symbol, Nil, pushed.offset)
      pushed.inlined = memberNameOf(call.symbol)
    }
  }

  /** `second` is the definition that a macro annotation is on, if it is one. */
  private def expanding(first: AnyRef, second: AnyRef): Unit = {
    val unit = context.compilationUnit
    val isSplice = first.isInstanceOf[tpd.Tree @unchecked]
    val annotated = Some(second).collect { case definition: tpd.MemberDef @unchecked if !isSplice => definition }
    def isMacro(cls: Symbol) = cls.info.baseClasses.exists(_.name.toString == "MacroAnnotation")
    val annotation = annotated.flatMap(_.symbol.annotations.find(each => isMacro(each.symbol)))
    val name = annotation.map(each => fullNameOf(each.symbol)).orElse(Option(frame).map(_.inlined).filter(_ != null))
    pushCode(logOf(unit), name.getOrElse("a macro"), annotated.fold(-1)(offsetOf(_, unit)), false)
  }

  private def checking(cls: Symbol): Unit = {
    var found: Log = null
    logs.forEach((unit, log) => if (unit.source.file == cls.source.file) found = log)
    pushCode(found, "-Wsafe-init", if (cls.span.exists) cls.span.point else -1, true)
  }

  private def memberNameOf(symbol: Symbol): String = fullNameOf(symbol.owner) + "#" + textOf(symbol.name)

  def textOf(name: Name): String = name.toString.stripSuffix("$")
  def nameOf(symbol: Symbol): Name = symbol.name
  def fullNameOf(symbol: Symbol): String =
    if (symbol.isEffectiveRoot) "" else symbol.fullName.toString.stripPrefix("<empty>.")
  def ownerOf(symbol: Symbol): Symbol = if (isNone(symbol) || isNone(symbol.maybeOwner)) null else symbol.maybeOwner
  def classFor(symbol: Symbol): Symbol =
    if (!isNone(symbol) && symbol.isTerm && symbol.is(Flags.Module) && symbol.moduleClass.isClass) symbol.moduleClass
    else symbol
  def isClass(symbol: Symbol): Boolean = symbol.isClass
  def isPackage(symbol: Symbol): Boolean = symbol != null && symbol.isClass && symbol.is(Flags.Package)
  def isObject(symbol: Symbol): Boolean = symbol.isClass && symbol.is(Flags.Module)
  def isPrivate(symbol: Symbol): Boolean = symbol.isCompleted && symbol.is(Flags.Private)
  def isAnonymous(symbol: Symbol): Boolean = symbol.isAnonymousClass || symbol.isRefinementClass
  def isValue(symbol: Symbol): Boolean = symbol.isTerm

  def typesOf(symbol: Symbol): List[Type] =
    if (isNone(symbol) || !symbol.isCompleted || symbol.is(Flags.Package)) Nil
    else symbol.info match {
      case info: ClassInfo => info.declaredParents
      case info => List(info)
    }

  def resultOf(symbol: Symbol): List[Type] = typesOf(symbol).map(_.finalResultType)

  def classesOf(tpe: Type): List[Symbol] = tpe match {
    case reference: TypeRef if reference.symbol.isClass => List(reference.symbol)
    case proxy: TypeProxy => classesOf(proxy.underlying)
    case method: MethodOrPoly => classesOf(method.resultType)
    case both: AndOrType => classesOf(both.tp1) ::: classesOf(both.tp2)
    case _ => Nil
  }

  def membersOf(owner: Symbol, name: Name): List[Symbol] =
    if (!owner.isClass) Nil
    else {
      val named = owner.asClass.classDenot.membersNamed(name).filterWithPredicate(_.exists)
      named.toDenot(NoPrefix).alternatives.map(_.symbol).filterNot(isNone)
    }

  def eachSymbol(tpe: Type)(visit: Symbol => Unit): Unit = {
    val seen = identitySet[Type]
    new TypeTraverser {
      def traverse(part: Type): Unit = if (seen.add(part)) part match {
        case named: NamedType =>
          if (!isNone(named.symbol)) visit(named.symbol)
          traverse(named.prefix)
        case self: ThisType => traverse(self.tref)
        case applied: AppliedType => (applied.tycon :: applied.args).foreach(traverse)
        case annotated: AnnotatedType => traverse(annotated.parent)
        case _: LazyRef | _: ClassInfo =>
        case _ => traverseChildren(part)
      }
    }.traverse(tpe)
  }

  private def isNone(symbol: Symbol): Boolean = symbol eq NoSymbol
}
