package shop.checkout

import java.util.ResourceBundle
import shop.{Money, Priced}

object Receipt {
  private val texts = ResourceBundle.getBundle("receipt")

  def of(order: Order): Seq[String] = {
    val items: Seq[Priced] = order.cart.lines :+ order.shipping
    val sums = List(row("Tax", order.tax), row("Total", order.total))
    val saved = order.cart.bestPercentOff.map(percent => s"You saved up to $percent%.")
    items.map(item => row(item.label, item.price)) ++ sums ++ saved :+ texts.getString("farewell")
  }

  private def row(label: String, amount: Money): String = f"$label%-20s$amount%12s"
}
