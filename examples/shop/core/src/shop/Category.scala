package shop

sealed trait Category

object Category {
  case object Books extends Category
  case object Food extends Category
  case object Kitchen extends Category
}
