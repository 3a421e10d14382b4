package shop

final case class Customer(name: String, country: String)
