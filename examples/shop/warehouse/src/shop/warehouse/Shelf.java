package shop.warehouse;

import shop.Article;
import shop.Money;

public record Shelf(Article article, int count) {
  public Money value() {
    return article.price().times(count);
  }
}
