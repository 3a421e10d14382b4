package spelter.worker.javac;

import static java.util.Collections.emptyList;

import java.io.IOException;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticListener;
import javax.tools.FileObject;
import javax.tools.JavaFileObject;
import spelter.worker.Message;

/** javac's diagnostics, in the protocol's form. */
final class Messages implements DiagnosticListener<JavaFileObject> {
  private static final String UNCLAIMED = "compiler.warn.proc.annotations.without.processors";
  /** These print the type annotations of a signature only if its class came as source, so those are left out. */
  private static final Pattern NAMES_A_METHOD =
      Pattern.compile("compiler\\.warn\\.(has\\.been\\.deprecated|unchecked|potentially\\.ambiguous|override\\.)");
  private static final Pattern TYPE_ANNOTATION = Pattern.compile("@[\\w.]+(\\([^()]*\\))? ");
  private static final Pattern STATIC_IMPORT = Pattern.compile("\\bimport\\s+static\\s[\\p{javaJavaIdentifierPart}.\\s]*$");

  private final List<Message> messages = new ArrayList<>();
  private String processor = "";
  private Consumer<String> onUnclaimed;

  static Message error(String text) {
    return new Message("error", Message.Span.NOWHERE, text, null, null, emptyList(), emptyList());
  }

  static String pathOf(FileObject file) {
    var uri = file.toUri();
    return "file".equals(uri.getScheme()) ? Paths.get(uri).toString() : file.getName();
  }

  @Override
  public void report(Diagnostic<? extends JavaFileObject> diagnostic) {
    if (deprecatesImport(diagnostic)) return;
    var severity = switch (diagnostic.getKind()) {
      case ERROR -> "error";
      case WARNING, MANDATORY_WARNING -> "warning";
      case NOTE, OTHER -> "info";
    };
    var span = diagnostic.getSource() == null ? Message.Span.NOWHERE : new Message.Span(
        pathOf(diagnostic.getSource()),
        (int) Math.max(0, diagnostic.getLineNumber()),
        (int) diagnostic.getStartPosition(),
        (int) diagnostic.getEndPosition());
    var text = diagnostic.getMessage(Locale.ROOT).replace(WatchedProcessor.class.getName(), processor);
    if (NAMES_A_METHOD.matcher(String.valueOf(diagnostic.getCode())).lookingAt()) {
      text = TYPE_ANNOTATION.matcher(text).replaceAll("");
    }
    if (UNCLAIMED.equals(diagnostic.getCode())) onUnclaimed.accept(text.substring(text.lastIndexOf(' ') + 1));
    messages.add(new Message(severity, span, text, diagnostic.getCode(), null, emptyList(), emptyList()));
  }

  /** javac knows only a processor's wrapper, and finds fault with a processor right after it has started it. */
  void noteStartOf(String processor) {
    this.processor = processor;
  }

  /** Hears javac's list of the annotations that no processor has claimed in a round. */
  void onUnclaimed(Consumer<String> listener) {
    onUnclaimed = listener;
  }

  List<Message> all() {
    return new ArrayList<>(messages);
  }

  boolean hasErrors() {
    return messages.stream().anyMatch(message -> message.severity().equals("error"));
  }

  boolean mentionsEncoding() {
    return messages.stream().anyMatch(message -> message.code() != null && message.code().endsWith(".encoding"));
  }

  boolean missesPackage() {
    return messages.stream().anyMatch(message -> "compiler.err.doesnt.exist".equals(message.code()));
  }

  void clear() {
    messages.clear();
    onUnclaimed = null;
  }

  /**
   * The language asks for no deprecation warning in an import. javac gives one for a static import all the same, but
   * only if the class comes from a class file, so it would depend on which sources are compiled together.
   */
  private static boolean deprecatesImport(Diagnostic<? extends JavaFileObject> diagnostic) {
    var code = String.valueOf(diagnostic.getCode());
    if (!code.startsWith("compiler.warn.has.been.deprecated") || diagnostic.getPosition() < 0) return false;
    try {
      var before = diagnostic.getSource().getCharContent(true).toString().substring(0, (int) diagnostic.getPosition());
      return STATIC_IMPORT.matcher(before.substring(before.lastIndexOf(';') + 1)).find();
    } catch (IOException | IndexOutOfBoundsException changedMeanwhile) {
      return false;
    }
  }
}
