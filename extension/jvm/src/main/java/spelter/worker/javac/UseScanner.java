package spelter.worker.javac;

import static java.util.stream.Collectors.toList;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.EnhancedForLoopTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.ImportTree;
import com.sun.source.tree.IntersectionTypeTree;
import com.sun.source.tree.LambdaExpressionTree;
import com.sun.source.tree.LiteralTree;
import com.sun.source.tree.MemberReferenceTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.NewClassTree;
import com.sun.source.tree.ProvidesTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.TryTree;
import com.sun.source.tree.TypeParameterTree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.TreePath;
import com.sun.source.util.TreePathScanner;
import com.sun.source.util.Trees;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.Name;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.TypeMirror;

/** Finds the names and classes that one source uses, in its attributed tree. */
final class UseScanner extends TreePathScanner<Void, Void> {
  private final Trees trees;
  private final Hierarchy hierarchy;
  private final CompilationUnitTree unit;
  private final Lines lines;
  private final Uses uses = new Uses();
  private final TypeUses types;
  private final RivalOverloads rivals;
  private final Set<Name> spelled = new HashSet<>();
  private final Set<Name> selected = new HashSet<>();
  private Element enclosingClass;
  /** Collects names while the initialiser of a constant is scanned. */
  private Set<String> constantNames;

  UseScanner(JavacTask task, Hierarchy hierarchy, CompilationUnitTree unit) {
    this.trees = Trees.instance(task);
    this.hierarchy = hierarchy;
    this.unit = unit;
    this.lines = new Lines(unit);
    this.types = new TypeUses(hierarchy, uses);
    this.rivals = new RivalOverloads(trees, hierarchy);
  }

  Uses uses() {
    return uses;
  }

  void scanImports() {
    if (unit.getPackageName() != null) uses.packageName = unit.getPackageName().toString();
    for (var clause : unit.getImports()) scan(new TreePath(new TreePath(unit), clause), null);
    // The line of a use says more than that of its import.
    spelled.clear();
    selected.clear();
  }

  @Override
  public Void scan(Tree tree, Void nothing) {
    if (tree == null) return null;
    if (tree instanceof ExpressionTree) types.refer(typeOf(tree));
    switch (tree.getKind().name()) {
      case "SWITCH", "SWITCH_EXPRESSION", "DECONSTRUCTION_PATTERN" -> uses.matches = true;
      default -> {}
    }
    return super.scan(tree, nothing);
  }

  @Override
  public Void visitImport(ImportTree clause, Void nothing) {
    if (clause.getQualifiedIdentifier() instanceof MemberSelectTree select && select.getIdentifier().contentEquals("*")) {
      uses.wildcards.add(select.getExpression().toString());
    }
    // Only from JDK 23 on does the tree have a method that says so.
    if (clause.toString().startsWith("import module ")) uses.wildcards.add("*");
    return super.visitImport(clause, nothing);
  }

  @Override
  public Void visitClass(ClassTree tree, Void nothing) {
    var outer = enclosingClass;
    enclosingClass = element();
    if (enclosingClass instanceof TypeElement type) {
      extend(type.getSuperclass());
      type.getInterfaces().forEach(this::extend);
    }
    super.visitClass(tree, nothing);
    enclosingClass = outer;
    return null;
  }

  /** The parts of an intersection must fit together as the parents of a class do. */
  @Override
  public Void visitIntersectionType(IntersectionTypeTree tree, Void nothing) {
    for (var part : tree.getBounds()) extend(typeOf(part));
    return super.visitIntersectionType(tree, nothing);
  }

  @Override
  public Void visitTypeParameter(TypeParameterTree tree, Void nothing) {
    if (tree.getBounds().size() > 1) tree.getBounds().forEach(bound -> extend(typeOf(bound)));
    return super.visitTypeParameter(tree, nothing);
  }

  @Override
  public Void visitMethod(MethodTree tree, Void nothing) {
    if (tree.getReturnType() != null) uses.heirNames.add(tree.getName().toString());
    // The lint for a lone `equals` looks for `hashCode` among the ancestors.
    if (tree.getName().contentEquals("equals")) uses.heirNames.add("hashCode");
    if (!tree.getParameters().isEmpty() && enclosingClass instanceof TypeElement owner) {
      var names = tree.getParameters().stream().map(parameter -> parameter.getName().toString()).collect(toList());
      uses.parameters.add(new Uses.Parameters(hierarchy.binaryNameOf(owner), tree.getName().toString(), names));
    }
    return super.visitMethod(tree, nothing);
  }

  @Override
  public Void visitVariable(VariableTree tree, Void nothing) {
    if (!(element() instanceof VariableElement variable)) return super.visitVariable(tree, nothing);
    types.refer(variable.asType());
    if (variable.getKind() != ElementKind.FIELD || !mayBeConstant(variable, tree.getInitializer())) {
      return super.visitVariable(tree, nothing);
    }
    var outer = constantNames;
    constantNames = new HashSet<>();
    super.visitVariable(tree, nothing);
    boolean computed = !(tree.getInitializer() instanceof LiteralTree);
    uses.constants.add(new Uses.Constant(tree.getName().toString(), lineOf(tree), computed, constantNames));
    constantNames = outer;
    return null;
  }

  @Override
  public Void visitIdentifier(IdentifierTree tree, Void nothing) {
    var element = element();
    if (!isOwnLocal(element)) use(tree.getName(), element, tree, false);
    return null;
  }

  @Override
  public Void visitMemberSelect(MemberSelectTree tree, Void nothing) {
    use(tree.getIdentifier(), element(), tree, true);
    return super.visitMemberSelect(tree, nothing);
  }

  @Override
  public Void visitMemberReference(MemberReferenceTree tree, Void nothing) {
    var element = element();
    use(tree.getName(), element, tree, true);
    if (element != null) types.refer(element.asType());
    types.inherit(trees.getTypeMirror(getCurrentPath()));
    return super.visitMemberReference(tree, nothing);
  }

  @Override
  public Void visitLambdaExpression(LambdaExpressionTree tree, Void nothing) {
    types.inherit(trees.getTypeMirror(getCurrentPath()));
    return super.visitLambdaExpression(tree, nothing);
  }

  @Override
  public Void visitMethodInvocation(MethodInvocationTree tree, Void nothing) {
    rivals.targetsOf(getCurrentPath(), tree).forEach(types::inherit);
    return super.visitMethodInvocation(tree, nothing);
  }

  @Override
  public Void visitNewClass(NewClassTree tree, Void nothing) {
    var constructor = element();
    if (constructor != null) {
      use(constructor.getSimpleName(), constructor, tree.getIdentifier(), true);
      types.refer(constructor.asType());
    }
    rivals.targetsOf(getCurrentPath(), tree).forEach(types::inherit);
    return super.visitNewClass(tree, nothing);
  }

  @Override
  public Void visitEnhancedForLoop(EnhancedForLoopTree tree, Void nothing) {
    for (var name : Arrays.asList("iterator", "hasNext", "next")) uses.names.putIfAbsent(name, lineOf(tree.getExpression()));
    return super.visitEnhancedForLoop(tree, nothing);
  }

  @Override
  public Void visitTry(TryTree tree, Void nothing) {
    if (!tree.getResources().isEmpty()) uses.names.putIfAbsent("close", lineOf(tree.getResources().get(0)));
    return super.visitTry(tree, nothing);
  }

  @Override
  public Void visitProvides(ProvidesTree tree, Void nothing) {
    uses.names.putIfAbsent("provider", 0);
    for (var name : tree.getImplementationNames()) {
      var provider = Hierarchy.elementOf(typeOf(name));
      if (provider != null) uses.names.putIfAbsent(hierarchy.binaryNameOf(provider) + ".<init>", lineOf(name));
    }
    return super.visitProvides(tree, nothing);
  }

  private void extend(TypeMirror parent) {
    types.inherit(parent);
    var element = Hierarchy.elementOf(parent);
    if (element != null) uses.heirNames.addAll(hierarchy.bindingNamesOf(element));
  }

  /** It is a constant, or would be if the fields in its initialiser were. */
  private static boolean mayBeConstant(VariableElement field, ExpressionTree value) {
    if (field.getConstantValue() != null) return true;
    if (value == null || value instanceof MethodInvocationTree || !field.getModifiers().contains(Modifier.FINAL)) return false;
    return field.asType().getKind().isPrimitive() || field.asType().toString().equals("java.lang.String");
  }

  private void use(Name name, Element element, Tree tree, boolean selection) {
    if (element instanceof TypeElement type) types.refer(type);
    if (element != null && element.getEnclosingElement() instanceof TypeElement owner) {
      types.refer(owner);
      if (element.getKind() == ElementKind.CONSTRUCTOR) {
        uses.names.computeIfAbsent(hierarchy.binaryNameOf(owner) + ".<init>", key -> lineOf(tree));
        return;
      }
    }
    if (constantNames != null) constantNames.add(name.toString());
    // A selection is likelier than a bare name to be the use of another source's member.
    boolean first = spelled.add(name);
    if (selection ? selected.add(name) : first) uses.names.put(name.toString(), lineOf(tree));
  }

  /** No member can hide a local variable, unless a class lies between the variable and its use. */
  private boolean isOwnLocal(Element element) {
    return element instanceof VariableElement
        && !element.getKind().isField()
        && element.getEnclosingElement() != null
        && element.getEnclosingElement().getEnclosingElement() == enclosingClass;
  }

  private Element element() {
    return trees.getElement(getCurrentPath());
  }

  private TypeMirror typeOf(Tree child) {
    return trees.getTypeMirror(new TreePath(getCurrentPath(), child));
  }

  private int lineOf(Tree tree) {
    var positions = trees.getSourcePositions();
    long position = tree instanceof MemberSelectTree
        ? positions.getEndPosition(unit, tree) - 1
        : positions.getStartPosition(unit, tree);
    return position < 0 ? 0 : lines.at(position);
  }
}
