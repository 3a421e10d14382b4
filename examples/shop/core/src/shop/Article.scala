package shop

final case class Article(sku: String, label: String, price: Money, category: Category) extends Priced
