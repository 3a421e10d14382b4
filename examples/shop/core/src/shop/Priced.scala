package shop

/** Anything that can stand on a receipt. */
trait Priced {
  def label: String
  def price: Money
}
