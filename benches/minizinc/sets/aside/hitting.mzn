% The cheapest set that meets each of some given sets.
include "../draw.mzn";

int: n = 300;
int: rows = 120;
array[1..n] of int: cost = [draw(e, 0, 5..40) | e in 1..n];

var set of 1..n: chosen;

constraint forall(r in 1..rows)(card(chosen intersect {e | e in 1..n where draw(r, e, 1..25) = 1}) >= 1);

solve :: set_search([chosen], input_order, outdomain_min, complete)
  minimize sum(e in 1..n)(cost[e] * (e in chosen));
