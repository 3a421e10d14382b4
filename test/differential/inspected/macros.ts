import { lines, type Reader } from './inspected';
import { BAD, OLD, type Field, type Model, type Shape } from './model';

/** Both versions describe a class, and each class that its parents and its members lead to. */
const SCALA_2 = `package p
import scala.language.experimental.macros
import scala.reflect.macros.blackbox.Context
object Describe {
  def of[T]: String = macro DescribeMacros.of[T]
  def named(name: String): String = macro DescribeMacros.named
  def resource(name: String): String = macro DescribeMacros.resource
}
class DescribeMacros(val c: Context) {
  import c.universe._
  def of[T: WeakTypeTag]: Tree = describe(weakTypeOf[T])
  def named(name: Tree): Tree =
    try describe(c.mirror.staticClass("p." + textOf(name)).toType) catch { case _: ScalaReflectionException => q"\${"none"}" }
  def resource(name: Tree): Tree = q"\${Style.read(textOf(name))}"
  private def textOf(tree: Tree): String = tree.collect { case Literal(Constant(text: String)) => text }.mkString
  private def describe(root: Type): Tree = {
    val seen = scala.collection.mutable.Set[String]()
    def labelOf(symbol: Symbol): String = {
      symbol.info
      val text = symbol.annotations.map(each => textOf(each.tree)).mkString
      if (text == "${OLD}") c.warning(c.enclosingPosition, symbol.fullName + " is old")
      if (text == "${BAD}") c.error(c.enclosingPosition, symbol.fullName + " is bad")
      symbol.name.toString + "@" + text
    }
    def visit(tpe: Type): List[String] = tpe.typeArgs.flatMap(visit) ++ {
      val symbol = tpe.typeSymbol
      if (!symbol.fullName.startsWith("p.") || !seen.add(symbol.fullName)) Nil
      else labelOf(symbol) :: tpe.decls.sorted.filter(each => each.isMethod && !each.isConstructor && !each.isSynthetic).flatMap { each =>
        val method = each.asMethod
        val parameters = method.paramLists.flatten.map(parameter => parameter.name.toString + parameter.asTerm.isParamWithDefault)
        (labelOf(method) + method.isPrivate) :: parameters ++ visit(method.returnType)
      } ++ tpe.baseClasses.tail.flatMap(parent => visit(parent.asType.toType))
    }
    q"\${visit(root).mkString(Style.separator)}"
  }
}
`;

const scala3 = ({ docs }: Model['reads']) => `package p
import scala.quoted.*
object Describe {
  inline def of[T]: String = \${ ofType[T] }
  inline def named(inline name: String): String = \${ ofName('name) }
  inline def resource(inline name: String): String = \${ ofResource('name) }
  def ofType[T: Type](using q: Quotes): Expr[String] = describe(q.reflect.TypeRepr.of[T])
  def ofName(name: Expr[String])(using q: Quotes): Expr[String] = {
    val symbol = q.reflect.Symbol.requiredPackage("p").typeMember(name.valueOrAbort)
    if (symbol.exists) describe(symbol.typeRef) else Expr("none")
  }
  def ofResource(name: Expr[String])(using Quotes): Expr[String] = Expr(Style.read(name.valueOrAbort))
  def describe(using q: Quotes)(root: q.reflect.TypeRepr): Expr[String] = {
    import q.reflect.*
    val seen = scala.collection.mutable.Set[String]()
    def labelOf(symbol: Symbol): String = {
      val text = symbol.annotations.filter(_.tpe.typeSymbol.name == "label").collect { case Apply(_, List(Literal(StringConstant(text)))) => text }.mkString
      if (text == "${OLD}") report.warning(symbol.fullName + " is old")
      if (text == "${BAD}") report.error(symbol.fullName + " is bad")
      symbol.name + "@" + text
    }
    def resultOf(tpe: TypeRepr): TypeRepr = tpe.widen match { case MethodType(_, _, result) => result; case other => other.widenByName }
    def visit(tpe: TypeRepr): List[String] = tpe.typeArgs.flatMap(visit) ++ {
      val symbol = tpe.typeSymbol
      if (!symbol.fullName.startsWith("p.") || !seen.add(symbol.fullName)) Nil
      else (labelOf(symbol) + (if (${docs}) symbol.docstring else None)) :: symbol.declaredMethods.filterNot(_.name.contains("$")).sortBy(_.name).flatMap { method =>
        val parameters = method.paramSymss.flatten.map(parameter => parameter.name + parameter.flags.is(Flags.HasDefault))
        (labelOf(method) + method.flags.is(Flags.Private)) :: parameters ++ visit(resultOf(method.termRef))
      } ++ tpe.baseClasses.tail.flatMap(parent => visit(parent.typeRef))
    }
    Expr(visit(root).mkString(Style.separator))
  }
}
`;

const style = (separator: string) => `package p
object Style {
  def separator: String = "${separator}"
  def read(name: String): String = Option(getClass.getClassLoader.getResourceAsStream(name)).fold("none") { in =>
    try new String(in.readAllBytes()).trim finally in.close()
  }
}
`;

/** Scala classes that macros read. */
export function macros(scala: string): Reader {
  const isScala2 = scala.startsWith('2.');
  return {
    scala,
    dependencies: isScala2 ? [`org.scala-lang:scala-reflect:${scala}`] : [],
    tools: ({ separator, reads }) => ({
      'tools/p/label.scala': 'package p\nclass label(text: String) extends scala.annotation.StaticAnnotation\n',
      'tools/p/Style.scala': style(separator),
      'tools/p/Describe.scala': isScala2 ? SCALA_2 : scala3(reads),
    }),
    source,
  };
}

/** Members bear their class's name, so that none overrides another. */
function source({ name, parent, fields, parameters, label, doc, body, request }: Shape) {
  const calls = [
    `Describe.of[${name}]`,
    request?.literal && `Describe.of[${request.literal}]`,
    request?.named && `Describe.named("${request.named}")`,
    request?.resource && `Describe.resource("${request.resource}")`,
  ];
  return lines(
    'package p',
    doc && `/** ${doc} */`,
    label && `@label("${label}")`,
    `class ${name} ${parent ? `extends ${parent} ` : ''}{`,
    ...fields.map((field) => declarationOf(field, name)),
    `  def sum${name}(${parameters.map((each) => `${each}: Int`).join(', ')}): Int = ${body}`,
    '}',
    ...(request
      ? [`object ${name}Description {`, ...calls.map((call, n) => call && `  def text${n}: String = ${call}`), '}']
      : []),
  );
}

function declarationOf({ name, type = 'Int', isList, isPrivate, hasDefault, label }: Field, owner: string) {
  const head = `${label ? `@label("${label}") ` : ''}${isPrivate ? 'private ' : ''}`;
  return `  ${head}def ${name}${owner}(n: Int${hasDefault ? ' = 1' : ''}): ${isList ? `List[${type}]` : type} = ???`;
}
