package spelter.agent;

import static spelter.agent.Event.*;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** The methods of the compilers that get a probe. */
final class ProbeTable {
  static final String JAVAC = "com/sun/tools/javac/";
  private static final String SCALA2 = "scala/tools/nsc/typechecker/";
  private static final String REFLECT = "scala/reflect/internal/";
  private static final String SCALA3 = "dotty/tools/dotc/";
  private static final String QUOTES = "scala/quoted/runtime/impl/QuotesImpl$reflect$SymbolMethods$";

  /** The pattern is matched against the start of a method's name and descriptor. */
  static final class Probe {
    final Event event;
    final Pattern method;
    final String title;
    /** Whether every version of the class must have such a method. */
    boolean isRequired = true;

    Probe(Event event, String className, String method) {
      this.event = event;
      this.method = Pattern.compile(method);
      this.title = event + " in " + className;
    }
  }

  private static final Map<String, List<Probe>> PROBES = new HashMap<>();

  static {
    add(TYPING, SCALA2 + "Typers$Typer", "typed1?\\(L[^;]+;IL");
    add(LOOKUP, REFLECT + "Types$Type", "findMember\\(");
    add(CHILDREN, REFLECT + "Symbols$ClassSymbol", "children\\(");
    add(IMPLICIT_SCOPE, SCALA2 + "Implicits$ImplicitSearch", "(.*\\$\\$)?companionImplicitMap\\(");
    add(CANDIDATES, SCALA2 + "Implicits$ImplicitInfo", "isCyclicOrErroneous\\(");
    addIfPresent(SEARCH, SCALA2 + "Implicits", "inferImplicit\\(L[^;]+;L[^;]+;ZZL[^;]+;ZL");
    add(MACRO, SCALA2 + "Macros", "(.*\\$\\$)?macroExpandWithRuntime\\(");
    add(SYMBOL, REFLECT + "Symbols$Symbol", "(info|annotations)\\(");
    add(MEMBERS, REFLECT + "Types$Type", "findMembers\\(");
    add(MEMBERS, REFLECT + "Types$Type", "findDecl\\(");
    add(MEMBER_LIST, REFLECT + "Scopes$Scope", "toList\\(");
    add(TEXT, REFLECT + "Symbols$Symbol", "pos\\(");
    addIfPresent(READING, "scala/tools/nsc/symtab/SymbolLoaders$SymbolLoader", "complete\\(");

    add(TYPING, SCALA3 + "typer/Typer", "typed(Unadapted)?\\((L[^;]+;){4}\\)");
    add(LOOKUP, SCALA3 + "core/SymDenotations$ClassDenotation", "findMember(NoShadowingBasedOnFlags)?\\(");
    add(CHILDREN, SCALA3 + "core/SymDenotations$SymDenotation", "children\\(");
    add(IMPLICIT_SCOPE, SCALA3 + "typer/ImplicitRunInfo", "implicitScope\\(");
    add(CANDIDATES, SCALA3 + "typer/Implicits$OfTypeImplicits", "eligible\\(\\)");
    addIfPresent(SEARCH, SCALA3 + "typer/Implicits", "inferImplicit\\(");
    add(INLINING, SCALA3 + "inlines/Inlines$", "inlineCall\\(");
    add(INLINING, SCALA3 + "typer/Inliner$", "inlineCall\\(");
    add(MACRO, SCALA3 + "transform/Splicer$", "splice\\(");
    addIfPresent(MACRO, SCALA3 + "transform/MacroAnnotations", "callMacro\\(");
    addIfPresent(MACRO, SCALA3 + "transform/MacroAnnotations$", "callMacro\\(");
    addIfPresent(CHECKING, SCALA3 + "transform/init/Semantic$", "(.*\\$\\$)?checkClass\\(");
    add(SYMBOL, SCALA3 + "core/Symbols$Symbol", "denot\\(");
    add(MEMBERS, SCALA3 + "core/SymDenotations$ClassDenotation", "memberNames\\(");
    add(MEMBER_LIST, QUOTES, "(declar|member|\\w+Member)\\w*\\(");
    add(TEXT, QUOTES, "(docstring|pos)\\(");
    add(TEXT, SCALA3 + "core/Symbols$Symbol", "defTree\\(");
    add(TEXT, SCALA3 + "core/Symbols$ClassSymbol", "rootTreeContaining\\(");
    addIfPresent(READING, SCALA3 + "core/SymbolLoader", "complete\\(");
    addIfPresent(READING, SCALA3 + "core/tasty/TreeUnpickler$Completer", "complete\\(");

    add(TYPING, JAVAC + "comp/Attr", "attribTree\\(");
    addIfPresent(ATTRIBUTING, JAVAC + "comp/Attr", "attribClass\\(L[^;]+;\\)");
    add(TASK_LISTENER, JAVAC + "api/MultiTaskListener", "(started|finished)\\(");
    add(LOADING, JAVAC + "code/ClassFinder", "complete\\(");
    addIfPresent(LOADING, JAVAC + "jvm/ClassReader", "complete\\(");
    add(BEARERS, JAVAC + "processing/JavacRoundEnvironment", "getElementsAnnotatedWith(Any)?\\(");
    add(ROOTS, JAVAC + "processing/JavacRoundEnvironment", "getRootElements\\(");
    add(NEW_FILE, JAVAC + "processing/JavacFiler", "create(SourceFile|ClassFile|Resource)\\(");
    add(MESSAGE, JAVAC + "processing/JavacMessager", "printMessage\\(");
    add(NAMED, JAVAC + "model/JavacElements", "get(All)?(Type|Package)Elements?\\(");
    add(TEXT, JAVAC + "model/JavacElements", "(getTree\\w*|getDocComment)\\(");
    add(TEXT, JAVAC + "api/JavacTrees", "get(Tree|Path)\\(Ljavax");
    add(SYMBOL, JAVAC + "code/Symbol$ClassSymbol", "(flags|getSuperclass|getInterfaces|getTypeParameters)\\(");
    add(MEMBERS, JAVAC + "code/Symbol$ClassSymbol", "(members|getRecordComponents)\\(");
    add(MEMBERS, JAVAC + "code/Symbol$PackageSymbol", "members\\(");
    add(MEMBER_LIST, JAVAC + "code/Symbol$TypeSymbol", "getEnclosedElements\\(");
    add(ANNOTATIONS, JAVAC + "code/Symbol", "getRaw(Type)?Attributes\\(");
    add(PARAMETERS, JAVAC + "code/Symbol$MethodSymbol", "params\\(");
  }

  private ProbeTable() {}

  static List<Probe> probesOf(String className) {
    List<Probe> probes = PROBES.get(className);
    return probes == null ? Collections.<Probe>emptyList() : probes;
  }

  private static void addIfPresent(Event event, String className, String method) {
    add(event, className, method).isRequired = false;
  }

  private static Probe add(Event event, String className, String method) {
    Probe probe = new Probe(event, className, method);
    if (!PROBES.containsKey(className)) PROBES.put(className, new ArrayList<Probe>());
    PROBES.get(className).add(probe);
    return probe;
  }
}
