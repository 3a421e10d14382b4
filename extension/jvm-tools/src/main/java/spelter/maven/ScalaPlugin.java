package spelter.maven;

import java.io.File;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.maven.toolchain.Toolchain;

/** scala-maven-plugin is asked what it would give its compilers. */
final class ScalaPlugin {
  private ScalaPlugin() {}

  static void run(Object mojo, Action execute, Compilations compilations) throws Exception {
    if (Reflect.isTrue(mojo, "skipMain", "skip")) return;
    List<String> files = Reflect.texts(Reflect.call(mojo, "findSourceWithFilters"));
    Object folder = Reflect.field(mojo, "testSourceDir", "sourceDir");
    List<String> roots = Reflect.texts(Reflect.call(mojo, "getSourceDirectories"));
    if (folder != null && !roots.contains(folder.toString())) roots.add(folder.toString());
    // Without a source the plugin never looks for Scala, and a project that only inherits it may have none.
    String version = files.isEmpty() ? null : versionOf(mojo);
    Answer.Call call = compilations.add(mojo, "scalac");
    call.roots = roots;
    call.files = files;
    call.arguments = new ArrayList<>(Arrays.asList("-d", Reflect.call(mojo, "getOutputDir").toString()));
    if (version == null) return;

    call.scala = version;
    call.arguments.add("-classpath");
    call.arguments.add(String.join(File.pathSeparator, Reflect.texts(Reflect.call(mojo, "getClasspathElements"))));
    call.arguments.addAll(Reflect.texts(callIfThere(mojo, "getJavacOptions")));
    call.scalacOptions = Reflect.texts(callIfThere(mojo, "getScalacOptions", "getScalaOptions"));
    call.compilesJava = "incremental".equals(String.valueOf(Reflect.field(mojo, "recompileMode")));
    call.compileOrder = call.compilesJava ? String.valueOf(Reflect.field(mojo, "compileOrder")) : null;
    Toolchain toolchain = (Toolchain) callIfThere(mojo, "getToolchain");
    if (toolchain != null) call.executable = toolchain.findTool("javac");
    compilations.make(call, execute);
  }

  private static String versionOf(Object mojo) throws Exception {
    Object context = Reflect.findMethod(mojo, "findScalaVersion", 0) == null ? Reflect.call(mojo, "findScalaContext") : null;
    return String.valueOf(context == null ? Reflect.call(mojo, "findScalaVersion") : Reflect.call(context, "version"));
  }

  private static Object callIfThere(Object mojo, String... names) throws Exception {
    for (String name : names) if (Reflect.findMethod(mojo, name, 0) != null) return Reflect.call(mojo, name);
    return null;
  }
}
