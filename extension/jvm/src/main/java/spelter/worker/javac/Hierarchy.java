package spelter.worker.javac;

import static java.util.Collections.emptyList;
import static java.util.Collections.singletonList;
import static java.util.stream.Collectors.toList;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.ArrayType;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.IntersectionType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.type.TypeVariable;
import javax.lang.model.type.WildcardType;
import javax.lang.model.util.ElementFilter;
import javax.lang.model.util.Elements;
import javax.lang.model.util.Types;

/** Questions about classes that many sources of a run ask, each answered once. */
final class Hierarchy {
  final Inheritance inheritance;
  private final Elements elements;
  private final Map<TypeElement, String> binaryNames = new IdentityHashMap<>();
  private final Map<TypeElement, Set<String>> bindingNames = new IdentityHashMap<>();
  private final Map<TypeElement, List<ExecutableElement>> methods = new IdentityHashMap<>();

  Hierarchy(Elements elements, Types types) {
    this.inheritance = new Inheritance(elements, types);
    this.elements = elements;
  }

  static List<TypeElement> parentsOf(TypeElement type) {
    var parents = new ArrayList<TypeElement>();
    if (elementOf(type.getSuperclass()) != null) parents.add(elementOf(type.getSuperclass()));
    for (var parent : type.getInterfaces()) {
      if (elementOf(parent) != null) parents.add(elementOf(parent));
    }
    return parents;
  }

  /** Null for any type but that of a class. */
  static TypeElement elementOf(TypeMirror type) {
    if (type == null || type.getKind() != TypeKind.DECLARED) return null;
    return ((DeclaredType) type).asElement() instanceof TypeElement element ? element : null;
  }

  /** The classes whose members a value of the type has. */
  static List<TypeElement> classesOf(TypeMirror type) {
    if (type != null && type.getKind() == TypeKind.TYPEVAR) return classesOf(((TypeVariable) type).getUpperBound());
    if (type != null && type.getKind() == TypeKind.INTERSECTION) {
      return ((IntersectionType) type).getBounds().stream().flatMap(bound -> classesOf(bound).stream()).collect(toList());
    }
    var element = elementOf(type);
    return element == null ? emptyList() : singletonList(element);
  }

  String binaryNameOf(TypeElement type) {
    return binaryNames.computeIfAbsent(type, key -> elements.getBinaryName(key).toString());
  }

  /**
   * The names of the methods, declared or inherited, that a method elsewhere in a subclass's hierarchy could implement or
   * clash with: abstract ones, those of interfaces, and those whose parameters depend on type arguments.
   */
  Set<String> bindingNamesOf(TypeElement type) {
    var names = bindingNames.get(type);
    if (names != null) return names;
    names = new HashSet<>();
    bindingNames.put(type, names);
    for (var method : ElementFilter.methodsIn(type.getEnclosedElements())) {
      if (type.getKind().isInterface()
          || method.getModifiers().contains(Modifier.ABSTRACT)
          || method.getParameters().stream().anyMatch(parameter -> hasVariable(parameter.asType()))) {
        names.add(method.getSimpleName().toString());
      }
    }
    for (var parent : parentsOf(type)) names.addAll(bindingNamesOf(parent));
    return names;
  }

  /** Its constructors and its methods, inherited ones too, but for those of the JDK. */
  List<ExecutableElement> executablesOf(TypeElement type) {
    var found = methods.get(type);
    if (found != null) return found;
    found = new ArrayList<>();
    methods.put(type, found);
    if (binaryNameOf(type).startsWith("java.")) return found;
    for (var member : type.getEnclosedElements()) {
      if (member instanceof ExecutableElement executable) found.add(executable);
    }
    for (var parent : parentsOf(type)) found.addAll(executablesOf(parent));
    return found;
  }

  static boolean hasVariable(TypeMirror type) {
    if (type == null) return false;
    return switch (type.getKind()) {
      case TYPEVAR -> true;
      case ARRAY -> hasVariable(((ArrayType) type).getComponentType());
      case DECLARED -> ((DeclaredType) type).getTypeArguments().stream().anyMatch(Hierarchy::hasVariable);
      case WILDCARD ->
          hasVariable(((WildcardType) type).getExtendsBound()) || hasVariable(((WildcardType) type).getSuperBound());
      default -> false;
    };
  }
}
