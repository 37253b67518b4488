% Divide a graph into the fewest independent sets.
include "partition_set.mzn";
include "../draw.mzn";

int: n = 50;
int: colours = 12;

array[1..colours] of var set of 1..n: class;

constraint partition_set(class, 1..n);
constraint forall(u, v in 1..n where u < v /\ draw(u, v, 1..100) <= 40, c in class)(not (u in c /\ v in c));
constraint forall(c in 2..colours)(class[c - 1] = {} -> class[c] = {});

solve :: set_search(class, input_order, indomain_min, complete) minimize sum(c in class)(c != {});
