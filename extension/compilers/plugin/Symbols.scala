package spelter.plugin

import java.util.{Collections, IdentityHashMap}

/** What the observer must know of a compiler's symbols. No answer loads a class that the compiler has left unloaded. */
trait Symbols[Sym <: AnyRef, Type <: AnyRef, Name <: AnyRef] {
  def textOf(name: Name): String
  def nameOf(symbol: Sym): Name
  def fullNameOf(symbol: Sym): String

  /** Null for the root. */
  def ownerOf(symbol: Sym): Sym

  /** The class of an object or a package, and any other symbol itself. */
  def classFor(symbol: Sym): Sym
  def isClass(symbol: Sym): Boolean
  def isPackage(symbol: Sym): Boolean
  def isObject(symbol: Sym): Boolean
  def isPrivate(symbol: Sym): Boolean
  def isAnonymous(symbol: Sym): Boolean
  def isValue(symbol: Sym): Boolean

  /** A class's parents, or another symbol's type. */
  def typesOf(symbol: Sym): List[Type]
  def resultOf(symbol: Sym): List[Type]
  def classesOf(tpe: Type): List[Sym]
  def membersOf(owner: Sym, name: Name): List[Sym]
  def eachSymbol(tpe: Type)(visit: Sym => Unit): Unit

  private val classNames = new IdentityHashMap[Sym, String]

  /** Null for a class that no other source can name. */
  final def classNameOf(cls: Sym): String = {
    if (!classNames.containsKey(cls)) classNames.put(cls, if (isReachable(cls)) fullNameOf(cls) else null)
    classNames.get(cls)
  }

  /** A local class, or that of a compound type, stands for its parents. */
  final def namedClassesOf(cls: Sym): List[Sym] =
    if (classNameOf(cls) != null) List(cls) else typesOf(cls).flatMap(classesOf).filter(_ ne cls).flatMap(namedClassesOf)

  /** Null for a package. */
  final def enclosingClassOf(symbol: Sym): Sym = {
    var cls = classFor(symbol)
    while (cls != null && !(isClass(cls) && classNameOf(cls) != null)) cls = ownerOf(cls)
    if (cls == null || isPackage(cls)) null.asInstanceOf[Sym] else cls
  }

  final def identitySet[T]: java.util.Set[T] = Collections.newSetFromMap(new IdentityHashMap[T, java.lang.Boolean])

  private def isReachable(cls: Sym): Boolean = {
    val owner = ownerOf(cls)
    isPackage(cls) || (isClass(cls) && !isAnonymous(cls) && owner != null && classNameOf(owner) != null)
  }
}
