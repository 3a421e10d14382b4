package shop.checkout;

import shop.Money;

public enum Payment {
  CARD,
  INVOICE;

  public Money fee(Money amount) {
    return this == INVOICE ? amount.percent(2) : Money.zero();
  }
}
