package shop.checkout

import shop.{Cart, Customer, Money, Tax}
import shop.warehouse.{Shipping, Stock}

final case class Order(customer: Customer, cart: Cart, payment: Payment) {
  def shipping: Shipping = Shipping.to(customer, cart.total)
  def tax: Money = Tax.on(cart)
  def total: Money = Money.sum(List(cart.total, shipping.price, tax, payment.fee(cart.total)))

  def takeFrom(stock: Stock): Unit = cart.lines.foreach(line => stock.take(line.article, line.count))
}
