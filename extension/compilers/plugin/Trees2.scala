package spelter.plugin

import scala.tools.nsc.Global
import spelter.worker.observed.ScalaUses

/** What Scala 2's trees say of a source, and its bridge doesn't. */
trait Trees2 {
  val global: Global
  import global._

  def observer: Symbols[Symbol, Type, Name]

  private type Log = SourceLog[Symbol, Type, Name]

  def offsetOf(tree: Tree, unit: CompilationUnit): Int =
    if (tree.pos.isDefined && (tree.pos.source eq unit.source)) tree.pos.point else -1

  def lineAt(unit: CompilationUnit, offset: Int): Int =
    if (offset < unit.source.length) unit.source.offsetToLine(offset) + 1 else 0

  def calleeOf(tree: Tree): Tree = tree match {
    case Apply(callee, _) => calleeOf(callee)
    case TypeApply(callee, _) => calleeOf(callee)
    case _ => tree
  }

  /** The typer leaves no trace of a named argument, or of whether a type was written. */
  def readParsed(unit: CompilationUnit, log: Log): Unit = {
    def lineOf(tree: Tree) = log.lineOf(offsetOf(tree, unit))
    def members(tree: Tree): Unit = tree match {
      case PackageDef(_, body) => body.foreach(members)
      case definition: ImplDef => definition.impl.body.foreach(members)
      case member: ValOrDefDef if member.tpt.isEmpty && !member.rhs.isEmpty && member.name != nme.CONSTRUCTOR =>
        val names = log.uses.infer(observer.textOf(member.name), lineOf(member))
        member.rhs.foreach { case reference: RefTree => names.add(observer.textOf(reference.name)); case _ => }
      case _ =>
    }
    members(unit.body)
    unit.body.foreach {
      // Its class is NamedArg from 2.13 on.
      case named if named.productPrefix.endsWith("NamedArg") =>
        named.children.head match {
          case Ident(name) => log.uses.nameArgument(observer.textOf(name), lineOf(named))
          case _ =>
        }
      case _ =>
    }
  }

  def readTyped(unit: CompilationUnit, log: Log): Unit = new Traverser {
    private val originals = observer.identitySet[Tree]
    private var offset = -1

    override def traverse(tree: Tree): Unit = {
      val outer = offset
      if (offsetOf(tree, unit) >= 0) offset = offsetOf(tree, unit)
      read(tree)
      super.traverse(tree)
      offset = outer
    }

    private def read(tree: Tree): Unit = tree match {
      case PackageDef(id, _) => log.uses.packages.add(observer.fullNameOf(id.symbol.moduleClass))
      case Import(qualifier, selectors) =>
        val imported = if (qualifier.tpe != null) qualifier else importedBy(tree)
        if (imported ne qualifier) traverse(imported)
        for (selector <- selectors if imported.tpe != null) {
          if (selector.name == nme.WILDCARD) log.openImplicits(imported.tpe, "import")
          else
            for (cls <- observer.classesOf(imported.tpe); name <- List(selector.name.toTermName, selector.name.toTypeName))
              log.lookUp(cls, name, Evidence.Referenced, offset, true)
        }
      case written: TypeTree =>
        log.referToType(written.tpe, offset)
        if (written.original != null && originals.add(written.original)) traverse(written.original)
      case Select(qualifier, _) if hasSymbol(tree) => log.refer(tree.symbol, observer.classesOf(qualifier.tpe), offset)
      case _: RefTree if hasSymbol(tree) => log.refer(tree.symbol, Nil, offset)
      case Literal(constant) if constant.tag == ClazzTag => log.referToType(constant.typeValue, offset)
      case Match(selector, _) if selector.tpe != null => log.matchAt(selector.tpe.widen, offset)
      case CaseDef(pattern, _, _) =>
        pattern.foreach { case applied: Apply => observer.classesOf(applied.tpe).foreach(log.takeApart); case _ => }
      case definition: MemberDef if hasSymbol(tree) =>
        val cls = observer.classFor(tree.symbol)
        tree.symbol.annotations.foreach(readAnnotation)
        if (definition.isInstanceOf[ImplDef]) readClass(cls)
      case _ =>
    }

    private def readClass(cls: Symbol): Unit = {
      log.extend(cls)
      if (cls.isPackageObjectClass) log.uses.packages.add(observer.fullNameOf(cls.owner))
      if (cls.thisSym ne cls) log.openImplicits(cls.typeOfThis, "self-type")
      if (observer.classNameOf(cls) != null) describe(cls, log.uses)
    }

    /** Whoever bears an annotation calls its constructor. */
    private def readAnnotation(annotation: AnnotationInfo): Unit = {
      log.referToType(annotation.atp, offset)
      for (cls <- observer.classesOf(annotation.atp)) log.lookUp(cls, nme.CONSTRUCTOR, Evidence.Referenced, offset, true)
      traverseTrees(annotation.args)
    }
  }.traverse(unit.body)

  private def hasSymbol(tree: Tree): Boolean = tree.symbol != null && (tree.symbol ne NoSymbol)

  private def importedBy(clause: Tree): Tree = (if (hasSymbol(clause)) clause.symbol.info else NoType) match {
    case analyzer.ImportType(qualifier) => qualifier
    case _ => EmptyTree
  }

  private def describe(cls: Symbol, uses: ScalaUses): Unit = {
    def detail(name: String) = uses.describe(observer.classNameOf(cls), cls.isModuleClass, name)
    if (cls.isCaseClass && !cls.isModuleClass) detail(null).traits.add("case")
    for (member <- cls.info.decls.toList) {
      lazy val own = detail(if (member.isConstructor) "<init>" else observer.textOf(member.name))
      def hide(text: String) = own.hidden.add(member.info.paramss.map(_.map(_.name).mkString(",")).mkString(";") + text)
      // scalac puts `new` in place of a case class's `apply`, and reads its fields for `unapply`, unless one is written.
      if (member.isCaseApplyOrUnapply) hide("synthetic")
      if (member.isTerm) member.info.finalResultType match {
        case constant: ConstantType if !member.isFinal => own.types.add("(" + constant.value.escapedStringValue + ")")
        case _ =>
      }
      // A subclass reads such a parameter from the field of the superclass.
      if (member.isParamAccessor && (member.alias ne NoSymbol))
        detail(null).layout.add(member.name.toString + "=" + member.alias.fullName)
      val refined =
        if (member.isClass || member.isModule) Nil
        else member.info.collect { case RefinedType(_, scope) => scope.toList }.flatten
      for (bearer <- member.info.paramss.flatten ::: refined; annotation <- bearer.annotations)
        hide(bearer.name.toString + annotation)
      if (member.isPrivate || member.isMacro) member.annotations.foreach(annotation => hide(annotation.toString))
    }
  }
}
