package shop.checkout

import shop.{Cart, Customer, Discount}
import shop.warehouse.{Stock, StockReport}

object Main {
  def main(args: Array[String]): Unit = {
    val stock = new Stock
    Catalogue.all.foreach(stock.receive(_, 10))

    val cart = Cart()
      .add(Catalogue.cookbook, 1)
      .add(Catalogue.tea, 3, Discount.ThreeForTwo)
      .add(Catalogue.kettle, 1, Discount.Percent(15))
    val order = Order(Customer(args.headOption.getOrElse("Guest"), "DE"), cart, Payment.CARD)
    order.takeFrom(stock)

    println(s"Order of ${order.customer.name}")
    Receipt.of(order).foreach(println)
    StockReport.of(stock).forEach(line => println(line))
  }
}
