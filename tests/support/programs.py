"""A valid program that uses much of the language, for tests that mutate it."""

INVENTORY = """\
package shop.inventory;

/// What a shelf holds.
pub type Item =
  | Loose { grams: u32 }
  | Boxed { count: u8, label: String }
  | Empty;

type Shelf<T> = { items: View<T>, spare: T? };

error TooHeavy { grams: u32 }
domain StockError = TooHeavy;

const LIMIT: u32 = 5_000;

pub function weight(item: Item) -> u32 {
  return match item {
    Loose { grams } -> grams;
    Boxed { count: 0, .. } | Empty -> 0;
    Boxed { count: n as 1..=9, label } where label != "foam" -> u32(n) * 250;
    Boxed { count, .. } -> u32(count) * 10; // nearly weightless
  };
}

function total(shelf: Shelf<Item>) -> u32 error StockError {
  var sum = fold(shelf.items, 0, function(sum: u32, item: Item) -> u32 {
    return sum + weight(item);
  });
  if shelf.spare != null {
    sum = sum + weight(shelf.spare);
  } else if sum == 0 {
    return ok 0;
  }
  ensure sum <= LIMIT else err TooHeavy { grams: sum };
  return ok sum;
}

function main() -> i32 effects [io] {
  const shelf: Shelf<Item> = { items: [Loose { grams: 40 }, Empty], spare: None };
  defer println("done");
  for index in 0..2 {
    if match total(shelf) {
      ok { grams } -> println(format("{}: {} g", index, grams));
    }
  }
  const [first, ..] = shelf.items else {
    return 1;
  };
  return i32(weight(first));
}
"""
