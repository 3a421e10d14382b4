package sbt.spelter

import java.lang.reflect.{ InvocationHandler, Proxy }
import sbt._
import sbt.internal.Load
import sbt.internal.inc.Analysis
import sbt.internal.util.FilePosition
import scala.collection.concurrent.TrieMap

/** A configuration of a project that has a compiler call, such as `core / Test`. */
final case class Target(project: ProjectRef, config: String) {
  val scope: Scope = Scope(Select(project), Select(ConfigKey(config)), Zero, Zero)
  val name: String = if (config == "compile") project.project else s"${project.project}-$config"
  def of(task: Scoped): Scope = scope.copy(task = Select(task.key))
}

/**
 * The loaded build, changed for this process alone. Given `targetsFolder`, every project's `target` lies there, and a
 * task can be run as if all were compiled. Without it, tasks do just what they do for the user.
 */
final class Build(loaded: State, targetsFolder: Option[File]) {
  private val extracted = Project.extract(loaded)
  private val declared = extracted.structure

  val isReal: Boolean = targetsFolder.isEmpty
  val projects: Seq[ProjectRef] = declared.allProjectRefs.sortBy(ref => (ref.build != declared.root, ref.project))
  val root: File = declared.units(declared.root).localBase
  val buildRoots: Seq[File] = declared.units.values.map(_.localBase).toSeq
  val targets: Seq[Target] = {
    val all = declared.data.scopes.toSeq.collect {
      case scope @ Scope(Select(ref: ProjectRef), Select(config), Zero, Zero)
          if declared.data.getDirect(scope, Keys.compileIncremental.key).isDefined =>
        Target(ref, config.name)
    }
    all.sortBy { case Target(ref, config) => (projects.indexOf(ref), config != "compile", config != "test", config) }
  }

  /** What the last task that was run has asked to be compiled, whether or not it was. */
  val demanded = TrieMap[Target, Unit]()
  /** The targets that sbt has really compiled, and whether that went well. */
  val compiled = TrieMap[Target, Boolean]()
  @volatile var wasAnalysisRead = false
  @volatile private var pretends = false
  private val results = TrieMap[(Scope, String), Result[Any]]()

  private val structure =
    if (isReal) withSettings(projects.map(ref => once(scopeOf(ref), Keys.update)))
    else withSettings(projects.flatMap(settingsOf) ++ targets.flatMap(settingsOf))
  private val state = loaded.put(Keys.stateBuildStructure, structure)

  def scopeOf(project: ProjectRef): Scope = Scope(Select(project), Zero, Zero, Zero)
  def setting[T](scope: Scope, key: SettingKey[T]): T = structure.data.get(scope, key.key).get
  def usualTargetOf(project: ProjectRef): File = declared.data.get(scopeOf(project), Keys.target.key).get
  def taskOf[T](scope: Scope, key: TaskKey[T]): Task[T] = structure.data.get(scope, key.key).get

  /** Found by its label, since sbt has this key only from 1.4. */
  lazy val rootPaths: Map[String, Any] =
    structure.index.keyMap
      .get("rootPaths")
      .flatMap(structure.data.get(Global, _))
      .fold(Map.empty[String, Any])(_.asInstanceOf[Map[String, Any]])

  /** Whether the build or a plugin has a say in a key's value, beyond sbt's own definition. */
  def isRedefined(scope: Scope, label: String): Boolean =
    declared.delegates(scope).flatMap(at => definitions.get((at, label))).headOption.exists(!_.forall(isOfSbt))

  private lazy val definitions: Map[(Scope, String), Seq[Setting[_]]] =
    declared.settings.groupBy(setting => (setting.key.scope, setting.key.key.label))

  private def isOfSbt(setting: Setting[_]): Boolean = setting.pos match {
    case position: FilePosition => position.path.matches("""(\(sbt\..*\) )?Defaults\.scala""")
    case _ => true
  }

  /** Tasks that `compile` merely triggers, such as a formatter's, are not run. */
  def run[T](task: Task[T], pretendCompiled: Boolean): Result[T] = {
    demanded.clear()
    wasAnalysisRead = false
    pretends = pretendCompiled
    val config = EvaluateTask.extractedTaskConfig(extracted, structure, state)
    val triggers = if (isReal) structure.index.triggers else new Triggers[Task](Map.empty, Map.empty, identity)
    val roots = task.info.get(Keys.taskDefinitionKey).toSeq
    EvaluateTask.withStreams(structure, state) { streams =>
      EvaluateTask.runTask(task, state, streams, triggers, config)(EvaluateTask.nodeView(state, streams, roots))._2
    }
  }

  def forgetResults(except: Set[String]): Unit = {
    results.keys.filterNot { case (_, label) => except(label) }.foreach(results.remove)
    compiled.clear()
  }

  private def withSettings(settings: Seq[Setting[_]]) =
    Load.reapply(extracted.session.mergeSettings ++ settings, declared)(extracted.showKey)

  private def settingsOf(project: ProjectRef): Seq[Setting[_]] = {
    val name = project.project + (if (project.build == declared.root) "" else s"-${projects.indexOf(project)}")
    val target = Def.update(Def.ScopedKey(scopeOf(project), Keys.target.key))(_ => targetsFolder.get / name)
    Seq(target, once(scopeOf(project), Keys.update))
  }

  private def settingsOf(target: Target): Seq[Setting[_]] = Seq(
    once(target.scope, Keys.managedSources),
    once(target.scope, Keys.managedResources),
    wrap(target.scope, Keys.compileIncremental)(_.result.map { result =>
      compiled(target) = result.toEither.isRight
      valueOf(result)
    }),
    once(target.scope, Keys.compileIncremental),
    pretend(target, Keys.compileIncremental)(sys.error("Nothing is compiled yet.")),
    pretend(target, Keys.compile) {
      // A task that searches the folder shows that only if it is there.
      IO.createDirectory(setting(target.scope, Keys.classDirectory))
      emptyAnalysis
    },
    pretend(target, Keys.copyResources)(Nil),
    pretend(target, Keys.packageBin)(setting(target.of(Keys.packageBin), Keys.artifactPath))
  )

  /** Runs a task at most once in an import, however many others depend on it. */
  private def once[T](scope: Scope, key: TaskKey[T]): Setting[_] = wrap(scope, key) { original =>
    val id = (scope, key.key.label)
    val result = task(results.get(id)).flatMap {
      case Some(known) => task(known)
      case None => original.result.map[Result[Any]] { found => results(id) = found; found }
    }
    result.map(valueOf(_).asInstanceOf[T])
  }

  private def pretend[T](target: Target, key: TaskKey[T])(value: => T): Setting[_] =
    wrap(target.scope, key) { original =>
      task(demanded(target) = ()).flatMap(_ => if (pretends) task(value) else original)
    }

  private def wrap[T](scope: Scope, key: TaskKey[T])(change: Task[T] => Task[T]): Setting[_] =
    Def.update(Def.ScopedKey(scope, key.key))(change)

  private def valueOf[T](result: Result[T]): T = result.toEither.fold(throw _, identity)

  /** Classpaths carry an analysis around unread. A task that does read it needs the real one. */
  private def emptyAnalysis: Analysis = {
    val handler: InvocationHandler = (_, method, arguments) => {
      if (method.getDeclaringClass != classOf[Object]) wasAnalysisRead = true
      method.invoke(Analysis.empty, Option(arguments).getOrElse(Array.empty[AnyRef]): _*)
    }
    Proxy.newProxyInstance(classOf[Analysis].getClassLoader, Array(classOf[Analysis]), handler).asInstanceOf[Analysis]
  }
}
