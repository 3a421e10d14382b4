package spelter.worker.javac;

import com.sun.source.tree.AnnotationTree;
import com.sun.source.tree.BlockTree;
import com.sun.source.tree.ClassTree;
import com.sun.source.tree.Tree;
import com.sun.source.util.TreePath;
import com.sun.source.util.TreePathScanner;
import com.sun.source.util.Trees;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.TypeElement;

/** What a processor can learn of a class from its source and not from its class file, and under which aspects. */
record SourceOnly(Set<String> aspects, List<String> text, String annotations) {
  static SourceOnly of(Element declared, TreePath path, Trees trees) {
    var found = new SourceOnly(new TreeSet<>(), new ArrayList<>(), declared.getAnnotationMirrors().toString());
    found.readAnnotations(path, trees);
    found.readDeclared(declared);
    boolean isPastFields = false;
    for (var member : declared instanceof TypeElement ? declared.getEnclosedElements() : new ArrayList<Element>()) {
      // A class file lists fields, methods and member classes apart.
      if (member instanceof TypeElement || (isPastFields && member.getKind().isField())) found.aspects.add("order");
      isPastFields |= member instanceof ExecutableElement;
      if (member instanceof TypeElement) found.text.add(member.getSimpleName().toString());
      else found.readDeclared(member);
      if (member instanceof ExecutableElement method && !method.getParameters().isEmpty()) {
        found.aspects.add("parameters");
        method.getParameters().forEach(found::readDeclared);
      }
    }
    return found;
  }

  private void readDeclared(Element element) {
    text.add(element.getSimpleName() + " " + element.getAnnotationMirrors());
  }

  /** Before JDK 22, javac reads no type annotation from a class file. */
  private void readAnnotations(TreePath declaration, Trees trees) {
    new TreePathScanner<Void, Void>() {
      @Override
      public Void scan(Tree tree, Void nothing) {
        return tree instanceof BlockTree || tree instanceof ClassTree ? null : super.scan(tree, nothing);
      }

      @Override
      public Void visitAnnotation(AnnotationTree tree, Void nothing) {
        var type = trees.getElement(new TreePath(getCurrentPath(), tree.getAnnotationType()));
        if (type == null || type.toString().startsWith("java.lang.")) return null;
        var retention = type.getAnnotation(Retention.class);
        var target = type.getAnnotation(Target.class);
        if ((retention != null && retention.value() == RetentionPolicy.SOURCE)
            || (target != null && Arrays.asList(target.value()).contains(ElementType.TYPE_USE))) {
          aspects.add("annotations");
          text.add(tree.toString());
        }
        return null;
      }
    }.scan(declaration, null);
  }
}
