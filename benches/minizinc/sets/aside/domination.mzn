% The smallest set of nodes that has every other node for a neighbour.
include "../draw.mzn";

int: n = 110;
array[1..n] of set of int: near =
  [{v | v in 1..n where u = v \/ draw(min(u, v), max(u, v), 1..100) <= 5} | u in 1..n];

var set of 1..n: guards;

constraint forall(u in 1..n)(guards intersect near[u] != {});

solve :: set_search([guards], input_order, outdomain_min, complete) minimize card(guards);
