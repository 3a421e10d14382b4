package shop.warehouse;

import shop.Article;

public final class OutOfStockException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  OutOfStockException(Article article, int left) {
    super("Only " + left + " left of " + article.label());
  }
}
