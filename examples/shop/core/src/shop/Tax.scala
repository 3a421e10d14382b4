package shop

object Tax {
  def rate(category: Category): Int = category match {
    case Category.Books | Category.Food => 7
    case Category.Kitchen               => 19
  }

  def on(cart: Cart): Money = Money.sum(cart.lines.map(line => line.price.percent(rate(line.article.category))))
}
