package spelter.worker.javac;

import static java.util.Collections.emptySet;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.ArrayType;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.ElementFilter;
import javax.lang.model.util.Elements;
import javax.lang.model.util.Types;

/** Which inherited methods can break or change a class that doesn't declare them. */
final class Inheritance {
  private static final Set<Modifier> BINDING_MODIFIERS =
      EnumSet.of(Modifier.ABSTRACT, Modifier.PUBLIC, Modifier.FINAL, Modifier.STATIC);

  private final Elements elements;
  private final Types types;
  private final Map<TypeElement, Map<String, Set<ExecutableElement>>> methods = new IdentityHashMap<>();

  Inheritance(Elements elements, Types types) {
    this.elements = elements;
    this.types = types;
  }

  /** The names whose methods no one parent has all of. They must fit together here, and may need a bridge. */
  Set<String> joinedIn(TypeElement type) {
    var joined = new HashSet<String>();
    var parents = Hierarchy.parentsOf(type);
    // The lint for `try` finds fault with a class for the `close` that it inherits.
    if (methodsOf(type).containsKey("close")) joined.add("close");
    if (parents.size() < 2) return joined;
    methodsOf(type).forEach((name, named) -> {
      if (parents.stream().noneMatch(parent -> methodsOf(parent).getOrDefault(name, emptySet()).size() == named.size())) {
        joined.add(name);
      }
    });
    return joined;
  }

  /** What the type leaves to its subclasses, by name: to implement it, to keep its overloads apart, or to make it public. */
  Map<String, String> dutiesOf(TypeElement type) {
    var duties = new TreeMap<String, String>();
    if (type.getModifiers().contains(Modifier.FINAL)) return duties;
    boolean isAbstract = type.getKind() != ElementKind.CLASS || type.getModifiers().contains(Modifier.ABSTRACT);
    methodsOf(type).forEach((name, named) -> {
      boolean isUnimplemented = isAbstract && named.stream().anyMatch(method -> lacksBody(method, named, type));
      var left = named.stream()
          .filter(method -> isUnimplemented || mayCollide(method, named) || needsBridge(method, type))
          .map(method -> isUnimplemented + " " + signatureOf(method))
          .sorted()
          .collect(toList());
      if (!left.isEmpty()) duties.put(name, String.join("; ", left));
    });
    return duties;
  }

  private boolean lacksBody(ExecutableElement method, Set<ExecutableElement> named, TypeElement type) {
    return isAbstract(method)
        && named.stream().noneMatch(other -> !isAbstract(other) && elements.overrides(other, method, type));
  }

  // class P<T> { void f(T t) {} void f(String s) {} }  has no subclass that extends P<String>.
  private boolean mayCollide(ExecutableElement method, Set<ExecutableElement> named) {
    return named.size() > 1 && named.stream().anyMatch(other ->
        other.getParameters().size() == method.getParameters().size()
            && (takesVariable(method) || takesVariable(other))
            && !parametersOf(other).equals(parametersOf(method)));
  }

  /** javac gives a public class a bridge to each public method of a superclass that isn't public. */
  private static boolean needsBridge(ExecutableElement method, TypeElement type) {
    var owner = method.getEnclosingElement();
    return method.getModifiers().contains(Modifier.PUBLIC)
        && !owner.getModifiers().contains(Modifier.PUBLIC)
        && !type.getModifiers().contains(Modifier.PUBLIC);
  }

  /** Those of Object are the same for all, and javac checks them where an interface declares one. */
  private Map<String, Set<ExecutableElement>> methodsOf(TypeElement type) {
    var found = methods.get(type);
    if (found != null) return found;
    var all = new HashMap<String, Set<ExecutableElement>>();
    methods.put(type, all);
    if (type.getQualifiedName().contentEquals("java.lang.Object")) return all;
    for (var method : ElementFilter.methodsIn(type.getEnclosedElements())) {
      if (method.getModifiers().contains(Modifier.PRIVATE)) continue;
      all.computeIfAbsent(method.getSimpleName().toString(), name -> new LinkedHashSet<>()).add(method);
    }
    for (var parent : Hierarchy.parentsOf(type)) {
      methodsOf(parent).forEach((name, inherited) -> all.merge(name, inherited, Inheritance::union));
    }
    return all;
  }

  /** A parent's set is shared, and must stay as it is. */
  private static Set<ExecutableElement> union(Set<ExecutableElement> some, Set<ExecutableElement> others) {
    var all = new LinkedHashSet<>(some);
    all.addAll(others);
    return all;
  }

  private static boolean isAbstract(ExecutableElement method) {
    return method.getModifiers().contains(Modifier.ABSTRACT);
  }

  private static boolean takesVariable(ExecutableElement method) {
    return method.getParameters().stream().anyMatch(parameter -> Hierarchy.hasVariable(parameter.asType()));
  }

  /** The same from a source as from a class file, which has no type annotations. */
  private String signatureOf(ExecutableElement method) {
    var modifiers = method.getModifiers().stream().filter(BINDING_MODIFIERS::contains).sorted().collect(toList());
    return method.getEnclosingElement() + " " + modifiers + parametersOf(method) + " " + erasureOf(method.getReturnType());
  }

  private String parametersOf(ExecutableElement method) {
    return method.getParameters().stream().map(parameter -> erasureOf(parameter.asType())).collect(joining(","));
  }

  private String erasureOf(TypeMirror type) {
    if (type instanceof ArrayType array) return erasureOf(array.getComponentType()) + "[]";
    var element = Hierarchy.elementOf(types.erasure(type));
    return element == null ? type.getKind().name() : element.getQualifiedName().toString();
  }
}
