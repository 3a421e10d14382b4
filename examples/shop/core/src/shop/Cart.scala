package shop

final case class Cart(lines: Vector[Line] = Vector.empty) {
  def add(article: Article, count: Int, discount: Discount = Discount.FullPrice): Cart =
    Cart(lines :+ Line(article, count, discount))

  def total: Money = Money.sum(lines.map(_.price))
  def bestPercentOff = lines.map(_.percentOff).maxOption
}
