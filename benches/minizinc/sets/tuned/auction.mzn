% Accept the most valuable bids, so that no good is sold twice.
include "../draw.mzn";

int: bids = 200;
int: goods = 60;
array[1..bids] of set of int: bundle = [{draw(b, k, 1..goods) | k in 1..2 + b mod 4} | b in 1..bids];
array[1..bids] of int: price = [10 * card(bundle[b]) + draw(b, 0, 0..25) | b in 1..bids];

var set of 1..bids: won;

constraint forall(g in 1..goods)(card(won intersect {b | b in 1..bids where g in bundle[b]}) <= 1);

solve :: set_search([won], input_order, indomain_min, complete)
  maximize sum(b in 1..bids)(price[b] * (b in won));
