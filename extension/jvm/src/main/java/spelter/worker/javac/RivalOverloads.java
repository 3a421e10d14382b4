package spelter.worker.javac;

import static java.util.Collections.emptyList;
import static spelter.worker.javac.Hierarchy.classesOf;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.ConditionalExpressionTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.NewClassTree;
import com.sun.source.tree.ParenthesizedTree;
import com.sun.source.tree.Tree;
import com.sun.source.util.TreePath;
import com.sun.source.util.Trees;
import java.util.ArrayList;
import java.util.List;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.ArrayType;
import javax.lang.model.type.TypeMirror;

/** An overload that lost to the chosen one may come to fit a lambda, if the interface of its parameter changes. */
final class RivalOverloads {
  private final Trees trees;
  private final Hierarchy hierarchy;

  RivalOverloads(Trees trees, Hierarchy hierarchy) {
    this.trees = trees;
    this.hierarchy = hierarchy;
  }

  /** The interfaces that the rivals of a call take. None unless it passes a lambda. */
  List<TypeMirror> targetsOf(TreePath path, MethodInvocationTree call) {
    if (call.getArguments().stream().noneMatch(RivalOverloads::mayBeLambda)) return emptyList();
    var method = new TreePath(path, call.getMethodSelect());
    var searched = call.getMethodSelect() instanceof MemberSelectTree select
        ? classesOf(trees.getTypeMirror(new TreePath(method, select.getExpression())))
        : classesInScope(path);
    return targets(trees.getElement(method), searched);
  }

  List<TypeMirror> targetsOf(TreePath path, NewClassTree creation) {
    if (creation.getArguments().stream().noneMatch(RivalOverloads::mayBeLambda)) return emptyList();
    var created = trees.getTypeMirror(new TreePath(path, creation.getIdentifier()));
    return targets(trees.getElement(path), classesOf(created));
  }

  private List<TypeMirror> targets(Element chosen, List<TypeElement> searched) {
    if (chosen == null) return emptyList();
    var targets = new ArrayList<TypeMirror>();
    for (var type : searched) {
      for (var rival : hierarchy.executablesOf(type)) {
        if (rival == chosen || !rival.getSimpleName().equals(chosen.getSimpleName())) continue;
        for (var parameter : rival.getParameters()) {
          var target = parameter.asType() instanceof ArrayType array ? array.getComponentType() : parameter.asType();
          for (var element : classesOf(target)) {
            if (element.getKind() == ElementKind.INTERFACE) targets.add(element.asType());
          }
        }
      }
    }
    return targets;
  }

  /** The classes whose methods a bare name can mean: those around it, and those of static imports. */
  private List<TypeElement> classesInScope(TreePath path) {
    var classes = new ArrayList<TypeElement>();
    for (var outer = path; outer != null; outer = outer.getParentPath()) {
      if (outer.getLeaf() instanceof ClassTree && trees.getElement(outer) instanceof TypeElement type) classes.add(type);
    }
    var unit = new TreePath(path.getCompilationUnit());
    for (var clause : path.getCompilationUnit().getImports()) {
      if (clause.isStatic() && clause.getQualifiedIdentifier() instanceof MemberSelectTree select) {
        classes.addAll(classesOf(trees.getTypeMirror(new TreePath(unit, select.getExpression()))));
      }
    }
    return classes;
  }

  private static boolean mayBeLambda(ExpressionTree argument) {
    if (argument instanceof ParenthesizedTree inner) return mayBeLambda(inner.getExpression());
    if (argument instanceof ConditionalExpressionTree choice) {
      return mayBeLambda(choice.getTrueExpression()) || mayBeLambda(choice.getFalseExpression());
    }
    var kind = argument.getKind();
    // An older JDK lacks the last of these kinds.
    return kind == Tree.Kind.LAMBDA_EXPRESSION
        || kind == Tree.Kind.MEMBER_REFERENCE
        || kind.name().equals("SWITCH_EXPRESSION");
  }
}
