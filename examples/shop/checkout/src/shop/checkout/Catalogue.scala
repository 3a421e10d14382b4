package shop.checkout

import shop.{Article, Category, Money}

object Catalogue {
  val cookbook: Article = Article("B-104", "Cookbook", Money(2400), Category.Books)
  val tea: Article = Article("F-017", "Green tea", Money(450), Category.Food)
  val kettle: Article = Article("K-230", "Kettle", Money(3990), Category.Kitchen)

  val all: List[Article] = List(cookbook, tea, kettle)
}
