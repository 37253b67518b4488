% Open shop: each job visits every machine, in any order, and neither does two tasks at a time.
% Minimise the makespan.
include "disjunctive_strict.mzn";

int: n = 5;
array[1..n, 1..n] of int: length_of =
  array2d(1..n, 1..n, [3 + (i * i * 7 + j * j * j * 5 + i * j * 11) mod 23 | i, j in 1..n]);
int: horizon = sum(length_of);

array[1..n, 1..n] of var 0..horizon: start;
var 0..horizon: objective;

constraint forall(i in 1..n)(disjunctive_strict(start[i, ..], length_of[i, ..]));
constraint forall(j in 1..n)(disjunctive_strict(start[.., j], length_of[.., j]));
constraint forall(i, j in 1..n)(start[i, j] + length_of[i, j] <= objective);

solve :: int_search([objective] ++ array1d(start), first_fail, indomain_split, complete)
  minimize objective;
