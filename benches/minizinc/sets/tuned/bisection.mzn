% Halve a graph, and cut the fewest edges.
include "../draw.mzn";

int: n = 44;

var set of 1..n: left;

constraint card(left) = n div 2 /\ 1 in left;

solve :: set_search([left], input_order, indomain_min, complete)
  minimize sum(u, v in 1..n where u < v /\ draw(u, v, 1..100) <= 12)((u in left) != (v in left));
