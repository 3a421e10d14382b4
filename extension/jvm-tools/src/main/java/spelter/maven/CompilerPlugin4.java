package spelter.maven;

import java.io.Closeable;
import java.io.File;
import java.io.StringWriter;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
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
  private Object executor;
  private List<String> files = new ArrayList<>();

  private CompilerPlugin4(Object mojo, Compilations compilations) {
    this.mojo = mojo;
    this.compilations = compilations;
  }

  static void run(Object mojo, Action execute, Compilations compilations) throws Exception {
    if (Reflect.isTrue(mojo, "skipMain", "skip")) return;
    Object compilerId = Reflect.field(mojo, "compilerId");
    Object real = Reflect.call(mojo, "compiler");
    CompilerPlugin4 plugin = new CompilerPlugin4(mojo, compilations);
    JavaCompiler recording =
        Reflect.proxy(
            JavaCompiler.class,
            (method, arguments) -> {
              if (method.getName().equals("getStandardFileManager")) return plugin.fileManager((Charset) arguments[2]);
              return method.getName().equals("getTask") ? plugin.task(arguments) : Reflect.invoke(real, method, arguments);
            });
    plugin.rehearse(recording, Reflect.call(mojo, "parseParameters", real));
    List<Answer.Call> calls = compilations.goal.calls;
    if (calls.isEmpty() || !compilations.isReal(calls.get(0))) {
      for (Answer.Call call : calls) compilations.make(call, null);
      compilations.offerClasses();
      return;
    }
    // The goal must not remember the rehearsal.
    Reflect.findField(mojo, "compilerId").set(mojo, compilerId);
    Object status = Reflect.field(mojo, "mojoStatusPath");
    if (status != null) Files.deleteIfExists((Path) status);
    compilations.make(calls.get(0), execute);
  }

  private void rehearse(JavaCompiler recording, Object options) throws Exception {
    try {
      executor = Reflect.call(mojo, "createExecutor", (Object) null);
      if ((Boolean) Reflect.call(executor, "applyIncrementalBuild", mojo, options)) {
        Reflect.call(executor, "compile", recording, options, new StringWriter());
      }
    } finally {
      // For the time of a call, the plugin may have moved the classes into a folder named after their module.
      Closeable moved = (Closeable) Reflect.field(mojo, "directoryLevelToRemove");
      if (moved != null) {
        Reflect.findField(mojo, "directoryLevelToRemove").set(mojo, null);
        moved.close();
      }
    }
  }

  private StandardJavaFileManager fileManager(Charset encoding) {
    Locations locations = new Locations(encoding);
    StandardJavaFileManager manager =
        Reflect.proxy(
            StandardJavaFileManager.class,
            (method, arguments) -> {
              if (!method.getName().startsWith("getJavaFileObjects")) return locations.answer(method.getName(), arguments);
              files = Reflect.texts(arguments[0]);
              return Collections.emptyList();
            });
    fileManagers.put(manager, locations);
    return manager;
  }

  private JavaCompiler.CompilationTask task(Object[] arguments) throws Exception {
    Locations locations = fileManagers.get(arguments[1]);
    Answer.Call call = compilations.add(mojo, "javac");
    call.files = files;
    call.roots = locations.roots();
    // It compiles one module as if it were several, and then takes the module's name out of the output's path.
    boolean isSingle = !String.valueOf(Reflect.field(executor, "directoryHierarchy")).equals("module source");
    call.arguments = locations.asArguments(isSingle);
    call.arguments.addAll(Reflect.texts(arguments[3]));
    if (Reflect.isTrue(mojo, "fork")) call.executable = (String) Reflect.field(mojo, "executable");
    return Reflect.proxy(JavaCompiler.CompilationTask.class, (method, given) -> method.getName().equals("call") ? true : null);
  }

  /** What a file manager has been told. */
  private static final class Locations {
    private final Charset encoding;
    private final Map<String, List<String>> paths = new LinkedHashMap<>();
    private final Map<String, List<String>> patches = new LinkedHashMap<>();
    private final Map<String, List<String>> moduleSources = new LinkedHashMap<>();
    private final List<String> handled = new ArrayList<>();

    Locations(Charset encoding) {
      this.encoding = encoding;
    }

    Object answer(String method, Object[] arguments) {
      String location = arguments != null && arguments[0] instanceof JavaFileManager.Location ? arguments[0].toString() : "";
      switch (method) {
        case "setLocation":
        case "setLocationFromPaths":
          paths.put(location, Reflect.texts(arguments[1]));
          return null;
        case "setLocationForModule":
          (location.equals("PATCH_MODULE_PATH") ? patches : moduleSources).put((String) arguments[1], Reflect.texts(arguments[2]));
          return null;
        case "handleOption":
          handled.addAll(Arrays.asList((String) arguments[0], (String) ((Iterator<?>) arguments[1]).next()));
          return true;
        case "getLocation":
          List<File> found = new ArrayList<>();
          for (String path : paths.getOrDefault(location, Collections.emptyList())) found.add(new File(path));
          return found;
        case "hasLocation":
          return paths.containsKey(location);
        default:
          return null;
      }
    }

    List<String> roots() {
      List<String> roots = new ArrayList<>(paths.getOrDefault("SOURCE_PATH", Collections.emptyList()));
      moduleSources.values().forEach(roots::addAll);
      return roots;
    }

    List<String> asArguments(boolean isSingle) {
      List<String> arguments = new ArrayList<>(handled);
      if (encoding != null) arguments.addAll(Arrays.asList("-encoding", encoding.name()));
      for (String[] option : OPTIONS) {
        List<String> entries = paths.get(option[0]);
        if (entries != null && !entries.isEmpty()) arguments.addAll(Arrays.asList(option[1], joined(entries)));
      }
      patches.forEach((name, entries) -> arguments.addAll(Arrays.asList("--patch-module", name + "=" + joined(entries))));
      if (isSingle) return arguments;
      moduleSources.forEach(
          (name, entries) -> arguments.addAll(Arrays.asList("--module-source-path", name + "=" + joined(entries))));
      return arguments;
    }

    private static String joined(List<String> entries) {
      return String.join(File.pathSeparator, entries);
    }
  }
}
