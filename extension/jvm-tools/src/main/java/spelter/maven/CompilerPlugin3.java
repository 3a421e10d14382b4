package spelter.maven;

import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;

/** maven-compiler-plugin 2 and 3 ask a manager for their compiler. They get one that first tells its command line. */
final class CompilerPlugin3 {
  private CompilerPlugin3() {}

  static void run(Object mojo, Action execute, Compilations compilations) throws Exception {
    Field field = Reflect.findField(mojo, "compilerManager");
    Object manager = field.get(mojo);
    Reflect.Handler managing =
        (getCompiler, id) -> {
          Object compiler = Reflect.invoke(manager, getCompiler, id);
          // Only javac's can spell a configuration as arguments.
          Object javac = Reflect.invoke(manager, getCompiler, new Object[] {"javac"});
          return Reflect.proxy(
              getCompiler.getReturnType(),
              (method, arguments) -> {
                if (!method.getName().matches("performCompile|compile")) return Reflect.invoke(compiler, method, arguments);
                Answer.Call call = compilations.add(mojo, (String) id[0]);
                describe(call, mojo, javac, arguments[0]);
                Object[] result = {successOf(method)};
                compilations.make(call, () -> result[0] = Reflect.invoke(compiler, method, arguments));
                return result[0];
              });
        };
    field.set(mojo, Reflect.proxy(field.getType(), managing));
    execute.run();
  }

  private static void describe(Answer.Call call, Object mojo, Object javac, Object configuration) throws Exception {
    call.roots = Reflect.texts(Reflect.call(configuration, "getSourceLocations"));
    call.files = Reflect.texts(Reflect.call(configuration, "getSourceFiles"));
    List<String> arguments = Reflect.texts(Reflect.call(javac, "createCommandLine", configuration));
    arguments.removeAll(new HashSet<>(call.files));
    call.arguments = arguments;
    if ((Boolean) Reflect.call(configuration, "isFork")) call.executable = (String) Reflect.call(configuration, "getExecutable");
    call.addsPackageInfo = Reflect.isTrue(mojo, "createMissingPackageInfoClass");
  }

  private static Object successOf(Method compile) throws ReflectiveOperationException {
    Class<?> type = compile.getReturnType();
    return type == List.class ? new ArrayList<Object>() : type.getConstructor().newInstance();
  }
}
