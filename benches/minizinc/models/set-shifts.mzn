% Divide several hundred slots evenly among workers, and evenly in the first half too.
% Most slots have one candidate. Count the rosters.
include "partition_set.mzn";

int: n = 600;
int: w = 6;
array[1..w] of set of int: available =
  [{s | s in 1..n where s mod w = i - 1 \/ (s mod 37 = 0 /\ (s div 37 + i) mod 3 = 0)} | i in 1..w];

array[1..w] of var set of 1..n: slots;

constraint partition_set(slots, 1..n);
constraint forall(i in 1..w)(slots[i] subset available[i] /\ card(slots[i]) = n div w);
constraint forall(i in 1..w)(card(slots[i] intersect 1..n div 2) in n div w div 2 - 1..n div w div 2 + 1);

solve :: set_search(slots, input_order, indomain_min, complete) satisfy;
