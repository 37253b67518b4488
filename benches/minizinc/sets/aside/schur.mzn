% Divide 1..60 into four parts, in none of which two different numbers add up to a third.
include "partition_set.mzn";

int: n = 60;

array[1..4] of var set of 1..n: part;

constraint partition_set(part, 1..n);
constraint forall(p in part, a, b in 1..n where a < b /\ a + b <= n)(not ({a, b, a + b} subset p));

solve :: set_search(part, input_order, indomain_min, complete) satisfy;
