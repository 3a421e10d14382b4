package shop.warehouse;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import shop.Article;

public final class Stock {
  private final Map<Article, Integer> counts = new LinkedHashMap<>();

  public void receive(Article article, int count) {
    counts.merge(article, count, Integer::sum);
  }

  public void take(Article article, int count) {
    int left = counts.getOrDefault(article, 0);
    if (left < count) throw new OutOfStockException(article, left);
    counts.put(article, left - count);
  }

  public List<Shelf> shelves() {
    return counts.entrySet().stream().map(entry -> new Shelf(entry.getKey(), entry.getValue())).toList();
  }
}
