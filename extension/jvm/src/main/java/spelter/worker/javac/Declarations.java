package spelter.worker.javac;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.CompilationUnitTree;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import spelter.worker.observed.Declaration;

/** What each source declares. javac attributes its classes in spite of an error, so this is known after a failure too. */
final class Declarations {
  private final Map<CompilationUnitTree, List<Declaration>> found = new HashMap<>();
  private final Map<CompilationUnitTree, Integer> classes = new HashMap<>();
  private final boolean withMethods;

  Declarations(boolean withMethods) {
    this.withMethods = withMethods;
  }

  /** {@code type} is null for a package-info or a module-info. */
  void read(CompilationUnitTree unit, TypeElement type) {
    var declarations = found.computeIfAbsent(unit, key -> new ArrayList<>());
    classes.merge(unit, 1, Integer::sum);
    if (type != null) add(type, declarations);
  }

  /** Of the sources whose classes were all read. */
  Map<String, List<Declaration>> bySource() {
    var whole = new HashMap<String, List<Declaration>>();
    found.forEach((unit, declarations) -> {
      long written = unit.getTypeDecls().stream().filter(ClassTree.class::isInstance).count();
      if (classes.get(unit) >= written) whole.put(Messages.pathOf(unit.getSourceFile()), declarations);
    });
    return whole;
  }

  private void add(Element element, List<Declaration> declarations) {
    if (element instanceof ExecutableElement && !withMethods) return;
    var name = element.getSimpleName();
    var text = element.getEnclosingElement() + " " + element.getKind() + element.getModifiers() + element.asType();
    var kind = "value";
    if (element instanceof TypeElement type) {
      kind = "type";
      text += type.getSuperclass() + " " + type.getInterfaces();
      for (var parameter : type.getTypeParameters()) text += parameter.getBounds();
      for (var member : type.getEnclosedElements()) add(member, declarations);
    } else if (element instanceof ExecutableElement method) {
      kind = "method";
      text += method.isVarArgs();
      for (var parameter : method.getTypeParameters()) text += parameter.getBounds();
      if (name.contentEquals("<init>")) name = element.getEnclosingElement().getSimpleName();
    } else if (element instanceof VariableElement field) {
      text += field.getConstantValue();
    }
    declarations.add(new Declaration(name.toString(), kind, 0, text.hashCode()));
  }
}
