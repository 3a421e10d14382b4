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
import com.sun.source.tree.SwitchTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.TryTree;
import com.sun.source.tree.TypeParameterTree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.TreePath;
import com.sun.source.util.TreePathScanner;
import com.sun.source.util.TreeScanner;
import com.sun.source.util.Trees;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntConsumer;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.PackageElement;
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
  private final Lookups lookups;
  private final boolean isInspected;
  /** What the imports look up. It is recorded last, since the line of a use says more than that of its import. */
  private final List<Runnable> imported = new ArrayList<>();
  private boolean isInImport;
  private Element enclosingClass;
  /** Collects names while the initialiser of a constant is scanned. */
  private Set<String> constantNames;

  UseScanner(JavacTask task, Hierarchy hierarchy, CompilationUnitTree unit, boolean isInspected) {
    this.isInspected = isInspected;
    this.trees = Trees.instance(task);
    this.hierarchy = hierarchy;
    this.unit = unit;
    this.lines = new Lines(unit);
    this.types = new TypeUses(hierarchy, uses);
    this.lookups = new Lookups(hierarchy, uses, types);
    this.rivals = new RivalOverloads(trees, hierarchy);
  }

  Uses uses() {
    imported.forEach(Runnable::run);
    return uses;
  }

  void scanImports() {
    uses.packages.add(unit.getPackageName() == null ? "" : unit.getPackageName().toString());
    isInImport = true;
    for (var clause : unit.getImports()) scan(new TreePath(new TreePath(unit), clause), null);
    isInImport = false;
  }

  @Override
  public Void scan(Tree tree, Void nothing) {
    if (tree == null) return null;
    if (tree instanceof ExpressionTree) types.refer(typeOf(tree));
    switch (tree.getKind().name()) {
      case "SWITCH" -> takeApart(((SwitchTree) tree).getExpression());
      // Only a later JDK has a class for this tree. Its selector is its first child.
      case "SWITCH_EXPRESSION" -> takeApart(firstChildOf(tree));
      case "DECONSTRUCTION_PATTERN" -> takeApart(tree);
      default -> {}
    }
    return super.scan(tree, nothing);
  }

  @Override
  public Void visitImport(ImportTree clause, Void nothing) {
    if (clause.getQualifiedIdentifier() instanceof MemberSelectTree select && select.getIdentifier().contentEquals("*")) {
      uses.wildcards.add(select.getExpression().toString());
      var imported = trees.getElement(new TreePath(getCurrentPath(), select.getExpression()));
      if (imported instanceof TypeElement type) lookups.search(type);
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
      lookups.search(type);
      hierarchy.inheritance.joinedIn(type).forEach(this::join);
      if (types.isNamed(type)) uses.duties.put(hierarchy.binaryNameOf(type), hierarchy.inheritance.dutiesOf(type));
      if (isInspected && types.isNamed(type)) {
        uses.sourceOnly.put(hierarchy.binaryNameOf(type), SourceOnly.of(type, getCurrentPath(), trees));
      }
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
    tree.getBounds().forEach(this::intersect);
    return super.visitIntersectionType(tree, nothing);
  }

  @Override
  public Void visitTypeParameter(TypeParameterTree tree, Void nothing) {
    if (tree.getBounds().size() > 1) tree.getBounds().forEach(this::intersect);
    return super.visitTypeParameter(tree, nothing);
  }

  @Override
  public Void visitMethod(MethodTree tree, Void nothing) {
    if (tree.getReturnType() != null) uses.declare(tree.getName().toString(), lineOf(tree.getReturnType()));
    // The lint for a lone `equals` looks for `hashCode` among the ancestors.
    if (tree.getName().contentEquals("equals")) uses.declare("hashCode", 0);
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
    if (isOwnLocal(element)) return null;
    var name = tree.getName().toString();
    boolean isKeyword = element instanceof VariableElement && (name.equals("this") || name.equals("super"));
    if (!isKeyword) use(name, element, tree, line -> lookups.find(element, name, line));
    return null;
  }

  @Override
  public Void visitMemberSelect(MemberSelectTree tree, Void nothing) {
    var element = element();
    var name = tree.getIdentifier().toString();
    var qualifier = new TreePath(getCurrentPath(), tree.getExpression());
    var receiver = trees.getTypeMirror(qualifier);
    if (trees.getElement(qualifier) instanceof PackageElement whole) {
      use(name, element, tree, line -> lookups.select(whole, name, line));
    } else if (element != null && element.getKind() == ElementKind.CONSTRUCTOR) {
      use(name, element, tree, line -> lookups.construct(element, line));
    } else {
      // A static import takes every member of its name.
      var kind = isInImport ? "any" : selectionKindOf(tree, element);
      use(name, element, tree, line -> lookups.select(receiver, kind, name, line));
    }
    return super.visitMemberSelect(tree, nothing);
  }

  @Override
  public Void visitMemberReference(MemberReferenceTree tree, Void nothing) {
    var element = element();
    var name = tree.getName().toString();
    var receiver = typeOf(tree.getQualifierExpression());
    use(name, element, tree, line -> lookups.select(receiver, "method", name, line));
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
      use("<init>", constructor, tree.getIdentifier(), line -> lookups.construct(constructor, line));
      if (tree.getClassBody() != null && !tree.getArguments().isEmpty()) {
        var parent = Hierarchy.elementOf(typeOf(tree.getIdentifier()));
        if (parent != null) uses.anonymousParents.add(hierarchy.binaryNameOf(parent));
      }
      types.refer(constructor.asType());
    }
    rivals.targetsOf(getCurrentPath(), tree).forEach(types::inherit);
    return super.visitNewClass(tree, nothing);
  }

  @Override
  public Void visitEnhancedForLoop(EnhancedForLoopTree tree, Void nothing) {
    lookups.select(typeOf(tree.getExpression()), "method", "iterator", lineOf(tree.getExpression()));
    return super.visitEnhancedForLoop(tree, nothing);
  }

  @Override
  public Void visitTry(TryTree tree, Void nothing) {
    for (var resource : tree.getResources()) {
      var declared = trees.getElement(new TreePath(getCurrentPath(), resource));
      var type = resource instanceof VariableTree && declared != null ? declared.asType() : typeOf(resource);
      lookups.select(type, "method", "close", lineOf(resource));
    }
    return super.visitTry(tree, nothing);
  }

  @Override
  public Void visitProvides(ProvidesTree tree, Void nothing) {
    for (var name : tree.getImplementationNames()) {
      for (var member : Arrays.asList("provider", "<init>")) lookups.select(typeOf(name), "method", member, lineOf(name));
    }
    return super.visitProvides(tree, nothing);
  }

  /** What is left to scan as a whole is a package-info or a module-info. */
  @Override
  public Void visitCompilationUnit(CompilationUnitTree tree, Void nothing) {
    if (isInspected && element() instanceof PackageElement declared) {
      uses.sourceOnly.put(declared.getQualifiedName() + ".package-info", SourceOnly.of(declared, getCurrentPath(), trees));
    }
    return super.visitCompilationUnit(tree, nothing);
  }

  private void takeApart(Tree value) {
    for (var part : Hierarchy.classesOf(typeOf(value))) {
      uses.matched.add(hierarchy.binaryNameOf(part));
      uses.matchAt(hierarchy.binaryNameOf(part), lineOf(value));
    }
  }

  private static Tree firstChildOf(Tree parent) {
    return parent.accept(new TreeScanner<Tree, Void>() {
      @Override
      public Tree scan(Tree child, Void nothing) {
        return child;
      }

      @Override
      public Tree reduce(Tree later, Tree earlier) {
        return earlier == null ? later : earlier;
      }
    }, null);
  }

  private void intersect(Tree part) {
    extend(typeOf(part));
    for (var type : Hierarchy.classesOf(typeOf(part))) hierarchy.bindingNamesOf(type).forEach(this::join);
  }

  private void join(String method) {
    uses.declare(method, 0);
  }

  private void extend(TypeMirror parent) {
    types.inherit(parent);
    var element = Hierarchy.elementOf(parent);
    if (element != null) uses.bound.addAll(hierarchy.bindingNamesOf(element));
  }

  /** It is a constant, or would be if the fields in its initialiser were. */
  private static boolean mayBeConstant(VariableElement field, ExpressionTree value) {
    if (field.getConstantValue() != null) return true;
    if (value == null || value instanceof MethodInvocationTree || !field.getModifiers().contains(Modifier.FINAL)) return false;
    return field.asType().getKind().isPrimitive() || field.asType().toString().equals("java.lang.String");
  }

  /** Only the overloads that take as many arguments bear on a call. */
  private String selectionKindOf(MemberSelectTree tree, Element element) {
    if (getCurrentPath().getParentPath().getLeaf() instanceof MethodInvocationTree call && call.getMethodSelect() == tree) {
      return "call " + call.getArguments().size();
    }
    return Lookups.kindOf(element);
  }

  private void use(String name, Element element, Tree tree, IntConsumer lookUp) {
    if (element instanceof TypeElement type) types.refer(type);
    if (element != null && element.getEnclosingElement() instanceof TypeElement owner) types.refer(owner);
    if (constantNames != null) constantNames.add(name);
    int line = lineOf(tree);
    if (isInImport) imported.add(() -> lookUp.accept(line));
    else lookUp.accept(line);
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
