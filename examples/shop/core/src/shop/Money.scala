package shop

/** An amount in euros, held in cents. */
final case class Money(cents: Long) {
  def plus(other: Money): Money = Money(cents + other.cents)
  def minus(other: Money): Money = Money(cents - other.cents)
  def times(count: Int): Money = Money(cents * count)
  def percent(rate: Int): Money = Money(Math.round(cents * rate / 100.0))
  def percentOf(whole: Money): Int = (cents * 100 / whole.cents).toInt
  def atLeast(other: Money): Boolean = cents >= other.cents

  override def toString: String = f"${cents / 100}%d.${cents % 100}%02d EUR"
}

object Money {
  val zero: Money = Money(0)

  def sum(amounts: Iterable[Money]): Money = amounts.foldLeft(zero)(_ plus _)
}
