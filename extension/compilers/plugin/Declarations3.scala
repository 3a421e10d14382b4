package spelter.plugin

import dotty.tools.dotc.CompilationUnit
import dotty.tools.dotc.ast.tpd
import dotty.tools.dotc.core.Contexts.Context
import dotty.tools.dotc.core.Flags
import dotty.tools.dotc.core.Symbols.Symbol
import dotty.tools.dotc.core.Types.*
import spelter.worker.observed.Declaration

/** The classes and members of a source as Scala 3 has typed them, errors or not. */
final class Declarations3(observer: Observer3, unit: CompilationUnit) {
  private implicit val context: Context = observer.context
  private val modifiers = {
    import Flags.*
    val access = List(Private, Protected, Final, Sealed, Abstract, Deferred)
    access ::: List(Case, Trait, Mutable, Method, Inline, Transparent, Opaque, Given, ExtensionMethod)
  }
  private val found = new java.util.ArrayList[Declaration]
  private val bodies = new java.util.IdentityHashMap[Symbol, String]

  /** It says nothing of a source that the typer didn't reach. */
  def declare(): Unit =
    if (observer.logOf(unit) != null && !unit.tpdTree.isEmpty && addAll(unit.tpdTree))
      observer.run.declare(unit.source.file.path, found)

  private def addAll(tree: tpd.Tree): Boolean = tree match {
    case clause: tpd.PackageDef => clause.stats.forall(addAll)
    case definition: tpd.MemberDef => definition.hasType && { readBodies(definition); add(definition.symbol) }
    case _ => true
  }

  private def readBodies(tree: tpd.Tree): Unit = tree match {
    case cls: tpd.TypeDef => readBodies(cls.rhs)
    case template: tpd.Template => template.body.foreach(readBodies)
    case member: tpd.ValOrDefDef if member.hasType && member.symbol.is(Flags.Inline) =>
      bodies.put(member.symbol, observer.bodyOf(member, unit))
    case _ =>
  }

  private def add(symbol: Symbol): Boolean = symbol.exists && symbol.isCompleted && {
    val isTypeParameter = symbol.isType && symbol.is(Flags.Param)
    val named = if (symbol.isConstructor || isTypeParameter) symbol.owner else symbol
    val kind = if (symbol.isOneOf(Flags.GivenOrImplicit)) "implicit" else if (symbol.isType) "type" else "value"
    val line = if (symbol.span.exists && symbol.source == unit.source) observer.logOf(unit).lineOf(symbol.span.point) else 0
    found.add(new Declaration(observer.textOf(named.name), kind, line, new Hasher().of(symbol)))
    addMembersOf(symbol)
  }

  /** What the compiler makes up, such as the `apply` of a plain class, may be completed only once it is used. */
  private def addMembersOf(symbol: Symbol): Boolean = !symbol.isClass || symbol.info.decls.toList.forall { member =>
    if (member.is(Flags.Synthetic)) !member.isCompleted || addMembersOf(member) else add(member)
  }

  /** Printing a type takes far longer, and leaves out where its names are from. */
  private final class Hasher extends TypeTraverser {
    private var hash = 0
    private var isBroken = false

    def of(symbol: Symbol): Int = {
      mix(observer.classNameOf(symbol.owner))
      mix(bodies.get(symbol))
      mix(modifiers.map(symbol.is(_)).mkString + symbol.privateWithin.toString)
      if (symbol.isType && symbol.is(Flags.Param)) mix(symbol.paramVarianceSign)
      symbol.info match {
        case info: ClassInfo => (symbol.asClass.givenSelfType :: info.declaredParents).foreach(traverse)
        case info => traverse(info)
      }
      if (isBroken) Declaration.BROKEN else hash
    }

    def traverse(part: Type): Unit = part.stripTypeVar match {
      case _: ErrorType => isBroken = true
      case named: NamedType =>
        mix(named.name)
        if (!named.symbol.exists || !named.symbol.isStatic) traverse(named.prefix)
        else mix(observer.classNameOf(named.symbol.owner))
      case self: ThisType => mix(observer.classNameOf(self.cls))
      case applied: AppliedType => mix(applied.args.length); (applied.tycon :: applied.args).foreach(traverse)
      case annotated: AnnotatedType => traverse(annotated.parent)
      case constant: ConstantType => mix(constant.value.tag); mix(constant.value.stringValue)
      case parameter: ParamRef => mix(parameter.paramNum); mix(parameter.binder.paramNames.length)
      case _: LazyRef | _: ClassInfo =>
      case other =>
        mix(other.getClass.getName)
        Some(other).collect {
          case lambda: LambdaType => mix(lambda.paramNames.filterNot(_.toString.contains("$"))); mix(lambda.isImplicitMethod)
          case refined: RefinedType => mix(refined.refinedName)
        }
        traverseChildren(other)
    }

    private def mix(part: Any): Unit = hash = hash * 31 + String.valueOf(part).hashCode
  }
}
