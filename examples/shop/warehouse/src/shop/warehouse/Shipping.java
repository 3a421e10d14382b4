package shop.warehouse;

import shop.Customer;
import shop.Money;
import shop.Priced;

public record Shipping(String label, Money price) implements Priced {
  private static final Money FREE_FROM = new Money(10_000);

  public static Shipping to(Customer customer, Money goods) {
    if (goods.atLeast(FREE_FROM)) return new Shipping("Free shipping", Money.zero());
    return new Shipping("Shipping", new Money(customer.country().equals("DE") ? 490 : 990));
  }
}
