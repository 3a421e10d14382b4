package spelter.bench;

import java.io.File;
import java.io.IOException;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.List;
import sbt.internal.inc.ScalaInstance;
import sbt.internal.inc.ZincUtil;
import sbt.internal.inc.classpath.ClassLoaderCache;
import scala.Option;
import xsbti.compile.ClasspathOptionsUtil;
import xsbti.compile.Compilers;

/** The compilers as Zinc drives them, both in this JVM. */
final class ZincCompilers {
  private ZincCompilers() {}

  static Compilers of(Subject.Scala scala) throws IOException {
    var shared = new SharedInterfaces();
    var library = new URLClassLoader(Subject.locationsOf(scala.library()), shared);
    var compiler = new URLClassLoader(Subject.locationsOf(scala.compiler()), library);
    var jars = filesOf(scala.compiler());
    var version = scala.version();
    var instance = new ScalaInstance(
        version, compiler, compiler, library, filesOf(scala.library()), jars, jars, Option.apply(version));
    var classpathOptions = ClasspathOptionsUtil.noboot(version);
    // Without the cache, each build would load the bridge anew.
    var scalac = ZincUtil.scalaCompiler(instance, Path.of(scala.bridge()), classpathOptions)
        .withClassLoaderCache(new ClassLoaderCache(shared));
    return ZincUtil.compilers(instance, classpathOptions, Option.empty(), scalac);
  }

  private static File[] filesOf(List<String> jars) {
    return jars.stream().map(File::new).toArray(File[]::new);
  }

  /** Zinc's own Scala library must stay hidden from the compiler, while the two must agree on the bridge's types. */
  private static final class SharedInterfaces extends ClassLoader {
    SharedInterfaces() {
      super(getPlatformClassLoader());
    }

    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
      if (!name.startsWith("xsbti.")) throw new ClassNotFoundException(name);
      return getSystemClassLoader().loadClass(name);
    }
  }
}
