package spelter.worker.scalac;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import spelter.worker.scalac.ClassPrinter.Signature;
import xsbti.api.Access;
import xsbti.api.Annotated;
import xsbti.api.Annotation;
import xsbti.api.ClassLike;
import xsbti.api.ClassLikeDef;
import xsbti.api.Constant;
import xsbti.api.Def;
import xsbti.api.Definition;
import xsbti.api.DefinitionType;
import xsbti.api.EmptyType;
import xsbti.api.Existential;
import xsbti.api.FieldLike;
import xsbti.api.Id;
import xsbti.api.IdQualifier;
import xsbti.api.MethodParameter;
import xsbti.api.ParameterModifier;
import xsbti.api.ParameterRef;
import xsbti.api.Parameterized;
import xsbti.api.ParameterizedDefinition;
import xsbti.api.Path;
import xsbti.api.Polymorphic;
import xsbti.api.Private;
import xsbti.api.Projection;
import xsbti.api.Qualified;
import xsbti.api.Singleton;
import xsbti.api.Structure;
import xsbti.api.Super;
import xsbti.api.ThisQualifier;
import xsbti.api.Type;
import xsbti.api.TypeAlias;
import xsbti.api.TypeDeclaration;
import xsbti.api.TypeParameter;
import xsbti.api.Val;
import xsbti.api.Variance;

/**
 * Prints one signature twice over: as Scala that a person can read, and in a canonical form that numbers type variables
 * by position and keeps the distinctions that the readable form drops.
 */
final class SignaturePrinter {
  private final StringBuilder text = new StringBuilder();
  private final StringBuilder canonical = new StringBuilder();
  private final List<String> bound = new ArrayList<>();
  private final List<Structure> open = new ArrayList<>();
  private List<String> omitted = new ArrayList<>();

  SignaturePrinter(TypeParameter[] ofClass) {
    for (var parameter : ofClass) bound.add(parameter.id());
  }

  /** Leaves these modifiers, and annotations of these names, out of what it prints. */
  SignaturePrinter without(String... words) {
    omitted = Arrays.asList(words);
    return this;
  }

  Signature of(Access access) {
    access(access);
    return signature();
  }

  Signature header(ClassLike api) {
    preamble(api);
    put(keywordOf(api.definitionType()) + " " + lastSegment(api.name()));
    typeParameters(api.typeParameters());
    var parents = api.structure().parents();
    if (parents.length > 0) put(" extends ");
    each(parents, " with ", this::type);
    if (!(api.selfType() instanceof EmptyType)) {
      put(" { self: ");
      type(api.selfType());
      put(" => }");
    }
    return signature();
  }

  Signature member(Definition member) {
    definition(member);
    return signature();
  }

  Signature of(Type type) {
    type(type);
    return signature();
  }

  static String nameOf(Definition member) {
    if (member.name().endsWith(";init;")) return "<init>";
    return member instanceof ClassLikeDef ? lastSegment(member.name()) : member.name();
  }

  static String keywordOf(DefinitionType kind) {
    return switch (kind) {
      case Trait -> "trait";
      case ClassDef -> "class";
      case Module, PackageModule -> "object";
    };
  }

  /** Scala 3 marks an inline definition with the hash of its body. */
  static boolean isInline(Definition member) {
    return Arrays.stream(member.annotations()).anyMatch(annotation -> markerOf(annotation).matches("-?\\d+"));
  }

  private void definition(Definition member) {
    int outer = bound.size();
    preamble(member);
    if (member instanceof FieldLike field) {
      put((field instanceof Val ? "val " : "var ") + field.name() + ": ");
      type(field.tpe());
    } else if (member instanceof ParameterizedDefinition generic) {
      var keyword = member instanceof ClassLikeDef nested ? keywordOf(nested.definitionType())
          : member instanceof Def ? "def" : "type";
      put(keyword + " " + nameOf(member).replace("<init>", "this"));
      typeParameters(generic.typeParameters());
    }
    if (member instanceof Def method) {
      for (var list : method.valueParameters()) {
        put(list.isImplicit() ? "(implicit " : "(");
        each(list.parameters(), ", ", this::parameter);
        put(")");
      }
      put(": ");
      type(method.returnType());
    } else if (member instanceof TypeAlias alias) {
      put(" = ");
      type(alias.tpe());
    } else if (member instanceof TypeDeclaration declaration) {
      bounds(declaration.lowerBound(), declaration.upperBound());
    }
    unbind(outer);
  }

  private void preamble(Definition member) {
    annotations(member.annotations());
    access(member.access());
    var modifiers = member.modifiers();
    if (modifiers.isSuperAccessor()) canonical.append("super ");
    if (modifiers.isAbstract()) put("abstract ");
    if (modifiers.isOverride() && !omitted.contains("override")) put("override ");
    if (modifiers.isFinal() && !omitted.contains("final")) put("final ");
    if (modifiers.isSealed()) put("sealed ");
    if (modifiers.isImplicit()) put("implicit ");
    if (modifiers.isLazy()) put("lazy ");
    if (modifiers.isMacro()) put("macro ");
  }

  private void access(Access access) {
    if (!(access instanceof Qualified qualified)) return;
    put(access instanceof Private ? "private" : "protected");
    if (qualified.qualifier() instanceof IdQualifier within) put("[" + within.value() + "]");
    if (qualified.qualifier() instanceof ThisQualifier) put("[this]");
    put(" ");
  }

  private void annotations(Annotation[] annotations) {
    for (var annotation : annotations) {
      if (annotation.base() instanceof Projection named && omitted.contains(named.id())) continue;
      var marker = markerOf(annotation);
      if (marker.matches("-?\\d+")) {
        // That hash moves with the compiler's numbering of its own names. Spelter's plugin describes the body.
        put("inline ");
      } else if (!marker.isEmpty()) {
        put("@" + marker + " ");
      } else if (!isInternal(annotation, "SourceFile") && !isInternal(annotation, "Child")) {
        // Moving a file changes no API, and the children of a sealed type have a signature of their own.
        put("@");
        type(annotation.base());
        put("(");
        each(annotation.arguments(), ", ", argument ->
            put((argument.name().isEmpty() ? "" : argument.name() + " = ") + argument.value()));
        put(") ");
      }
    }
  }

  private void parameter(MethodParameter parameter) {
    put(parameter.name() + ": " + (parameter.modifier() == ParameterModifier.ByName ? "=> " : ""));
    type(parameter.tpe());
    if (parameter.modifier() == ParameterModifier.Repeated) put("*");
    if (parameter.hasDefault()) put(" = …");
  }

  private void typeParameters(TypeParameter[] parameters) {
    if (parameters.length == 0) return;
    for (var parameter : parameters) bound.add(parameter.id());
    put("[");
    each(parameters, ", ", parameter -> {
      annotations(parameter.annotations());
      if (parameter.variance() != Variance.Invariant) put(parameter.variance() == Variance.Covariant ? "+" : "-");
      variable(parameter.id());
      int outer = bound.size();
      typeParameters(parameter.typeParameters());
      bounds(parameter.lowerBound(), parameter.upperBound());
      unbind(outer);
    });
    put("]");
  }

  private void bounds(Type lower, Type upper) {
    if (!isScala(lower, "Nothing")) {
      put(" >: ");
      type(lower);
    }
    if (!isScala(upper, "Any")) {
      put(" <: ");
      type(upper);
    }
  }

  private void type(Type type) {
    int outer = bound.size();
    if (type instanceof Projection projection) {
      projection(projection);
    } else if (type instanceof ParameterRef reference) {
      variable(reference.id());
    } else if (type instanceof Singleton singleton) {
      name(pathOf(singleton.path()));
      put(".type", ".type" + singleton.path().components().length);
    } else if (type instanceof Parameterized applied) {
      type(applied.baseType());
      put("[");
      each(applied.typeArguments(), ", ", argument -> type(etaReduced(argument)));
      put("]");
    } else if (type instanceof Polymorphic lambda) {
      typeParameters(lambda.parameters());
      put(" =>> ");
      type(lambda.baseType());
    } else if (type instanceof Existential existential) {
      put("forSome");
      typeParameters(existential.clause());
      put(" ");
      type(existential.baseType());
    } else if (type instanceof Constant constant) {
      type(constant.baseType());
      put("(" + constant.value() + ")");
    } else if (type instanceof Annotated annotated) {
      annotated(annotated);
    } else if (type instanceof Structure structure) {
      structure(structure, " with ");
    } else {
      put("_");
    }
    unbind(outer);
  }

  /** Scala 3 has the argument {@code Seq} as {@code [A] =>> Seq[A]}, or as it is, by what was compiled together. */
  private static Type etaReduced(Type argument) {
    if (!(argument instanceof Polymorphic lambda) || !(lambda.baseType() instanceof Parameterized applied)) return argument;
    var parameters = lambda.parameters();
    var passed = applied.typeArguments();
    boolean isNamed = applied.baseType() instanceof Projection named && named.prefix() instanceof Singleton;
    if (!isNamed || parameters.length != passed.length) return argument;
    for (int i = 0; i < passed.length; i++) {
      var parameter = parameters[i];
      boolean isPlain = isScala(parameter.lowerBound(), "Nothing") && isScala(parameter.upperBound(), "Any");
      if (!isPlain || !(passed[i] instanceof ParameterRef reference) || !reference.id().equals(parameter.id())) return argument;
    }
    return applied.baseType();
  }

  private void projection(Projection projection) {
    var segments = new ArrayList<String>();
    Type prefix = projection;
    for (; prefix instanceof Projection step; prefix = step.prefix()) segments.add(0, step.id());
    // The number of steps tells `A#T` from `A.this.T`, which read alike.
    canonical.append(segments.size());
    var selection = String.join(".", segments);
    if (prefix instanceof Singleton singleton) {
      var path = pathOf(singleton.path());
      name(path.isEmpty() ? selection : path + "." + selection);
    } else if (prefix instanceof EmptyType) {
      name(selection);
    } else {
      type(prefix);
      put("#" + selection);
    }
  }

  private void annotated(Annotated type) {
    var marker = type.annotations().length == 1 ? markerOf(type.annotations()[0]) : "";
    if (marker.equals("Or") && type.baseType() instanceof Structure alternatives) {
      structure(alternatives, " | ");
      return;
    }
    if (marker.equals("ByName")) put("=> ");
    else annotations(type.annotations());
    type(type.baseType());
  }

  private void structure(Structure structure, String separator) {
    for (int depth = 0; depth < open.size(); depth++) {
      if (open.get(depth) == structure) {
        put("this.type", "this" + depth);
        return;
      }
    }
    open.add(structure);
    put("(");
    var parts = separator.equals(" with ") ? partsOf(structure).toArray(Type[]::new) : structure.parents();
    each(parts, separator, this::type);
    var members = structure.declared().clone();
    Arrays.sort(members, Comparator.comparing(Definition::name));
    if (members.length > 0) put(" { ");
    each(members, "; ", this::definition);
    put(members.length > 0 ? " })" : ")");
    open.remove(open.size() - 1);
  }

  /** `A & (B & C)` is `(A & B) & C`, and Scala 3 groups `with` and `&` differently. */
  private static Stream<Type> partsOf(Structure intersection) {
    return Arrays.stream(intersection.parents())
        .flatMap(part -> part instanceof Structure inner && inner.declared().length == 0 ? partsOf(inner) : Stream.of(part));
  }

  private void variable(String id) {
    int position = bound.lastIndexOf(id);
    put(lastSegment(id), position < 0 ? id : "'" + position);
  }

  /** A name with an operator in it is quoted, so that the rules can pick the names out of a signature. */
  private void name(String qualified) {
    var readable = qualified.replace("<root>.", "").replace("<empty>.", "").replace("_root_.", "");
    boolean plain = readable.chars().allMatch(c -> c == '.' || Character.isJavaIdentifierPart(c));
    put(plain ? readable.replace("$.", ".") : "`" + readable + "`", readable);
  }

  private static String pathOf(Path path) {
    var segments = new ArrayList<String>();
    for (var component : path.components()) {
      if (component instanceof Id id) segments.add(id.id());
      if (component instanceof Super parent) segments.add(pathOf(parent.qualifier()) + ".super");
    }
    return String.join(".", segments);
  }

  /** Scala 3 encodes what the API has no words for as an annotation whose type is a constant. */
  private static String markerOf(Annotation annotation) {
    return annotation.base() instanceof Constant constant ? constant.value() : "";
  }

  static boolean isInternal(Annotation annotation, String name) {
    var base = annotation.base() instanceof Parameterized applied ? applied.baseType() : annotation.base();
    return base instanceof Projection type
        && type.id().equals(name)
        && type.prefix() instanceof Singleton owner
        && pathOf(owner.path()).endsWith("scala.annotation.internal");
  }

  private static boolean isScala(Type type, String name) {
    return type instanceof Projection projection
        && projection.id().equals(name)
        && projection.prefix() instanceof Singleton owner
        && pathOf(owner.path()).matches("(<root>\\.)?scala");
  }

  private static String lastSegment(String name) {
    return name.substring(name.lastIndexOf('.') + 1);
  }

  private <T> void each(T[] items, String separator, Consumer<T> print) {
    for (int i = 0; i < items.length; i++) {
      if (i > 0) put(separator);
      print.accept(items[i]);
    }
  }

  private void unbind(int size) {
    if (bound.size() > size) bound.subList(size, bound.size()).clear();
  }

  private void put(String both) {
    put(both, both);
  }

  private void put(String readable, String exact) {
    text.append(readable);
    canonical.append(exact);
  }

  private Signature signature() {
    return new Signature(text.toString(), text.toString().contentEquals(canonical) ? null : canonical.toString());
  }
}
