package spelter.bench;

import com.google.gson.Gson;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.FutureTask;

/**
 * Builds one module again and again in one JVM. The first line of standard input describes the module, and each further
 * line asks for a build. The other end is {@code test/bench/replay/peer.ts}.
 */
public final class Peer {
  interface Builder {
    /** Gives the number of sources compiled. {@code only} names those to compile, or is null to leave that open. */
    int build(Subject subject, List<Path> only) throws Exception;
  }

  private record Request(List<String> only, List<String> libraries) {}

  private record Reply(int compiled, String failure) {}

  /** As in Spelter's worker, so that no JVM flag is needed for it. */
  private static final long STACK_BYTES = 64L << 20;

  private Peer() {}

  public static void main(String[] arguments) throws Exception {
    var replies = System.out;
    System.setOut(System.err);
    var serving = new FutureTask<Void>(() -> serve(arguments[0], replies));
    var thread = new Thread(null, serving, "builds", STACK_BYTES);
    thread.start();
    serving.get();
    System.exit(0);
  }

  private static Void serve(String kind, PrintStream replies) throws Exception {
    var json = new Gson();
    var lines = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    var subject = json.fromJson(lines.readLine(), Subject.class);
    Builder builder = kind.equals("zinc") ? new Zinc(subject) : new BareCompilers(subject);
    for (var line = lines.readLine(); line != null; line = lines.readLine()) {
      replies.println(json.toJson(attempt(builder, subject, json.fromJson(line, Request.class))));
    }
    return null;
  }

  private static Reply attempt(Builder builder, Subject subject, Request request) {
    try {
      var only = request.only() == null ? null : request.only().stream().map(Path::of).toList();
      return new Reply(builder.build(subject.withLibraries(request.libraries()), only), null);
    } catch (Exception | AssertionError failure) {
      return new Reply(0, failure.toString());
    }
  }
}
