package spelter.plugin

import java.util.{HashMap, IdentityHashMap}
import scala.collection.mutable.ListBuffer
import spelter.worker.observed.{Observation, ScalaUses}

object Evidence {
  /** The tree that was being typed spells the name. */
  final val Spelled = 0

  /** A typed tree refers to the member. */
  final val Referenced = 1

  /** The compiler looked for it unasked, as for `apply`, `lengthCompare` or a member of a structural type. */
  final val Implied = 2
}

final class Lookup(val evidence: Int, val offset: Int, val isSelection: Boolean)

/** What one macro, or the checker of initialisation, did for one source. */
final class CodeLog[Sym <: AnyRef, Name](val observation: Observation, val offset: Int, val readsOnlyText: Boolean) {
  val symbols = new IdentityHashMap[Sym, Sym]
  val texts = new IdentityHashMap[Sym, Sym]

  /** The classes whose members it listed, or their scopes. */
  val listed = new IdentityHashMap[AnyRef, AnyRef]

  /** The members that it asked a class for by name. */
  val sought = new java.util.HashSet[(Sym, Name)]
}

/** All that the compiler was seen to do for one source, as symbols. Naming them waits, since most come many times. */
final class SourceLog[Sym <: AnyRef, Type <: AnyRef, Name <: AnyRef](
    symbols: Symbols[Sym, Type, Name],
    val uses: ScalaUses,
    lineAt: Int => Int
) {
  import symbols._

  private val lookups = new IdentityHashMap[Sym, HashMap[Name, Lookup]]
  private val classes = new IdentityHashMap[Sym, Integer]
  private val seenTypes = identitySet[Type]
  private val searchedTypes = identitySet[Type]
  private val implicitParts = identitySet[Sym]
  private val conversions = identitySet[Sym]
  val code = new java.util.LinkedHashMap[String, CodeLog[Sym, Name]]

  def lineOf(offset: Int): Int = if (offset < 0) 0 else lineAt(offset)

  def lookUp(receiver: Sym, name: Name, evidence: Int, offset: Int, isSelection: Boolean): Unit = {
    var byName = lookups.get(receiver)
    if (byName == null) {
      byName = new HashMap[Name, Lookup]
      lookups.put(receiver, byName)
    }
    val known = byName.get(name)
    if (known == null || evidence < known.evidence || (evidence == known.evidence && isEarlier(offset, known.offset)))
      byName.put(name, new Lookup(evidence, offset, isSelection))
  }

  /** `receivers` are the classes on which it was selected, if it was. */
  def refer(symbol: Sym, receivers: List[Sym], offset: Int): Unit = {
    val (cls, owner) = (classFor(symbol), ownerOf(symbol))
    if (isClass(cls)) {
      if (!classes.containsKey(cls)) classes.put(cls, offset)
    } else if (owner != null && isClass(owner)) {
      for (receiver <- owner :: receivers) lookUp(receiver, nameOf(symbol), Evidence.Referenced, offset, true)
    }
  }

  def referToType(tpe: Type, offset: Int): Unit =
    if (tpe != null && seenTypes.add(tpe)) eachSymbol(tpe)(refer(_, Nil, offset))

  def searchImplicitScope(tpe: Type): Unit = if (searchedTypes.add(tpe)) eachSymbol(tpe)(implicitParts.add(_))

  def extend(cls: Sym): Unit =
    for (parent <- typesOf(cls).flatMap(classesOf).flatMap(namedClassesOf)) uses.inherits.add(classNameOf(parent))

  def takeApart(cls: Sym): Unit = if (isClass(cls) && classNameOf(cls) != null) uses.matched.add(classNameOf(cls))

  def matchAt(tpe: Type, offset: Int): Unit = eachSymbol(tpe) { part =>
    if (isClass(part) && !isPackage(part) && classNameOf(part) != null) uses.matchAt(classNameOf(part), lineOf(offset))
  }

  /** The compilers have quicker ways than a lookup to ask whether a conversion's result has a member. */
  def tryConversion(conversion: Sym): Unit = conversions.add(conversion)

  /** `through` is how the implicits of the type's members come into scope. */
  def openImplicits(tpe: Type, through: String): Unit =
    for (cls <- classesOf(tpe).flatMap(namedClassesOf)) {
      if (isPackage(cls)) uses.wildcards.add(classNameOf(cls))
      else uses.seeImplicits(through, classNameOf(cls), isObject(cls))
    }

  /** `searchesPackages` says that the packages around a type belong to its implicit scope, as in Scala 2. */
  def report(searchesPackages: Boolean, scopeOf: Sym => AnyRef): Unit = {
    code.values.forEach(reportCode(_, scopeOf))
    val all = new ListBuffer[(Sym, Name, Lookup)]
    lookups.forEach((receiver, byName) => byName.forEach((name, lookup) => all += ((receiver, name, lookup))))
    // Of several lines for one use, the first that is reported stands.
    val (implied, written) = all.toList
      .sortBy(each => (each._3.evidence, if (each._3.offset < 0) Int.MaxValue else each._3.offset))
      .partition(_._3.evidence == Evidence.Implied)
    for ((receiver, name, lookup) <- written) reportLookup(receiver, name, lookup)
    classes.forEach((cls, offset) => reportClass(cls, lineOf(offset)))
    for ((receiver, name, lookup) <- implied if !isPackage(receiver); cls <- namedClassesOf(receiver))
      uses.imply(classNameOf(cls), textOf(name), lineOf(lookup.offset))
    conversions.forEach(resultOf(_).foreach(eachSymbol(_)(part => if (isClass(part) && !isPackage(part)) search(part))))
    reportImplicitScope(searchesPackages)
  }

  private def isEarlier(offset: Int, other: Int): Boolean = offset >= 0 && (other < 0 || offset < other)

  private def reportLookup(receiver: Sym, name: Name, lookup: Lookup): Unit = {
    val (text, line) = (textOf(name), lineOf(lookup.offset))
    if (isPackage(receiver)) {
      if (lookup.isSelection) uses.useInPackage(classNameOf(receiver), text, line)
      else uses.useInScope(text, line)
      if (!lookup.isSelection && ownerOf(receiver) != null) uses.searchedPackages.add(classNameOf(receiver))
      for (member <- membersOf(receiver, name)) {
        if (isClass(classFor(member))) reportClass(classFor(member), line)
        if (!isPackage(ownerOf(member))) use(ownerOf(member), text, line)
      }
    } else if (lookup.evidence == Evidence.Referenced || membersOf(receiver, name).nonEmpty) {
      use(receiver, text, line)
    } else {
      uses.useInScope(text, line)
      search(receiver)
    }
  }

  private def search(receiver: Sym): Unit = namedClassesOf(receiver).foreach(cls => uses.searched.add(classNameOf(cls)))

  private def use(receiver: Sym, name: String, line: Int): Unit =
    namedClassesOf(receiver).foreach(cls => uses.use(classNameOf(cls), name, line))

  private def reportClass(cls: Sym, line: Int): Unit =
    if (!isPackage(cls) && classNameOf(cls) != null) uses.refer(classNameOf(cls), textOf(nameOf(cls)), line)

  /**
   * An object that code only picks members from counts by those members. Any other class counts as a whole, but for
   * its private methods, unless the code met a private member, listed them all or asked for one that is missing.
   */
  private def reportCode(log: CodeLog[Sym, Name], scopeOf: Sym => AnyRef): Unit = {
    log.observation.line = lineOf(log.offset)
    val lacking = identitySet[Sym]
    log.sought.forEach { each => if (!isPackage(each._1) && membersOf(each._1, each._2).isEmpty) lacking.add(each._1) }
    for (symbol <- log.symbols.keySet.toArray.toList.asInstanceOf[List[Sym]]) {
      val cls = enclosingClassOf(symbol)
      if (cls != null) {
        val isPicked = isObject(cls) && !isPrivate(symbol) && ((classFor(symbol) eq cls) || (ownerOf(symbol) eq cls))
        val isListed = log.listed.containsKey(cls) || log.listed.containsKey(scopeOf(cls))
        val aspect = if (isListed || (isPrivate(symbol) && isValue(symbol)) || lacking.contains(cls)) "members" else "interface"
        if (isListed || !isPicked) log.observation.inspect(classNameOf(cls), aspect)
        else refer(symbol, Nil, log.offset)
        if (!isClass(symbol)) typesOf(symbol).foreach(referToType(_, log.offset))
      } else if (isPackage(symbol) && (log.listed.containsKey(symbol) || log.listed.containsKey(scopeOf(symbol)))) {
        log.observation.packages.add(classNameOf(symbol))
      }
    }
    log.texts.keySet.forEach { symbol =>
      val cls = enclosingClassOf(symbol)
      if (cls != null) log.observation.inspect(classNameOf(cls), "text")
    }
  }

  /** The companions of the types' parts and of their parents, and the objects and values that those are members of. */
  private def reportImplicitScope(searchesPackages: Boolean): Unit = {
    val (parts, prefixes) = (identitySet[Sym], identitySet[Sym])
    def see(className: String, inObject: Boolean) = uses.seeImplicits("implicit-scope", className, inObject)
    def addPrefix(owner: Sym): Unit = if (owner != null && prefixes.add(owner)) {
      if (!isPackage(owner)) {
        if (classNameOf(owner) != null) see(classNameOf(owner), isObject(owner))
        if (isClass(owner)) add(owner)
      } else {
        if (searchesPackages && ownerOf(owner) != null) see(classNameOf(owner) + ".package", true)
        addPrefix(ownerOf(owner))
      }
    }
    def add(symbol: Sym): Unit = if (parts.add(symbol)) {
      val (cls, owner) = (classFor(symbol), ownerOf(symbol))
      if (isPackage(cls)) addPrefix(cls)
      else {
        if (cls ne symbol) add(cls)
        else if (isClass(cls)) { if (classNameOf(cls) != null) see(classNameOf(cls), true) }
        else {
          for (tpe <- typesOf(symbol); held <- classesOf(tpe).flatMap(namedClassesOf) if isValue(symbol)) addPrefix(held)
          // An opaque or an abstract type has a companion too.
          if (owner != null && !isValue(symbol) && classNameOf(owner) != null)
            see(classNameOf(owner) + "." + textOf(nameOf(symbol)), true)
        }
        typesOf(symbol).foreach(eachSymbol(_)(add))
        addPrefix(owner)
      }
    }
    implicitParts.forEach(add(_))
  }
}
