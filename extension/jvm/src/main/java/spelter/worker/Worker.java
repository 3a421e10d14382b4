package spelter.worker;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.InputStream;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import spelter.worker.javac.Javac;
import spelter.worker.observed.Timesheet;
import spelter.worker.scalac.Scalac;

/**
 * Answers requests, one JSON value a line, on a socket of its own. It reports facts and decides nothing. The
 * other end of the protocol is {@code extension/compilers/protocol.ts}.
 */
public final class Worker {
  /** scalac recurses as deep as the code that it reads. */
  private static final long STACK_BYTES = 64L << 20;
  private static final int SOURCES_PER_LINE = 20;

  private final Gson gson = new GsonBuilder().disableHtmlEscaping().create();
  private final PrintStream replies;
  private final ExecutorService threads =
      Executors.newCachedThreadPool(task -> new Thread(null, task, "request", STACK_BYTES));
  private final Map<Integer, Job> running = new ConcurrentHashMap<>();
  /** How long each compiler has run, and so how warm it is. */
  private final Map<Object, Long> nanosRun = new ConcurrentHashMap<>();
  private final Scalac scalac = new Scalac();
  private final Javac javac = new Javac();

  private Worker(PrintStream replies) {
    this.replies = replies;
  }

  public static void main(String[] arguments) throws IOException {
    // Macros and processors run in this process, and they and their child processes can reach its standard streams. So
    // those only tell where to connect to, and the word by which the other end knows the worker.
    var invitation = linesOf(System.in).readLine().split(" ");
    System.setIn(new ByteArrayInputStream(new byte[0]));
    System.setOut(System.err);
    // A cached connection would go on serving the resources of a jar that has been replaced.
    new File("").toURI().toURL().openConnection().setDefaultUseCaches(false);
    try (var socket = new Socket(Proxy.NO_PROXY)) {
      socket.connect(new InetSocketAddress(InetAddress.getByName("127.0.0.1"), Integer.parseInt(invitation[0])));
      socket.setTcpNoDelay(true);
      var worker = new Worker(new PrintStream(socket.getOutputStream()));
      worker.write(invitation[1]);
      UserCode.watch(worker.running.values());
      var requests = linesOf(socket.getInputStream());
      for (String line = requests.readLine(); line != null; line = requests.readLine()) {
        worker.accept(line);
      }
    } catch (IOException failure) {
      System.err.println("The connection to Spelter failed: " + failure);
    }
    // Spelter has gone. A compiler still at work must not write into a folder that the next build uses.
    Runtime.getRuntime().halt(0);
  }

  private static BufferedReader linesOf(InputStream stream) {
    return new BufferedReader(new InputStreamReader(stream, StandardCharsets.UTF_8));
  }

  private void accept(String line) {
    var request = gson.fromJson(line, JsonObject.class);
    int id = request.get("id").getAsInt();
    var operation = request.get("operation").getAsString();
    if (operation.equals("cancel")) {
      var job = running.get(id);
      if (job != null) job.cancel();
      return;
    }
    var job = new Job(event -> send(id, "event", event), request.has("inOtherFolder"));
    running.put(id, job);
    threads.execute(() -> {
      try {
        job.begin(operation.equals("scalac") || operation.equals("javac"));
        finish(id, job, "result", perform(operation, request.get("request"), job));
      } catch (Throwable failure) {
        finish(id, job, "failure", Crash.of(failure));
      } finally {
        running.remove(id);
      }
    });
  }

  private Object perform(String operation, JsonElement request, Job job) throws Exception {
    return switch (operation) {
      case "resolve" -> Resolver.resolve(gson.fromJson(request, Resolver.Request.class), job);
      case "scalac" -> {
        var asked = gson.fromJson(request, Scalac.Request.class);
        yield timed(asked.compiler(), asked.sources(), () -> scalac.compile(asked, job));
      }
      case "javac" -> {
        var asked = gson.fromJson(request, Javac.Request.class);
        yield timed(operation, asked.sources(), () -> javac.compile(asked, job));
      }
      case "shrink" -> Heap.shrink();
      default -> throw new IllegalArgumentException("unknown operation " + operation);
    };
  }

  private Compilation timed(Object compiler, List<String> sources, Callable<Compilation> run) throws Exception {
    try (var timesheet = new Timesheet(sources)) {
      var compilation = run.call();
      long nanos = timesheet.elapsedNanos();
      return compilation.with(timesheet.times(nanosRun.merge(compiler, nanos, Long::sum) - nanos));
    }
  }

  private void finish(int id, Job job, String kind, Object value) {
    if (job.needsOwnFolder()) send(id, "needsOwnFolder", true);
    else send(id, kind, value instanceof Compilation compilation ? sendSourcesAhead(id, compilation) : value);
  }

  /** Gives what is left to send. The facts of 20,000 sources would be one line of 50 MB, with copies at both ends. */
  private Compilation sendSourcesAhead(int id, Compilation compilation) {
    if (compilation.sources().size() <= SOURCES_PER_LINE) return compilation;
    var sources = new ArrayList<>(compilation.sources());
    for (int from = 0; from < sources.size(); from += SOURCES_PER_LINE) {
      send(id, "sources", sources.subList(from, Math.min(sources.size(), from + SOURCES_PER_LINE)));
    }
    compilation.sources().clear();
    return compilation;
  }

  private void send(int id, String kind, Object value) {
    write("{\"id\":" + id + ",\"" + kind + "\":" + gson.toJson(value) + "}");
  }

  private void write(String line) {
    var bytes = (line + "\n").getBytes(StandardCharsets.UTF_8);
    replies.write(bytes, 0, bytes.length);
  }
}
