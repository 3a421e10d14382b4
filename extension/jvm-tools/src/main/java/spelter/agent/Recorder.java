package spelter.agent;

import java.io.File;
import java.nio.file.FileSystems;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/**
 * What all threads do with files and processes between {@link #start} and {@link #stop}. It also tells the
 * {@link Session} of a thread that runs user code. The JDK's own classes call the other public methods, so this class
 * lies on the boot class path. It uses no lambda: linking one would come back here.
 */
public final class Recorder {
  private static final String[] IGNORED = {System.getProperty("java.home"), System.getProperty("maven.home")};

  private static volatile Set<List<String>> seen;

  private Recorder() {}

  /** Throws if this JVM can't be observed. */
  public static void start() {
    Hooks.install();
    seen = new LinkedHashSet<>();
  }

  /** Keeps what has been seen, if the agent started recording with the JVM. */
  public static void resume() {
    if (seen == null) start();
  }

  /** Each access once: its kind, then an absolute path, or the words of a command. */
  public static List<String[]> stop() {
    Set<List<String>> all = seen;
    seen = null;
    List<String[]> accesses = new ArrayList<>();
    if (all == null) return accesses;
    synchronized (all) {
      for (List<String> access : all) accesses.add(access.toArray(new String[0]));
    }
    return accesses;
  }

  /** {@code target} is a File or a Path. */
  public static void access(Object target, String kind) {
    if (isIdle()) return;
    if (target instanceof File) {
      note(kind, ((File) target).getAbsolutePath());
    } else if (target instanceof Path && ((Path) target).getFileSystem() == FileSystems.getDefault()) {
      note(kind, ((Path) target).toAbsolutePath().toString());
    }
  }

  /** {@code mode} is a RandomAccessFile's, or a set of {@link OpenOption}s. */
  public static void open(Object target, Object mode) {
    if (isIdle()) return;
    Set<?> options = mode instanceof Set ? (Set<?>) mode : null;
    boolean writes =
        options == null
            ? !"r".equals(mode)
            : options.contains(StandardOpenOption.WRITE) || options.contains(StandardOpenOption.APPEND);
    access(target, writes ? "write" : "read");
  }

  /** A folder that is renamed takes all its files along. */
  public static void move(Object from, Object to) {
    if (isIdle()) return;
    access(from, "read");
    access(to, "write");
    if (from instanceof Path && ((Path) from).getFileSystem() != FileSystems.getDefault()) return;
    String[] names = new File(from.toString()).list();
    if (names == null || to == null) return;
    for (String name : names) move(new File(from.toString(), name), new File(to.toString(), name));
  }

  /** An entry goes by its archive's path, followed by its own. */
  public static void entry(Object archive, Object entry) {
    if (seen == null || entry == null) return;
    access(new File(((ZipFile) archive).getName(), ((ZipEntry) entry).getName()), "read");
  }

  public static void run(Object builder, String kind) {
    if (isIdle()) return;
    List<String> words = new ArrayList<>(((ProcessBuilder) builder).command());
    Session.tell(kind, words.isEmpty() ? "" : words.get(0));
    words.add(0, kind);
    add(words);
  }

  private static boolean isIdle() {
    return seen == null && !Session.isRouted();
  }

  private static void note(String kind, String path) {
    for (String folder : IGNORED) if (folder != null && path.startsWith(folder + File.separator)) return;
    Session.tell(kind, path);
    add(Arrays.asList(kind, path));
  }

  private static void add(List<String> access) {
    Set<List<String>> all = seen;
    if (all == null) return;
    synchronized (all) {
      all.add(access);
    }
  }
}
