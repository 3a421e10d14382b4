package spelter.plugin

import dotty.tools.dotc.CompilationUnit
import dotty.tools.dotc.ast.{tpd, untpd}
import dotty.tools.dotc.core.Annotations.Annotation
import dotty.tools.dotc.core.Constants.Constant
import dotty.tools.dotc.core.Contexts.Context
import dotty.tools.dotc.core.Flags
import dotty.tools.dotc.core.StdNames.nme
import dotty.tools.dotc.core.Symbols.Symbol
import dotty.tools.dotc.core.Types.*
import spelter.worker.observed.ScalaUses

/** What Scala 3's trees say of a source, and its bridge doesn't. */
final class Trees3(observer: Observer3, unit: CompilationUnit) {
  import observer.{classesOf, textOf}

  private implicit val context: Context = observer.context
  private val log = observer.logOf(unit)

  /** The words that change a definition's meaning, and that the bridge has no field for. */
  private val modifiers = List(
    Flags.Transparent -> "transparent",
    Flags.Infix -> "infix",
    Flags.Open -> "open",
    Flags.Opaque -> "opaque",
    Flags.Given -> "given",
    Flags.ExtensionMethod -> "extension"
  )

  def read(): Unit = if (log != null) {
    readParsed()
    typed.traverse(unit.tpdTree)
  }

  private def lineOf(tree: untpd.Tree): Int = log.lineOf(observer.offsetOf(tree, unit))

  /** Each version has other kinds of parsed tree, so they are walked as plain products. */
  private def eachNode(node: Any)(visit: Any => Unit): Unit = node match {
    case nodes: List[?] => nodes.foreach(eachNode(_)(visit))
    case tree: untpd.Tree @unchecked =>
      visit(tree)
      tree.productIterator.foreach(eachNode(_)(visit))
    case _ =>
  }

  /** The typer leaves no trace of a named argument, or of whether a type was written. */
  private def readParsed(): Unit = {
    def infer(member: untpd.NameTree, body: untpd.Tree): Unit = {
      val names = log.uses.infer(textOf(member.name), lineOf(member))
      eachNode(body) { case reference: untpd.RefTree @unchecked => names.add(textOf(reference.name)); case _ => }
    }
    def members(tree: untpd.Tree): Unit = tree match {
      case clause: untpd.PackageDef => clause.stats.foreach(members)
      case definition: untpd.ModuleDef => members(definition.impl)
      case definition: untpd.TypeDef => members(definition.rhs)
      case template: untpd.Template => template.body.foreach(members)
      case group: untpd.ExtMethods => group.methods.foreach(members)
      case member: untpd.ValOrDefDef if isAbsent(member.tpt) && !member.rhs.isEmpty && member.name != nme.CONSTRUCTOR =>
        infer(member, member.rhs)
      case pattern: untpd.PatDef if isAbsent(pattern.tpt) =>
        eachNode(pattern.pats) { case variable: untpd.Ident @unchecked => infer(variable, pattern.rhs); case _ => }
      case _ =>
    }
    members(unit.untpdTree)
    eachNode(unit.untpdTree) {
      case named: untpd.NamedArg @unchecked => log.uses.nameArgument(textOf(named.name), lineOf(named))
      case selector: untpd.ImportSelector => log.uses.isMigrating ||= selector.name.toString == "3.0-migration"
      case _ =>
    }
  }

  private def isAbsent(written: untpd.Tree): Boolean = written.isEmpty || written.isInstanceOf[untpd.TypeTree @unchecked]

  private object typed extends tpd.TreeTraverser {
    private var offset = -1

    def traverse(tree: tpd.Tree)(using Context): Unit = {
      val outer = offset
      if (observer.offsetOf(tree, unit) >= 0) offset = observer.offsetOf(tree, unit)
      if (tree.hasType) read(tree)
      traverseChildren(tree)
      offset = outer
    }

    private def read(tree: tpd.Tree): Unit = tree match {
      case clause: tpd.PackageDef => log.uses.packages.add(observer.fullNameOf(clause.pid.symbol.moduleClass))
      case clause: tpd.ImportOrExport =>
        for (selector <- clause.selectors) {
          val from = classesOf(clause.expr.tpe)
          if (!selector.isWildcard)
            for (cls <- from; name <- List(selector.name.toTermName, selector.name.toTypeName))
              log.lookUp(cls, name, Evidence.Referenced, offset, true)
          else if (clause.isInstanceOf[tpd.Import @unchecked]) log.openImplicits(clause.expr.tpe, "import")
          else
            for (cls <- from.flatMap(observer.namedClassesOf))
              log.uses.exportAll(observer.classNameOf(cls), log.lineOf(offset))
        }
      case choice: tpd.Match if choice.selector.hasType => log.matchAt(choice.selector.tpe.widen, offset)
      case branch: tpd.CaseDef => readPattern(branch.pat)
      case definition: tpd.MemberDef if definition.symbol.exists =>
        written(definition.symbol.annotations).foreach(annotation => traverse(annotation.tree))
        val isListed = observer.ownerOf(definition.symbol) != null && observer.classNameOf(definition.symbol.owner) != null
        definition match {
          case cls: tpd.TypeDef if cls.isClassDef => readClass(cls.symbol, cls.rhs.asInstanceOf[tpd.Template])
          case member: tpd.ValOrDefDef if isListed && member.symbol.is(Flags.Inline) => describeBody(member)
          case _ =>
        }
      case _ => observer.referTo(tree, log, offset)
    }
  }

  private def readPattern(pattern: tpd.Tree): Unit = {
    val patterns = observer.patternsOf(log)
    def name(tpe: Type) =
      classesOf(tpe).flatMap(_.asClass.baseClasses).filter(_.is(Flags.Sealed)).foreach(patterns.sealedParents.add)
    pattern match {
      case bound: tpd.Bind => readPattern(bound.body)
      case choice: tpd.Alternative => choice.trees.foreach(readPattern)
      case extractor: tpd.UnApply =>
        for (parameter <- extractor.fun.tpe.widen.firstParamTypes) {
          if (classesOf(parameter).exists(_.is(Flags.Case))) classesOf(parameter).foreach(log.takeApart)
          else patterns.testsTypes = true
          name(parameter)
        }
        extractor.patterns.foreach(readPattern)
      case test: tpd.Typed =>
        patterns.testsTypes ||= !test.expr.isInstanceOf[tpd.UnApply @unchecked]
        readPattern(test.expr)
      case value => if (!tpd.isWildcardArg(value) && value.hasType) name(value.tpe)
    }
  }

  private def readClass(cls: Symbol, template: tpd.Template): Unit = {
    log.extend(cls)
    if (!cls.is(Flags.Module)) log.openImplicits(cls.asClass.givenSelfType, "self-type")
    if (observer.classNameOf(cls) == null) return
    val header = detailOf(cls, null)
    describeModifiers(cls, header)
    cls.asClass.classInfo.declaredParents.foreach(describeOpaqueTypes(_, header))
    if (cls.is(Flags.Case, butNot = Flags.Module)) header.traits.add("case")
    // A subclass may read a parameter that this class passes on from the field of the superclass.
    val arguments = template.parents.take(1).flatMap(argumentsOf)
    val passed = arguments.map(each => if (isParameter(each.symbol)) textOf(each.symbol.name) else "_")
    if (passed.exists(_ != "_")) header.layout.add(passed.mkString("super(", ", ", ")"))
    for (member <- cls.info.decls.toList if !member.isClass) describeMember(member)
  }

  private def isParameter(symbol: Symbol): Boolean = symbol.exists && symbol.isOneOf(Flags.Param | Flags.ParamAccessor)

  private def argumentsOf(call: tpd.Tree): List[tpd.Tree] = call match {
    case applied: tpd.Apply =>
      argumentsOf(applied.fun) ::: applied.args.map { case named: tpd.NamedArg => named.arg; case plain => plain }
    case block: tpd.Block => argumentsOf(block.expr)
    case _ => Nil
  }

  private def detailOf(cls: Symbol, member: Symbol): ScalaUses.Detail =
    log.uses.describe(observer.classNameOf(cls), cls.is(Flags.Module), if (member == null) null else textOf(member.name))

  private def describeModifiers(symbol: Symbol, detail: ScalaUses.Detail): Unit = {
    for ((flag, word) <- modifiers if symbol.is(flag)) detail.modifiers.add(word)
    val parameters = if (symbol.isClass) Nil else symbol.paramSymss.flatten
    val marked = parameters
      .filter(_.isOneOf(Flags.Inline | Flags.Given))
      .map(each => each.name.toString + each.is(Flags.Inline) + each.is(Flags.Given))
    val annotations =
      (symbol :: parameters).flatMap(bearer => written(bearer.annotations).map(bearer.name.toString + meaningOf(_)))
    val hidden = modifiers.filter(each => symbol.is(each._1)).map(_._2) ::: marked ::: annotations
    if (hidden.nonEmpty) detail.hidden.add(parameters.map(_.name).mkString(",") + hidden.mkString(" ", " ", ""))
  }

  private def describeMember(member: Symbol): Unit = {
    val detail = detailOf(member.owner, member)
    describeModifiers(member, detail)
    // A caller that drops the new instance is warned.
    if (member.isPrimaryConstructor && member.is(Flags.StableRealizable)) detail.hidden.add("pure")
    if (member.isType && member.info.existsPart(_.isInstanceOf[MatchType])) detail.traits.add("match-type")
    describeOpaqueTypes(member.info, detail)
    member.info.foreachPart {
      // The bridge leaves out the methods and values of a structural type, and so all of a polymorphic function's.
      case refined: RefinedType if refined.refinedName.isTermName =>
        detail.types.add(" { " + refined.refinedName + ": " + stable(refined.refinedInfo.show) + " }")
        detail.hidden.add(symbolsIn(refined.refinedInfo))
      case _ =>
    }
  }

  /** Beside `opaque type Bits[Width] = Int`, the bridge reports `def byte: Bits[8]` as `def byte: Int`. */
  private def describeOpaqueTypes(tpe: Type, detail: ScalaUses.Detail): Unit = {
    val followed = observer.identitySet[Symbol]
    def follow(whole: Type): Unit = observer.eachSymbol(whole) { symbol =>
      if (symbol.isType && symbol.isCompleted && symbol.isAliasType && followed.add(symbol)) follow(symbol.info)
      if (symbol.isType && symbol.isCompleted && symbol.is(Flags.Opaque) && !symbol.isClass && symbol.source == unit.source) {
        detail.types.add(" /* " + stable(tpe.show) + " */")
        detail.hidden.add(symbolsIn(tpe))
      }
    }
    follow(tpe)
  }

  private def describeBody(member: tpd.ValOrDefDef): Unit = detailOf(member.symbol.owner, member.symbol).body.add(observer.bodyOf(member, unit))

  /** What an inline body spells, and what that means. The compiler numbers its own names, as `evidence$3`, through the file. */
  def bodyOf(member: tpd.ValOrDefDef): String = {
    val numbers = scala.collection.mutable.Map[String, Int]()
    // Where a line wraps depends on the length of those numbers.
    val text = stable(member.rhs.show).replaceAll("(?<!\\w) | (?!\\w)", "") + meaningOf(member.rhs)
    "\\b(evidence|contextual|_|x)[$]\\d+".r.replaceAllIn(text, found => "#" + numbers.getOrElseUpdate(found.matched, numbers.size))
  }

  private def meaningOf(annotation: Annotation): String = meaningOf(annotation.tree)

  private def meaningOf(root: tpd.Tree): String = {
    val text = new StringBuilder
    new tpd.TreeTraverser {
      def traverse(tree: tpd.Tree)(using Context): Unit = {
        if (tree.hasType) (tree, tree.tpe) match {
          case (_: tpd.TypeTree, tpe) => text.append(symbolsIn(tpe))
          case (literal: tpd.Literal, _) => text.append(spell(literal.const))
          case (_: tpd.RefTree, _) if observer.ownerOf(tree.symbol) != null && tree.symbol.owner.isClass =>
            text.append(tree.symbol.fullName.toString)
            if (tree.symbol.is(Flags.Method)) text.append(tree.symbol.signature.toString)
            tree.tpe.widenTermRefExpr match {
              case constant: ConstantType => text.append(spell(constant.value))
              case _ =>
            }
          case _ =>
        }
        text.append(' ').append(tree.productPrefix)
        traverseChildren(tree)
      }
    }.traverse(root)
    text.toString
  }

  private def spell(constant: Constant): String = constant.value match {
    case text: String => text.length.toString + '"' + text
    case _ => plain(constant.show)
  }

  private def symbolsIn(tpe: Type): String = {
    val names = new java.util.TreeSet[String]
    observer.eachSymbol(tpe) { symbol =>
      if (!symbol.is(Flags.Package) && symbol.maybeOwner.isClass) names.add(symbol.fullName.toString)
    }
    names.toString
  }

  private def written(annotations: List[Annotation]): List[Annotation] =
    annotations.filterNot(_.symbol.fullName.toString.startsWith("scala.annotation.internal."))

  /** A skolem is printed as `?1`, with a number that counts on for as long as the compiler's classes live. */
  private def stable(shown: String): String = plain(shown).replaceAll("(?<![\\w\"])\\?\\d+(?= :|\\.)", "?")

  private def plain(shown: String): String = shown.replaceAll("\u001b\\[\\d*m", "").replaceAll("\\s+", " ")
}
