package spelter.maven;

import java.io.File;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What Spelter reads, as JSON. `answer.ts` in the Maven importer has the same shapes, with their meanings. */
final class Answer {
  String javaHome = System.getProperty("java.home");
  String localRepository;
  Set<String> buildFiles = new LinkedHashSet<>();
  Set<String> activatingFiles = new LinkedHashSet<>();
  Map<String, String> buildFolders = new LinkedHashMap<>();
  List<String> failures = new ArrayList<>();
  List<Project> projects = new ArrayList<>();

  static final class Project {
    String artifact;
    String folder;
    String version;
    boolean isPlugin;
    String javaModule;
    String descriptor;
    String descriptorSource;
    String failure;
    Part main = new Part();
    Part test = new Part();
    List<Parameter> surefire;
    Set<String> bundles = new LinkedHashSet<>();
    /** What packaging left in the class folder. */
    transient List<File> onlyForJar = new ArrayList<>();
    List<Goal> goals = new ArrayList<>();
  }

  static final class Part {
    String destination;
    List<String> roots = new ArrayList<>();
    List<String> runtimeClasspath = new ArrayList<>();
    List<String> siblings = new ArrayList<>();
    Set<String> aliases = new LinkedHashSet<>();
  }

  static final class Parameter {
    String name;
    String value;
    List<Parameter> children = new ArrayList<>();
  }

  static final class Goal {
    String title;
    String execution;
    long startedAt = System.currentTimeMillis();
    long ms;
    boolean isForTests;
    boolean isPackaging;
    boolean hasCompiled;
    List<String> compiled = new ArrayList<>();
    String failure;
    List<String[]> accesses;
    List<Call> calls;
    List<Resource> resources;
    List<String> filters;
  }

  static final class Call {
    String compiler;
    List<String> roots;
    List<String> includes;
    List<String> excludes;
    List<String> arguments;
    List<String> files;
    String module;
    String executable;
    boolean addsPackageInfo;
    String scala;
    List<String> scalacOptions;
    String compileOrder;
    boolean compilesJava;
  }

  static final class Resource {
    String folder;
    String target;
    List<String> includes;
    List<String> excludes;
    boolean isFiltered;
  }
}
