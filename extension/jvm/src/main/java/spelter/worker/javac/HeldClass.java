package spelter.worker.javac;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Base64;
import javax.tools.ForwardingJavaFileObject;
import javax.tools.JavaFileObject;

/** A class file that stays in memory, under the name that it would have on disk. Spelter writes it where it belongs. */
final class HeldClass extends ForwardingJavaFileObject<JavaFileObject> {
  /** {@code path} is relative to the output. */
  record Product(String path, String base64) {}

  private final String path;
  private ByteArrayOutputStream content;

  HeldClass(String path, JavaFileObject named) {
    super(named);
    this.path = path;
  }

  JavaFileObject onDisk() {
    return fileObject;
  }

  /** A plugin may ask for a class file only to learn where the output lies. */
  boolean isWritten() {
    return content != null;
  }

  Product product() {
    return new Product(path, Base64.getEncoder().encodeToString(content.toByteArray()));
  }

  @Override
  public OutputStream openOutputStream() {
    content = new ByteArrayOutputStream();
    return content;
  }

  @Override
  public InputStream openInputStream() {
    return new ByteArrayInputStream(isWritten() ? content.toByteArray() : new byte[0]);
  }

  @Override
  public boolean delete() {
    content = null;
    return true;
  }
}
