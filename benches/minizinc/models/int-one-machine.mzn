% One machine: tasks with release dates run one at a time. Minimise their weighted starts.
include "disjunctive_strict.mzn";

int: n = 9;
array[1..n] of int: length_of = [2 + (i * i * 7 + i) mod 9 | i in 1..n];
array[1..n] of int: release = [(i * i * i * 5) mod 23 | i in 1..n];
int: horizon = sum(length_of) + max(release);

array[1..n] of var 0..horizon: start;
var 0..4 * n * horizon: objective;

constraint disjunctive_strict(start, length_of);
constraint forall(i in 1..n)(start[i] >= release[i]);
constraint objective = sum(i in 1..n)((1 + i * i mod 4) * start[i]);

solve :: int_search(start, smallest, indomain_min, complete) minimize objective;
