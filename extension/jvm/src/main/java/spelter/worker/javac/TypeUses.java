package spelter.worker.javac;

import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import javax.lang.model.element.NestingKind;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.ArrayType;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.ExecutableType;
import javax.lang.model.type.IntersectionType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.type.TypeVariable;
import javax.lang.model.type.UnionType;
import javax.lang.model.type.WildcardType;

/** Records every class that a type is made of, whether or not the source spells it. */
final class TypeUses {
  private final Hierarchy hierarchy;
  private final Uses uses;
  private final Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());

  TypeUses(Hierarchy hierarchy, Uses uses) {
    this.hierarchy = hierarchy;
    this.uses = uses;
  }

  void refer(TypeMirror type) {
    if (type == null || type.getKind().isPrimitive() || !seen.add(type)) return;
    switch (type.getKind()) {
      case DECLARED -> {
        refer(Hierarchy.elementOf(type));
        referAll(((DeclaredType) type).getTypeArguments());
        refer(((DeclaredType) type).getEnclosingType());
      }
      case ARRAY -> refer(((ArrayType) type).getComponentType());
      case TYPEVAR -> {
        refer(((TypeVariable) type).getUpperBound());
        refer(((TypeVariable) type).getLowerBound());
      }
      case WILDCARD -> {
        refer(((WildcardType) type).getExtendsBound());
        refer(((WildcardType) type).getSuperBound());
      }
      case INTERSECTION -> referAll(((IntersectionType) type).getBounds());
      case UNION -> referAll(((UnionType) type).getAlternatives());
      case EXECUTABLE -> {
        refer(((ExecutableType) type).getReturnType());
        referAll(((ExecutableType) type).getParameterTypes());
        referAll(((ExecutableType) type).getThrownTypes());
      }
      default -> {}
    }
  }

  void refer(TypeElement type) {
    if (type != null && seen.add(type) && isOfInterest(type)) uses.refers.add(hierarchy.binaryNameOf(type));
  }

  void inherit(TypeMirror type) {
    if (type == null) return;
    refer(type);
    if (type.getKind() == TypeKind.INTERSECTION) ((IntersectionType) type).getBounds().forEach(this::inherit);
    var element = Hierarchy.elementOf(type);
    if (element != null && isOfInterest(element)) uses.inherits.add(hierarchy.binaryNameOf(element));
  }

  private void referAll(List<? extends TypeMirror> types) {
    for (var type : types) refer(type);
  }

  /** A local class belongs to its source. */
  boolean isNamed(TypeElement type) {
    return type.getNestingKind() == NestingKind.TOP_LEVEL || type.getNestingKind() == NestingKind.MEMBER;
  }

  /** Only another JDK changes a class under {@code java}. */
  private boolean isOfInterest(TypeElement type) {
    return isNamed(type) && !hierarchy.binaryNameOf(type).startsWith("java.");
  }
}
