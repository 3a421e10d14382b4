package spelter.maven;

import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Each plugin has a class loader of its own, and many versions, so its members are reached by name. */
final class Reflect {
  interface Handler {
    Object handle(Method method, Object[] arguments) throws Exception;
  }

  private Reflect() {}

  /** The value of the first of these fields that exists, or null. */
  static Object field(Object owner, String... names) throws IllegalAccessException {
    for (String name : names) {
      Field field = findField(owner, name);
      if (field != null) return field.get(owner);
    }
    return null;
  }

  static boolean isTrue(Object owner, String... names) throws IllegalAccessException {
    return "true".equals(String.valueOf(field(owner, names)));
  }

  static Field findField(Object owner, String name) {
    for (Class<?> type = owner.getClass(); type != null; type = type.getSuperclass()) {
      for (Field field : type.getDeclaredFields()) {
        if (!field.getName().equals(name)) continue;
        field.setAccessible(true);
        return field;
      }
    }
    return null;
  }

  static Method findMethod(Object owner, String name, int arity) {
    for (Class<?> type = owner.getClass(); type != null; type = type.getSuperclass()) {
      for (Method method : type.getDeclaredMethods()) {
        if (method.getName().equals(name) && method.getParameterCount() == arity) return method;
      }
    }
    return null;
  }

  static Object call(Object owner, String name, Object... arguments) throws Exception {
    Method method = findMethod(owner, name, arguments.length);
    if (method == null) throw new NoSuchMethodException(owner.getClass().getName() + "." + name);
    return invoke(owner, method, arguments);
  }

  /** Throws what the method throws. */
  static Object invoke(Object owner, Method method, Object[] arguments) throws Exception {
    if (!method.getDeclaringClass().isInterface()) method.setAccessible(true);
    try {
      return method.invoke(owner, arguments);
    } catch (InvocationTargetException thrown) {
      if (thrown.getCause() instanceof Error) throw (Error) thrown.getCause();
      throw (Exception) thrown.getCause();
    }
  }

  static <T> T proxy(Class<T> type, Handler handler) {
    return type.cast(
        Proxy.newProxyInstance(
            type.getClassLoader(),
            new Class<?>[] {type},
            (self, method, arguments) -> {
              if (method.getName().equals("hashCode")) return System.identityHashCode(self);
              if (method.getName().equals("equals")) return self == arguments[0];
              return handler.handle(method, arguments);
            }));
  }

  /** The elements of a collection or an array, as text. None for null. */
  static List<String> texts(Object values) {
    List<String> texts = new ArrayList<>();
    if (values == null) return texts;
    for (Object value : values instanceof Object[] ? Arrays.asList((Object[]) values) : (Iterable<?>) values) {
      if (value != null) texts.add(value.toString());
    }
    return texts;
  }
}
