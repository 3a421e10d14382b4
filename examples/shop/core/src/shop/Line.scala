package shop

final case class Line(article: Article, count: Int, discount: Discount) extends Priced {
  def label: String = s"$count x ${article.label}"
  def listPrice: Money = article.price.times(count)
  def saving: Money = discount.saving(article.price, count)
  def price: Money = listPrice.minus(saving)
  def percentOff = saving.percentOf(listPrice)
}
