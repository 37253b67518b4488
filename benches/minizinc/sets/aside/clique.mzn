% The largest clique of a graph.
include "../draw.mzn";

int: n = 130;

var set of 1..n: clique;

constraint forall(u, v in 1..n where u < v /\ draw(u, v, 1..100) > 65)(not (u in clique /\ v in clique));

solve :: set_search([clique], input_order, indomain_min, complete) maximize card(clique);
