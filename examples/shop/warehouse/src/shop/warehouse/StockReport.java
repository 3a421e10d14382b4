package shop.warehouse;

import java.util.List;
import shop.Money;

public final class StockReport {
  private StockReport() {}

  /** Each shelf, with its share of the value of the stock. */
  public static List<String> of(Stock stock) {
    Money whole = stock.shelves().stream().map(Shelf::value).reduce(Money.zero(), Money::plus);
    return stock.shelves().stream()
        .map(shelf -> shelf.article().label() + ": " + shelf.value().percentOf(whole) + "% of the stock")
        .toList();
  }
}
