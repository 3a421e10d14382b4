package spelter.maven;

import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.io.StringWriter;
import java.lang.reflect.Method;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileManager;
import javax.tools.StandardJavaFileManager;

/** maven-compiler-plugin 4 speaks javax.tools. It is handed a compiler that turns each task into a command line. */
final class CompilerPlugin4 {
  private static final String[][] OPTIONS = {
    {"CLASS_OUTPUT", "-d"},
    {"SOURCE_OUTPUT", "-s"},
    {"CLASS_PATH", "-classpath"},
    {"MODULE_PATH", "--module-path"},
    {"UPGRADE_MODULE_PATH", "--upgrade-module-path"},
    {"ANNOTATION_PROCESSOR_PATH", "-processorpath"},
    {"ANNOTATION_PROCESSOR_MODULE_PATH", "--processor-module-path"},
    {"SOURCE_PATH", "-sourcepath"},
  };

  private final Object mojo;
  private final Compilations compilations;
  private final Map<Object, Locations> fileManagers = new IdentityHashMap<>();
  private JavaCompiler javac;
  private Object executor;
  private boolean isReal;
  private List<String> files = new ArrayList<>();

  private CompilerPlugin4(Object mojo, Compilations compilations) {
    this.mojo = mojo;
    this.compilations = compilations;
  }

  static void run(Object mojo, Compilations compilations) throws Exception {
    if (Reflect.isTrue(mojo, "skipMain", "skip")) return;
    new CompilerPlugin4(mojo, compilations).run();
    compilations.offerClasses();
  }

  /** The steps of the goal's own execute(), which has no place for another compiler. */
  private void run() throws Exception {
    javac = (JavaCompiler) Reflect.call(mojo, "compiler");
    Object options = Reflect.call(mojo, "parseParameters", javac);
    executor = Reflect.call(mojo, "createExecutor", (Object) null);
    Path output = (Path) Reflect.field(executor, "outputDirectory");
    isReal = compilations.isReal(output);
    if (isReal) {
      compilations.compile(output, () -> compile(options));
    } else {
      compile(options);
      for (Answer.Call call : compilations.goal.calls) compilations.stub(call);
    }
  }

  private void compile(Object options) throws Exception {
    JavaCompiler recording =
        Reflect.proxy(
            JavaCompiler.class,
            (method, arguments) -> {
              if (method.getName().equals("getTask")) return task(method, arguments);
              Object result = Reflect.invoke(javac, method, arguments);
              return result instanceof JavaFileManager ? recording(result, (Charset) arguments[2]) : result;
            });
    try {
      if (!(Boolean) Reflect.call(executor, "applyIncrementalBuild", mojo, options)) return;
      StringWriter said = new StringWriter();
      if (!(Boolean) Reflect.call(executor, "compile", recording, options, said)) throw new IOException("Compilation failure " + said);
    } finally {
      // For the time of a call, the plugin may have moved the classes into a folder named after their module.
      Closeable moved = (Closeable) Reflect.field(mojo, "directoryLevelToRemove");
      if (moved != null) moved.close();
    }
  }

  private StandardJavaFileManager recording(Object own, Charset encoding) {
    Locations locations = new Locations(own, encoding);
    StandardJavaFileManager manager =
        Reflect.proxy(
            StandardJavaFileManager.class,
            (method, arguments) -> {
              List<String> values = method.getName().equals("handleOption") ? drained(arguments) : null;
              Object result = Reflect.invoke(own, method, arguments);
              if (method.getName().startsWith("getJavaFileObjects")) files = Reflect.texts(arguments[0]);
              else if (values != null) locations.noteOption(values);
              else locations.note(method.getName(), arguments);
              return result;
            });
    fileManagers.put(manager, locations);
    return manager;
  }

  /** An option and its values, which come as an iterator that can be read only once. */
  private static List<String> drained(Object[] arguments) {
    List<String> words = new ArrayList<>(Collections.singleton((String) arguments[0]));
    ((Iterator<?>) arguments[1]).forEachRemaining(value -> words.add((String) value));
    arguments[1] = words.subList(1, words.size()).iterator();
    return words;
  }

  private Object task(Method getTask, Object[] arguments) throws Exception {
    Locations locations = fileManagers.get(arguments[1]);
    // It compiles even a single module as one of several, and then takes the module's name out of the output's path.
    boolean hasSeveral = String.valueOf(Reflect.field(executor, "directoryHierarchy")).equals("module source");
    for (String module : hasSeveral ? locations.moduleSources.keySet() : Collections.singleton("")) {
      List<String> roots = hasSeveral ? locations.moduleSources.get(module) : locations.roots();
      List<String> own = new ArrayList<>(files);
      own.removeIf(file -> hasSeveral && roots.stream().noneMatch(Paths.get(file)::startsWith));
      if (own.isEmpty()) continue;
      Answer.Call call = compilations.add(mojo, "javac");
      call.files = own;
      call.roots = roots;
      call.module = hasSeveral ? module : null;
      call.arguments = locations.asArguments(module);
      call.arguments.addAll(Reflect.texts(arguments[3]));
      if (Reflect.isTrue(mojo, "fork")) call.executable = (String) Reflect.field(mojo, "executable");
    }
    arguments[1] = locations.fileManager;
    if (isReal) return Reflect.invoke(javac, getTask, arguments);
    return Reflect.proxy(JavaCompiler.CompilationTask.class, (method, given) -> method.getName().equals("call") ? true : null);
  }

  /** What a file manager has been told. */
  private static final class Locations {
    private final Object fileManager;
    private final Charset encoding;
    private final Map<String, List<String>> paths = new LinkedHashMap<>();
    private final Map<String, List<String>> patches = new LinkedHashMap<>();
    private final Map<String, List<String>> moduleSources = new LinkedHashMap<>();

    Locations(Object fileManager, Charset encoding) {
      this.fileManager = fileManager;
      this.encoding = encoding;
    }

    void note(String method, Object[] arguments) {
      if (method.matches("setLocation(FromPaths)?")) paths.put(arguments[0].toString(), Reflect.texts(arguments[1]));
      if (!method.equals("setLocationForModule")) return;
      boolean isPatch = arguments[0].toString().equals("PATCH_MODULE_PATH");
      (isPatch ? patches : moduleSources).put((String) arguments[1], Reflect.texts(arguments[2]));
    }

    /** Some file managers take a patch only as an option. */
    void noteOption(List<String> words) {
      if (!words.get(0).equals("--patch-module")) return;
      String[] patch = words.get(1).replace("\"", "").split("=", 2);
      patches.put(patch[0], Arrays.asList(patch[1].split(File.pathSeparator)));
    }

    List<String> roots() {
      List<String> roots = new ArrayList<>(paths.getOrDefault("SOURCE_PATH", Collections.emptyList()));
      moduleSources.values().forEach(roots::addAll);
      return roots;
    }

    /** For one of several modules, or with an empty name for all that there is. */
    List<String> asArguments(String module) {
      List<String> arguments = new ArrayList<>();
      if (encoding != null) arguments.addAll(Arrays.asList("-encoding", encoding.name()));
      for (String[] option : OPTIONS) {
        List<String> entries = paths.get(option[0]);
        if (entries == null || entries.isEmpty()) continue;
        String value = option[1].equals("-d") ? Paths.get(entries.get(0), module).toString() : joined(entries);
        arguments.addAll(Arrays.asList(option[1], value));
      }
      patches.forEach(
          (name, entries) -> {
            if (module.isEmpty() || module.equals(name)) arguments.addAll(Arrays.asList("--patch-module", name + "=" + joined(entries)));
          });
      return arguments;
    }

    private static String joined(List<String> entries) {
      return String.join(File.pathSeparator, entries);
    }
  }
}
