package spelter.sample;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.Serializable;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.*;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Compiled to warm javac up, and never run. It holds some of each thing that ordinary code does, in the syntax of Java 8.
 *
 * @param <K> what an order is known by
 */
public class Orders<K extends Comparable<? super K>> extends AbstractCollection<Orders.Order<K>> {
  private static final int LIMIT = 1 << 10;
  private static final Pattern LINE = Pattern.compile("(\\w+) x (\\d+) at ([\\d.]+)");

  private final Map<K, Order<K>> byKey = new ConcurrentHashMap<>();
  private final Deque<Listener<? super K>> listeners = new ArrayDeque<>();
  private volatile long version;

  public enum State {
    OPEN,
    PAID,
    SENT {
      @Override
      boolean isFinal() {
        return true;
      }
    };

    boolean isFinal() {
      return false;
    }
  }

  @FunctionalInterface
  public interface Listener<K> {
    void changed(K key, State state) throws IOException;

    default Listener<K> then(Listener<? super K> next) {
      return (key, state) -> {
        changed(key, state);
        next.changed(key, state);
      };
    }
  }

  public static final class Order<K> implements Serializable, Comparable<Order<K>> {
    private static final long serialVersionUID = 1L;

    final transient K key;
    final LocalDate day = LocalDate.now();
    final TreeMap<String, BigDecimal> lines = new TreeMap<>();
    State state = State.OPEN;

    Order(K key) {
      this.key = Objects.requireNonNull(key, "key");
    }

    BigDecimal total() {
      return lines.values().stream().reduce(BigDecimal.ZERO, BigDecimal::add);
    }

    @Override
    public int compareTo(Order<K> other) {
      return Comparator.<Order<K>, LocalDate>comparing(order -> order.day).thenComparing(Order::total).compare(this, other);
    }

    @Override
    public boolean equals(Object other) {
      return this == other || (other instanceof Order && key.equals(((Order<?>) other).key));
    }

    @Override
    public int hashCode() {
      return 31 * key.hashCode() + (state == null ? 0 : state.ordinal());
    }

    @Override
    public String toString() {
      StringBuilder text = new StringBuilder(key + " of " + day).append(':');
      for (Map.Entry<String, BigDecimal> line : lines.entrySet()) {
        text.append(String.format(Locale.ROOT, "%n%-12s %s", line.getKey(), line.getValue()));
      }
      return text.toString();
    }
  }

  public synchronized Order<K> read(K key, Path file) throws IOException {
    Order<K> order = byKey.computeIfAbsent(key, Order::new);
    try (BufferedReader reader = Files.newBufferedReader(file, StandardCharsets.UTF_8)) {
      int count = 0;
      for (String line; (line = reader.readLine()) != null && count < LIMIT; count++) {
        Matcher found = LINE.matcher(line.trim());
        if (!found.matches()) continue;
        BigDecimal price = new BigDecimal(found.group(3)).multiply(BigDecimal.valueOf(Long.parseLong(found.group(2))));
        order.lines.merge(found.group(1), price, BigDecimal::add);
      }
    } catch (NumberFormatException | ArithmeticException failure) {
      throw new IOException("Bad line in " + file, failure);
    } finally {
      version++;
    }
    return order;
  }

  public void advance(K key, String command) throws IOException {
    Order<K> order = Optional.ofNullable(byKey.get(key)).orElseThrow(() -> new NoSuchElementException("" + key));
    assert !order.state.isFinal() : order;
    switch (command) {
      case "pay":
        order.state = State.PAID;
        break;
      case "send":
        order.state = State.SENT;
        break;
      default:
        throw new IllegalArgumentException(command);
    }
    for (Listener<? super K> listener : listeners) listener.changed(key, order.state);
  }

  public <G> CompletableFuture<Map<G, List<Order<K>>>> group(Function<? super Order<K>, ? extends G> by) {
    return CompletableFuture.supplyAsync(() -> stream().sorted().collect(groupingBy(by)));
  }

  @SafeVarargs
  public final List<K> keys(Predicate<Order<K>>... tests) {
    Predicate<Order<K>> all = order -> true;
    for (Predicate<Order<K>> test : tests) all = all.and(test);
    return stream().filter(all).map(order -> order.key).collect(toList());
  }

  public int[] counts() {
    int[] counts = new int[State.values().length];
    for (Order<K> order : this) {
      switch (order.state) {
        case SENT:
          counts[order.state.ordinal()] += (int) Math.max(1L, order.lines.size() / 2);
          break;
        default:
          counts[order.state.ordinal()]++;
      }
    }
    return counts;
  }

  @Override
  public Iterator<Order<K>> iterator() {
    final long seen = version;
    final Iterator<Order<K>> orders = new ArrayList<>(byKey.values()).iterator();
    return new Iterator<Order<K>>() {
      @Override
      public boolean hasNext() {
        return orders.hasNext();
      }

      @Override
      public Order<K> next() {
        if (seen != version) throw new ConcurrentModificationException();
        return orders.next();
      }
    };
  }

  @Override
  public int size() {
    return byKey.size();
  }
}
