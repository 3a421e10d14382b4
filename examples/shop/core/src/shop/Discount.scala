package shop

sealed trait Discount {
  def saving(each: Money, count: Int): Money
}

object Discount {
  case object FullPrice extends Discount {
    def saving(each: Money, count: Int): Money = Money.zero
  }

  case object ThreeForTwo extends Discount {
    def saving(each: Money, count: Int): Money = each.times(count / 3)
  }

  final case class Percent(rate: Int) extends Discount {
    def saving(each: Money, count: Int): Money = each.times(count).percent(rate)
  }
}
