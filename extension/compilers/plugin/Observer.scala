package spelter.plugin

import spelter.agent.{Event, Probes}
import spelter.worker.observed.{ScalacRun, Timesheet}

/**
 * Follows what the compiler is working on, so as to file each event under its source and line. The current unit
 * wouldn't do: typing one source completes the definitions of others.
 */
abstract class Observer[Sym <: AnyRef, Type <: AnyRef, Name <: AnyRef](val run: ScalacRun)
    extends Probes.Listener
    with Symbols[Sym, Type, Name] {
  type Log = SourceLog[Sym, Type, Name]

  /** A tree that is being typed, a call that is being inlined, or user code that is running. `log` may be null. */
  final class Frame(val log: Log, val offset: Int, val outer: Frame) {
    var name: Name = null.asInstanceOf[Name]
    var isSelection = false
    var inlined: String = if (outer == null) null else outer.inlined
    var code: CodeLog[Sym, Name] = null
  }

  private val timesheet = Timesheet.current()
  private var top: Frame = null

  /** The observer's own questions raise events too. */
  private var isBusy = false

  protected def hear(event: Event, self: AnyRef, first: AnyRef, second: AnyRef, last: AnyRef): Unit

  /** The type that an implicit search is for, as people write it. It loads and completes nothing. */
  protected def soughtBy(first: AnyRef, second: AnyRef): String

  final def enter(event: Event, self: AnyRef, first: AnyRef, second: AnyRef, last: AnyRef): Unit =
    if (event eq Event.SEARCH) { if (!isBusy) time("implicit", () => soughtBy(first, second)) }
    else if (!isBusy && (!event.isWatched || code != null)) {
      isBusy = true
      val outer = top
      try hear(event, self, first, second, last)
      finally isBusy = false
      if (event.isSpan) {
        if (top eq outer) push(if (outer == null) null else outer.log, -1)
        activate()
        val pushed = top
        if (event eq Event.MACRO) time("macro", () => if (pushed.code == null) "" else pushed.code.observation.by)
        if (event eq Event.INLINING) time("inline", () => if (pushed.inlined == null) "" else pushed.inlined)
      }
    }

  final def exit(event: Event): Unit = if (!isBusy) {
    if ((event eq Event.SEARCH) || (event eq Event.MACRO) || (event eq Event.INLINING)) timesheet.end()
    if ((event ne Event.SEARCH) && top != null) {
      top = top.outer
      activate()
    }
  }

  final def unobserved(work: => Unit): Unit = {
    isBusy = true
    try work
    finally isBusy = false
  }

  protected final def frame: Frame = top
  protected final def code: CodeLog[Sym, Name] = if (top == null) null else top.code

  /** A tree from elsewhere, such as inlined code, has no `offset`, and takes that of the tree around it. */
  protected final def push(log: Log, offset: Int): Frame = {
    top = new Frame(log, if (offset < 0) offsetIn(log) else offset, top)
    top
  }

  protected final def pushCode(log: Log, name: String, offset: Int, readsOnlyText: Boolean): Unit = {
    val pushed = push(log, offset)
    def first = new CodeLog[Sym, Name](log.uses.observe(name), pushed.offset, readsOnlyText)
    if (log != null) pushed.code = log.code.computeIfAbsent(name, _ => first)
  }

  protected final def lookUp(log: Log, receiver: Sym, name: Name): Unit = if (log != null) {
    val isOwn = top != null && (top.log eq log)
    val isSpelled = isOwn && ((top.name eq name) || (top.code != null && !top.code.readsOnlyText))
    val isSelection = !isOwn || top.isSelection || top.code != null
    if (code != null) code.sought.add((receiver, name))
    log.lookUp(receiver, name, if (isSpelled) Evidence.Spelled else Evidence.Implied, offsetIn(log), isSelection)
  }

  /** A conversion may be sought for a member that exists, and doesn't fit its arguments. */
  protected final def searchImplicitScope(log: Log, tpe: Type, isView: Boolean): Unit = if (log != null) {
    log.searchImplicitScope(tpe)
    if (isView && top != null && (top.log eq log) && top.name != null && top.isSelection)
      log.uses.useInScope(textOf(top.name), log.lineOf(top.offset))
  }

  protected final def touch(symbol: Sym): Unit = if (!code.readsOnlyText) code.symbols.put(symbol, symbol)
  protected final def readText(symbol: Sym): Unit = code.texts.put(symbol, symbol)
  protected final def list(members: AnyRef): Unit = code.listed.put(members, members)

  private def offsetIn(log: Log): Int = if (top != null && (top.log eq log)) top.offset else -1

  private def time(kind: String, name: java.util.function.Supplier[String]): Unit = {
    val at = top
    timesheet.begin(kind, name, () => if (at == null || at.log == null) 0 else at.log.lineOf(at.offset))
  }

  private def activate(): Unit = {
    run.enter(if (code == null) null else code.observation)
    timesheet.setFocus(if (top == null || top.log == null) null else top.log.uses.account)
  }
}
