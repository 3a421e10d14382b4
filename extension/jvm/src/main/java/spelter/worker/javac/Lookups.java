package spelter.worker.javac;

import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.PackageElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.TypeMirror;

/** Records on which class or package, or else in the scope, a source looks up each name. */
final class Lookups {
  private final Hierarchy hierarchy;
  private final Uses uses;
  private final TypeUses types;

  Lookups(Hierarchy hierarchy, Uses uses, TypeUses types) {
    this.hierarchy = hierarchy;
    this.uses = uses;
    this.types = types;
  }

  /** A field can hide a class or a package of its name, so a lookup of one of those is of a field too. */
  static String kindOf(Element found) {
    if (found instanceof ExecutableElement) return "method";
    return found instanceof VariableElement ? "field" : found == null ? "any" : "type";
  }

  void select(TypeMirror receiver, String kind, String name, int line) {
    uses.name(name, line);
    for (var type : Hierarchy.classesOf(receiver)) select(type, kind, name, line);
  }

  void select(PackageElement receiver, String name, int line) {
    uses.name(name, line);
    uses.lookUp("package", receiver.getQualifiedName().toString(), name, line);
  }

  void construct(Element constructor, int line) {
    if (constructor.getEnclosingElement() instanceof TypeElement type && types.isNamed(type)) {
      select(type, "method", "<init>", line);
    }
  }

  /** A bare name. Some are found in no scope: the constant of a case label, and the element of an annotation. */
  void find(Element found, String name, int line) {
    if (found != null && found.getKind() == ElementKind.CONSTRUCTOR) {
      construct(found, line);
      return;
    }
    uses.name(name, line);
    uses.lookUp(kindOf(found), "", name, line);
    if (found != null && found.getEnclosingElement() instanceof TypeElement owner) select(owner, kindOf(found), name, line);
  }

  /** The bare names of the source are looked up among the members of this class. */
  void search(TypeElement type) {
    if (types.isNamed(type)) uses.searched.add(hierarchy.binaryNameOf(type));
    else Hierarchy.parentsOf(type).forEach(this::search);
  }

  private void select(TypeElement type, String kind, String name, int line) {
    types.refer(type);
    if (types.isNamed(type)) uses.lookUp(kind, hierarchy.binaryNameOf(type), name, line);
    else for (var parent : Hierarchy.parentsOf(type)) select(parent, kind, name, line);
  }
}
