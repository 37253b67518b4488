% Put nodes on rings of five at most, so that those that talk share a ring, with the fewest adapters.
include "../draw.mzn";

int: nodes = 12;
int: rings = 7;

array[1..rings] of var set of 1..nodes: ring;

constraint forall(r in ring)(card(r) <= 5);
constraint forall(u, v in 1..nodes where u < v /\ draw(u, v, 1..100) <= 35)(
  exists(r in ring)({u, v} subset r));
constraint forall(r in 2..rings)(ring[r - 1] <= ring[r]);

solve :: set_search(ring, input_order, indomain_min, complete) minimize sum(r in ring)(card(r));
