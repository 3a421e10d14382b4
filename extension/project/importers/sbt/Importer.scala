package sbt.spelter

import sbt._
import sbt.Keys._
import scala.collection.mutable

/** Runs the tasks whose values make up each compiler call, and gives those values as `answer.ts` describes them. */
final class Importer(build: Build, loading: Option[Recorder.Accesses]) {
  import build.setting
  private type Fields = Map[String, Any]

  /** The tasks that have turned out to need real classes. All others are run as if everything were compiled. */
  private val needClasses = mutable.Set[(Target, String)]()
  private val steps = mutable.Buffer[Fields]()
  /** The targets whose sources are all generated from compiled classes, as Jmh's are. Every edit would start sbt. */
  private val onDemand = mutable.LinkedHashSet[Target]()

  def answer(named: Set[String], knownOnDemand: Set[String]): Fields = {
    onDemand ++= build.targets.filter(target => knownOnDemand(target.name))
    build.forgetResults(except = Set.empty)
    val updates = build.projects.map(ref => build.taskOf(build.scopeOf(ref), update).result)
    val resolved = build.run(updates.join, pretendCompiled = false).toEither.fold(throw _, identity)
    val targets = describeAll(build.projects.zip(resolved).toMap, named)
    val projects = build.projects.map { ref =>
      val scope = build.scopeOf(ref)
      Map(
        "folder" -> setting(scope, baseDirectory),
        "target" -> setting(scope, target),
        "usualTarget" -> build.usualTargetOf(ref)
      )
    }
    Map(
      "builds" -> build.buildRoots,
      "loading" -> loading,
      "projects" -> projects,
      "targets" -> targets,
      "steps" -> steps,
      "isResolved" -> resolved.forall(_.toEither.isRight),
      "onDemand" -> onDemand.toSeq.map(_.name)
    )
  }

  /** A task that was run without the classes that it needs may have left anything, so all starts over then. */
  private def describeAll(updates: Map[ProjectRef, Result[UpdateReport]], named: Set[String]): Seq[Fields] = {
    val known = needClasses.size
    steps.clear()
    build.forgetResults(except = Set(update.key.label))
    if (!build.isReal) build.projects.foreach(removeGenerated)
    val targets = build.targets.filter(target => !onDemand(target) || named(target.name)).flatMap { target =>
      new Description(target, updates(target.project)).fields(named(target.name)).map(target -> _)
    }
    if (needClasses.size > known) describeAll(updates, named)
    else targets.map { case (target, fields) => fields + ("wasCompiled" -> build.compiled.contains(target)) }
  }

  /** A generator that finds its cache reads no input, and may leave stale files. So little stays cached. */
  private def removeGenerated(project: ProjectRef): Unit = {
    val own = build.targets.filter(_.project == project)
    val kept = own.filterNot(isPostProcessed).map(target => setting(target.scope, classDirectory)).toSet
    val caches = if (kept.size < own.size) "update" else "update|copyResources|(.*-)?(zinc|sync)"
    def remove(file: File): Unit =
      if (!kept(file) && !(file.isDirectory && file.getName.matches(caches))) {
        if (!java.nio.file.Files.isSymbolicLink(file.toPath)) IO.listFiles(file).foreach(remove)
        file.delete()
      }
    remove(setting(build.scopeOf(project), target))
  }

  private def isPostProcessed(target: Target): Boolean =
    Seq(copyResources, manipulateBytecode).exists(key => build.isRedefined(target.scope, key.key.label))

  private final class Description(target: Target, updated: Result[UpdateReport]) {
    import target.scope
    private val forCompiler = target.of(compile)
    private val folder = setting(scope, baseDirectory)
    private val title = s"${target.project.project} / ${target.config.capitalize}"
    private var problem = updated.toEither.left.toOption.map(messageOf)

    def fields(isNamed: Boolean): Option[Fields] = {
      val earlierSteps = steps.size
      observed(scope, managedSources)
      if (isMadeOfOtherClasses) onDemand += target
      if (onDemand(target) && !isNamed) {
        needClasses -= ((target, managedSources.key.label))
        steps.trimEnd(steps.size - earlierSteps)
        None
      } else Some(settings ++ sourceFields ++ resourceFields ++ compilerFields ++ testFields ++ results + ("problem" -> problem))
    }

    private def isMadeOfOtherClasses: Boolean =
      !Set("compile", "test")(target.config) && needClasses((target, managedSources.key.label)) &&
        setting(scope, unmanagedSourceDirectories).forall(!_.exists)

    private def settings: Fields = Map(
      "name" -> target.name,
      "isOnDemand" -> onDemand(target),
      "folder" -> folder,
      "classes" -> setting(scope, classDirectory),
      "jar" -> setting(target.of(packageBin), artifactPath),
      "scalaVersion" -> setting(scope, scalaVersion),
      "autoScalaLibrary" -> setting(scope, autoScalaLibrary),
      "compileOrder" -> setting(forCompiler, compileOrder),
      "javaHome" -> setting(scope, javaHome)
    )

    private def sourceFields: Fields = Map(
      "sources" -> filesOf(forCompiler, sources, unmanagedSources, unmanagedSourceDirectories, managedSourceDirectories)
    )

    private def resourceFields: Fields = {
      observed(scope, managedResources)
      Map(
        "resources" ->
          filesOf(scope, resources, unmanagedResources, unmanagedResourceDirectories, managedResourceDirectories)
      )
    }

    /** sbt reads each file that it lists, for its hash. So that is watched only if the build has a hand in it. */
    private def filesOf(
        at: Scope,
        all: TaskKey[Seq[File]],
        unmanaged: TaskKey[Seq[File]],
        folders: SettingKey[Seq[File]],
        managedFolders: SettingKey[Seq[File]]
    ): Fields = {
      val isEdited = build.isRedefined(at, all.key.label) || build.isRedefined(scope, unmanaged.key.label)
      val isFiltered = Seq("includeFilter", "excludeFilter").exists(build.isRedefined(target.of(unmanaged), _))
      val files = if (isEdited) observed(at, all) else valueOf(build.taskOf(at, all), pretendCompiled = true)
      Map(
        "files" -> files.getOrElse(Nil).filter(_.isFile),
        "folders" -> setting(scope, folders),
        "managedFolders" -> setting(scope, managedFolders),
        "isPicked" -> (isEdited || isFiltered)
      )
    }

    private def compilerFields: Fields = {
      val running = if (target.config == "compile") Target(target.project, "runtime").scope else scope
      Map(
        "scalacOptions" -> observed(forCompiler, scalacOptions).getOrElse(Nil).map(withRoots),
        "javacOptions" -> observed(forCompiler, javacOptions).getOrElse(Nil).map(withRoots),
        "classpath" -> observed(forCompiler, dependencyClasspath).getOrElse(Nil).map(_.data),
        "runtimeClasspath" -> observed(running, fullClasspath, "Runtime / ").getOrElse(Nil).map(_.data)
      )
    }

    /** A setting for tests that can't be had without classes is left out, and stops no build. */
    private def testFields: Fields = Map("test" -> (if (target.config != "test") None else Some {
      val at = target.of(test)
      def valueOr[T](key: TaskKey[T], otherwise: T): T =
        if (problem.isDefined || build.isReal) otherwise
        else build.run(build.taskOf(at, key), pretendCompiled = true).toEither.right.getOrElse(otherwise)
      val isForked = setting(at, fork)
      val options = valueOr(testOptions, Nil)
      val arguments = options.collect { case Tests.Argument(framework, words) =>
        framework.fold(Seq("*"))(_.implClassNames).map(_ -> words)
      }
      Map(
        "jvmOptions" -> ("-da" +: (if (isForked) valueOr(javaOptions, Nil) else Nil)),
        "environment" -> (if (isForked) valueOr(envVars, Map.empty[String, String]) else Map.empty),
        "workingFolder" -> (if (isForked) setting(at, baseDirectory) else build.root),
        "frameworks" -> setting(at, testFrameworks).flatMap(_.implClassNames),
        "frameworkArguments" -> arguments.flatten.groupBy(_._1).map { case (name, all) => name -> all.flatMap(_._2) },
        "excludedSuites" -> options.collect { case Tests.Exclude(names) => names.toSeq }.flatten
      )
    }))

    /** What sbt is to leave in its class folder: all in a real build, or else what the build changes there. */
    private def results: Fields =
      if (build.isReal) {
        valueOf(build.taskOf(scope, products), pretendCompiled = false)
        Map("isProcessed" -> true, "compiled" -> Nil)
      } else {
        val isCopied = build.isRedefined(scope, copyResources.key.label)
        val isWoven = build.isRedefined(scope, manipulateBytecode.key.label)
        if (isWoven) {
          needClasses += ((target, manipulateBytecode.key.label))
          valueOf(build.taskOf(scope, compileIncremental), pretendCompiled = false)
        }
        val compiled = if (isCopied || isWoven) (setting(scope, classDirectory) ** ("*.class" | "*.tasty")).get else Nil
        if (isWoven) observed(scope, manipulateBytecode)
        if (isCopied) observed(scope, copyResources, isWanted = true)
        else if (isWoven) valueOf(build.taskOf(scope, copyResources), pretendCompiled = false)
        Map("isProcessed" -> (isCopied || isWoven), "compiled" -> compiled)
      }

    /** Runs a task as a step of the import. With `isWanted`, it runs even if it is otherwise only pretended. */
    private def observed[T](at: Scope, key: TaskKey[T], prefix: String = "", isWanted: Boolean = false): Option[T] =
      if (problem.isDefined) None
      else {
        val id = (target, prefix + key.key.label)
        val pretends = !build.isReal && !isWanted && !needClasses(id)
        val startedAt = System.currentTimeMillis
        Recorder.start()
        val value = valueOf(build.taskOf(at, key), pretends)
        val accesses = Recorder.stop()
        val mayHaveUsed =
          value.isEmpty || build.wasAnalysisRead || accesses.fold(isGenerator(key))(_.exists(usesClasses))
        if (pretends && build.demanded.nonEmpty && mayHaveUsed) needClasses += id
        if (accesses.fold(isGenerator(key))(_.nonEmpty)) {
          val outputs = if (isGenerator(key)) value.getOrElse(Nil) else Nil
          val name = s"$title / ${key.key.label}"
          val times = Map[String, Any]("startedAt" -> startedAt, "ms" -> (System.currentTimeMillis - startedAt))
          steps += Map("title" -> name, "folder" -> folder, "accesses" -> accesses, "outputs" -> outputs) ++ times
        }
        value
      }

    private def valueOf[T](task: Task[T], pretendCompiled: Boolean): Option[T] =
      if (problem.isDefined) None
      else {
        val result = build.run(task, pretendCompiled && !build.isReal).toEither
        // Spelter's own compile will tell of an error in these sources, and better.
        val hasCompileError = !build.isReal && build.compiled.get(target).contains(false)
        if (!hasCompileError) problem = result.left.toOption.map(messageOf)
        result.right.toOption
      }
  }

  /** sbt spells some paths from named roots, such as `${CSR_CACHE}`. */
  private def withRoots(spelled: String): String =
    build.rootPaths.foldLeft(spelled) { case (text, (name, root)) => text.replace("${" + name + "}", root.toString) }

  private def isGenerator(key: Scoped): Boolean = key.key == managedSources.key || key.key == managedResources.key

  /** Whether an access could have come out otherwise, had the targets that the task demanded been compiled. */
  private def usesClasses(access: Seq[String]): Boolean = build.demanded.keys.exists { target =>
    val touched = file(access(1))
    def isProduct(name: String) =
      name.endsWith(".class") || name.endsWith(".tasty") ||
        setting(target.scope, resourceDirectories).exists(at => (at / name).isFile)
    val classes = setting(target.scope, classDirectory)
    access.head match {
      case "run" => true
      case _ if touched == classes => access.head == "list"
      case _ if touched == setting(target.of(packageBin), artifactPath) => true
      case _ => IO.relativize(classes, touched).exists(isProduct)
    }
  }

  private def messageOf(failure: Incomplete): String = {
    val messages = Incomplete.allExceptions(failure).toSeq.flatMap {
      case failed: xsbti.CompileFailed if failed.problems.nonEmpty =>
        failed.problems.filter(_.severity == xsbti.Severity.Error).map { problem =>
          val at = problem.position
          at.sourcePath.map[String](path => s"$path:${at.line.orElse(1)}: ").orElse("") + problem.message
        }
      case other => Seq(Option(other.getMessage).getOrElse(other.toString).split("\\R\\s+at ")(0))
    }
    val all = messages ++ Incomplete.linearize(failure).flatMap(_.message)
    if (all.isEmpty) "A task of sbt failed." else withRoots(all.distinct.mkString("\n"))
  }
}
