package spelter.worker.javac;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticListener;
import javax.tools.FileObject;
import javax.tools.JavaFileObject;
import spelter.worker.Message;

/** javac's diagnostics, in the protocol's form. */
final class Messages implements DiagnosticListener<JavaFileObject> {
  private final List<Message> messages = new ArrayList<>();

  static Message error(String text) {
    return new Message("error", Message.Span.NOWHERE, text, null, null, List.of(), List.of());
  }

  static String pathOf(FileObject file) {
    var uri = file.toUri();
    return "file".equals(uri.getScheme()) ? Path.of(uri).toString() : file.getName();
  }

  @Override
  public void report(Diagnostic<? extends JavaFileObject> diagnostic) {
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
    var text = diagnostic.getMessage(Locale.ROOT);
    messages.add(new Message(severity, span, text, diagnostic.getCode(), null, List.of(), List.of()));
  }

  List<Message> all() {
    return List.copyOf(messages);
  }

  boolean hasErrors() {
    return messages.stream().anyMatch(message -> message.severity().equals("error"));
  }

  boolean mentionsEncoding() {
    return messages.stream().anyMatch(message -> message.code() != null && message.code().endsWith(".encoding"));
  }

  void clear() {
    messages.clear();
  }
}
