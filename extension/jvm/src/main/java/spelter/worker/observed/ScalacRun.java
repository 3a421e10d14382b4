package spelter.worker.observed;

import java.io.File;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import spelter.agent.Probes;
import spelter.agent.Session;

/** Where Spelter's plugin for scalac, which has a class loader of its own, meets the run that started it. */
public final class ScalacRun implements AutoCloseable {
  private static final ThreadLocal<ScalacRun> CURRENT = new ThreadLocal<>();

  private final Session session;
  private final Map<File, String> given = new HashMap<>();
  private final Map<String, ScalaUses> sources = new HashMap<>();
  /** Gets all that the user's plugins read, since they may run at any time. */
  private final Observation plugins;
  private final Map<String, List<Declaration>> declarations = new HashMap<>();
  private Observation running;
  private Runnable whileFailing = () -> {};

  public ScalacRun(Session session, List<String> files, boolean hasPlugins) {
    this.session = session;
    plugins = hasPlugins ? new Observation("a compiler plugin", true) : null;
    session.route(plugins);
    for (var file : files) given.put(new File(file), file);
    CURRENT.set(this);
  }

  public static ScalacRun current() {
    return CURRENT.get();
  }

  public void listen(Probes.Listener listener) {
    session.listen(listener);
  }

  /** Null for a file that is not of this run. A source that is compiled a second time starts afresh. */
  public ScalaUses start(String path) {
    var file = given.get(new File(path));
    if (file != null) sources.put(file, new ScalaUses(file));
    return sources.get(file);
  }

  /** Says whose code is running, or with null that the compiler's own is. */
  public void enter(Observation observation) {
    if (observation == running) return;
    running = observation;
    session.route(observation == null ? plugins : observation);
    session.watch(observation != null);
  }

  /** Null unless the plugin saw the source through. */
  public ScalaUses usesOf(String file) {
    var uses = sources.get(file);
    return uses != null && uses.isFinished ? uses : null;
  }

  public void declare(String path, List<Declaration> declared) {
    var file = given.get(new File(path));
    if (file != null) declarations.put(file, declared);
  }

  public Map<String, List<Declaration>> declarations() {
    return declarations;
  }

  /** Scala 2 runs no phase after one that has reported an error, and forgets the symbols of a run that has failed. */
  public void whileFailing(Runnable declareWhatIsTyped) {
    whileFailing = declareWhatIsTyped;
  }

  /** After each unit and each phase, once there is an error. */
  public void noteFailing() {
    whileFailing.run();
  }

  public List<Observation> observations() {
    var all = new ArrayList<Observation>();
    for (var uses : sources.values()) all.addAll(uses.observations);
    if (plugins != null) all.add(plugins);
    return all;
  }

  @Override
  public void close() {
    CURRENT.remove();
  }
}
