package spelter.worker;

import java.util.List;

/** A compiler's diagnostic. */
public record Message(
    String severity,
    Span span,
    String text,
    String code,
    String explanation,
    List<Related> related,
    List<Fix> fixes) {

  /** Offsets count UTF-16 units from the start of the file, and are -1 where unknown. */
  public record Span(String file, int line, int start, int end) {
    public static final Span NOWHERE = new Span("", 0, -1, -1);
  }

  public record Related(Span span, String text) {}

  public record Fix(String title, List<Edit> edits) {}

  public record Edit(Span span, String text) {}
}
