import { lines, type Reader } from './inspected';
import { BAD, OLD, type Field, type Model, type Shape } from './model';

/** Describes a class, and each class that its parent and its fields lead to. */
const walk = ({ docs, parameters }: Model['reads']) => `package p;
import java.util.*;
import javax.annotation.processing.*;
import javax.lang.model.element.*;
import javax.lang.model.type.*;
import javax.lang.model.util.ElementFilter;
import javax.tools.Diagnostic;
class Walk {
  final Set<String> seen = new HashSet<>();
  final StringJoiner text = new StringJoiner(Style.separator());
  final ProcessingEnvironment env;
  final Element root;
  Walk(ProcessingEnvironment env, Element root) { this.env = env; this.root = root; }
  Walk visit(TypeMirror mirror) {
    if (mirror.getKind() != TypeKind.DECLARED) return this;
    for (TypeMirror argument : ((DeclaredType) mirror).getTypeArguments()) visit(argument);
    TypeElement type = (TypeElement) ((DeclaredType) mirror).asElement();
    if (!type.toString().startsWith("p.") || !seen.add(type.toString())) return this;
    text.add(type + label(type));
    if (${docs}) text.add(String.valueOf(env.getElementUtils().getDocComment(type)).trim());
    if (${parameters}) for (ExecutableElement method : ElementFilter.methodsIn(type.getEnclosedElements()))
      for (VariableElement parameter : method.getParameters()) text.add(parameter.getSimpleName());
    for (VariableElement field : ElementFilter.fieldsIn(type.getEnclosedElements())) {
      if (field.getModifiers().contains(Modifier.STATIC)) continue;
      text.add(field.getModifiers() + " " + field + label(field) + field.getConstantValue());
      visit(field.asType());
    }
    return visit(type.getSuperclass());
  }
  String label(Element element) {
    Label label = element.getAnnotation(Label.class);
    if (label == null) return ":";
    if (label.value().equals("${OLD}")) env.getMessager().printMessage(Diagnostic.Kind.WARNING, element + " is old", root);
    if (label.value().equals("${BAD}")) env.getMessager().printMessage(Diagnostic.Kind.ERROR, element + " is bad", root);
    return "@" + label.value() + ":";
  }
}
`;

const IMPORTS = `package p;
import java.io.*;
import java.util.*;
import javax.annotation.processing.*;
import javax.lang.model.SourceVersion;
import javax.lang.model.element.*;
import javax.lang.model.type.*;
import javax.tools.StandardLocation;`;

/** Isolating: it writes one class for each that asks. */
const DESCRIBER = `${IMPORTS}
@SupportedAnnotationTypes("p.Described")
public class Describer extends AbstractProcessor {
  public SourceVersion getSupportedSourceVersion() { return SourceVersion.latest(); }
  public boolean process(Set<? extends TypeElement> annotations, RoundEnvironment round) {
    for (Element type : round.getElementsAnnotatedWith(Described.class)) {
      Described request = type.getAnnotation(Described.class);
      Walk walk = new Walk(processingEnv, type).visit(type.asType());
      try { request.literal(); } catch (MirroredTypeException e) { walk.visit(e.getTypeMirror()); }
      TypeElement named = request.named().isEmpty() ? null : processingEnv.getElementUtils().getTypeElement(request.named());
      if (named != null) walk.visit(named.asType());
      if (!request.resource().isEmpty()) walk.text.add(read(StandardLocation.CLASS_OUTPUT, request.resource())).add(read(StandardLocation.CLASS_PATH, request.resource()));
      try (Writer out = processingEnv.getFiler().createSourceFile(type + "Description", type).openWriter()) {
        out.write("package p; public class " + type.getSimpleName() + "Description { public static final String TEXT = \\"" + walk.text + "\\"; }");
      } catch (IOException e) { throw new UncheckedIOException(e); }
    }
    return false;
  }
  String read(StandardLocation location, String name) {
    try { return processingEnv.getFiler().getResource(location, "", name).getCharContent(true).toString().trim(); }
    catch (IOException e) { return "none"; }
  }
}
`;

/** Aggregating: it writes one resource for all that ask. */
const LISTER = `${IMPORTS}
@SupportedAnnotationTypes("p.Listed")
public class Lister extends AbstractProcessor {
  private final Set<String> entries = new TreeSet<>();
  public SourceVersion getSupportedSourceVersion() { return SourceVersion.latest(); }
  public boolean process(Set<? extends TypeElement> annotations, RoundEnvironment round) {
    for (Element type : round.getElementsAnnotatedWith(Listed.class)) entries.add(new Walk(processingEnv, type).visit(type.asType()).text.toString());
    if (!round.processingOver()) return false;
    try (Writer out = processingEnv.getFiler().createResource(StandardLocation.CLASS_OUTPUT, "", "index.txt").openWriter()) {
      out.write(String.join("\\n", entries));
    } catch (IOException e) { throw new UncheckedIOException(e); }
    return false;
  }
}
`;

const SOURCE_ONLY = '@java.lang.annotation.Retention(java.lang.annotation.RetentionPolicy.SOURCE)';
const REQUEST = 'Class<?> literal() default Object.class; String named() default ""; String resource() default "";';

/** Java classes that two annotation processors read. */
export const processors: Reader = {
  javacOptions: ['-processor', 'p.Describer,p.Lister'],
  tools: ({ separator, reads }) => ({
    'tools/p/Label.java': `package p;\n${SOURCE_ONLY}\npublic @interface Label { String value(); }\n`,
    'tools/p/Described.java': `package p;\n${SOURCE_ONLY}\npublic @interface Described { ${REQUEST} }\n`,
    'tools/p/Listed.java': 'package p;\npublic @interface Listed {}\n',
    'tools/p/Style.java': `package p;\nclass Style { static String separator() { return "${separator}"; } }\n`,
    'tools/p/Walk.java': walk(reads),
    'tools/p/Describer.java': DESCRIBER,
    'tools/p/Lister.java': LISTER,
  }),
  source: ({ name, parent, fields, parameters, label, doc, body, request, isListed, quotes }) =>
    lines(
      'package p;',
      doc && `/** ${doc} */`,
      label && `@Label("${label}")`,
      request && `@Described(${argumentsOf(request)})`,
      isListed && '@Listed',
      `public class ${name} ${parent ? `extends ${parent} ` : ''}{`,
      ...fields.map(declarationOf),
      `  int sum(${parameters.map((each) => `int ${each}`).join(', ')}) { return ${body}; }`,
      quotes && `  String quote() { return ${quotes}Description.TEXT; }`,
      '}',
    ),
};

function argumentsOf({ literal, named, resource }: NonNullable<Shape['request']>) {
  return [
    literal && `literal = ${literal}.class`,
    named && `named = "p.${named}"`,
    resource && `resource = "${resource}"`,
  ]
    .filter(Boolean)
    .join(', ');
}

function declarationOf({ name, type, isList, isPrivate, hasDefault, label }: Field) {
  const written = isList ? `java.util.List<${type ?? 'Integer'}>` : (type ?? 'int');
  const head = `${label ? `@Label("${label}") ` : ''}${isPrivate ? 'private ' : ''}`;
  return `  ${head}${hasDefault ? `final ${written} ${name} = ${written === 'int' ? 1 : null}` : `${written} ${name}`};`;
}
