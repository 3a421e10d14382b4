package spelter.maven;

import com.google.gson.Gson;
import java.io.File;
import java.io.IOException;
import java.io.Reader;
import java.io.Writer;
import java.lang.reflect.Field;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Paths;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;
import org.apache.maven.AbstractMavenLifecycleParticipant;
import org.apache.maven.MavenExecutionException;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.lifecycle.internal.MojoExecutor;
import org.apache.maven.plugin.BuildPluginManager;
import org.apache.maven.plugin.MavenPluginManager;
import org.apache.maven.plugin.MojoExecution;
import org.codehaus.plexus.PlexusContainer;

/** Puts Spelter between Maven and each goal, once the goal has its configuration. */
public final class Extension extends AbstractMavenLifecycleParticipant {
  /** Maven fills this in, as components.xml asks. */
  private PlexusContainer container;

  private final Set<Object> visited = Collections.newSetFromMap(new IdentityHashMap<>());
  private Request request;
  private Reactor reactor;

  @Override
  public void afterProjectsRead(MavenSession session) throws MavenExecutionException {
    try (Reader reader = Files.newBufferedReader(Paths.get(session.getUserProperties().getProperty("spelter.request")))) {
      request = new Gson().fromJson(reader, Request.class);
      reactor = new Reactor(session, request);
      // A sibling may get its module name, or its classes for tests, only as a jar.
      if (reactor.hasSiblingsInUse()) session.getRequest().setGoals(Collections.singletonList("package"));
      intercept(new Interceptor(reactor, request));
    } catch (Exception failure) {
      throw new MavenExecutionException("Spelter could not attach to this Maven: " + failure, failure);
    }
  }

  @Override
  public void afterSessionEnd(MavenSession session) throws MavenExecutionException {
    if (reactor == null) return;
    try (Writer writer = Files.newBufferedWriter(new File(request.answer).toPath())) {
      new Gson().toJson(reactor.finish(), writer);
    } catch (IOException failure) {
      throw new MavenExecutionException("Spelter could not write its answer: " + failure, failure);
    }
  }

  /** Maven's listeners can see a goal, but can neither skip it nor stand in for it. */
  private void intercept(Interceptor interceptor) throws Exception {
    MojoExecutor executor = container.lookup(MojoExecutor.class);
    Field runner = Reflect.findField(executor, "pluginManager");
    Object goals = runner.get(executor);
    runner.set(
        executor,
        Reflect.proxy(
            BuildPluginManager.class,
            (method, arguments) -> {
              boolean isSkipped =
                  method.getName().equals("executeMojo")
                      && !interceptor.isNeeded((MavenSession) arguments[0], (MojoExecution) arguments[1]);
              return isSkipped ? null : Reflect.invoke(goals, method, arguments);
            }));

    // Another extension, such as Develocity's, may have wrapped Maven's own manager, or put one of its own in its place.
    if (!standInForGoals(goals, interceptor)) throw new IllegalStateException("its goals are run by " + goals.getClass().getName());
  }

  /** Gives whether this manager, or one that it hands on to, gets its goals from Maven. */
  private boolean standInForGoals(Object manager, Interceptor interceptor) throws IllegalAccessException {
    if (!visited.add(manager)) return false;
    boolean isFound = false;
    for (Class<?> type = manager.getClass(); !type.getName().startsWith("java."); type = type.getSuperclass()) {
      for (Field field : type.getDeclaredFields()) {
        field.setAccessible(true);
        if (field.getType() == MavenPluginManager.class) {
          wrapGoals(manager, field, interceptor);
          isFound = true;
        } else if (field.get(manager) instanceof BuildPluginManager) {
          isFound |= standInForGoals(field.get(manager), interceptor);
        }
      }
    }
    return isFound;
  }

  private static void wrapGoals(Object manager, Field factory, Interceptor interceptor) throws IllegalAccessException {
    Object plugins = factory.get(manager);
    factory.set(
        manager,
        Reflect.proxy(
            MavenPluginManager.class,
            (method, arguments) -> {
              Object result = Reflect.invoke(plugins, method, arguments);
              if (!method.getName().equals("getConfiguredMojo")) return result;
              return Reflect.proxy(
                  (Class<?>) arguments[0],
                  (ofMojo, given) -> {
                    if (!ofMojo.getName().equals("execute")) return Reflect.invoke(result, ofMojo, given);
                    Action execute = () -> Reflect.invoke(result, ofMojo, given);
                    interceptor.run(unwrapped(result, (Class<?>) arguments[0]), execute, (MavenSession) arguments[1], (MojoExecution) arguments[2]);
                    return null;
                  });
            }));
  }

  /** The goal itself, where another extension has put a proxy in front of it. */
  private static Object unwrapped(Object mojo, Class<?> type) throws IllegalAccessException {
    if (!Proxy.isProxyClass(mojo.getClass())) return mojo;
    Object handler = Proxy.getInvocationHandler(mojo);
    for (Field field : handler.getClass().getDeclaredFields()) {
      field.setAccessible(true);
      if (type.isInstance(field.get(handler))) return unwrapped(field.get(handler), type);
    }
    return mojo;
  }
}
