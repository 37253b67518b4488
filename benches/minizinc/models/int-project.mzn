% Project scheduling: tasks with precedences share two renewable resources.
% Minimise the makespan.
include "cumulative.mzn";

int: n = 13;
array[1..n] of int: length_of = [2 + (i * i * 5 + i * 3) mod 7 | i in 1..n];
array[1..2, 1..n] of int: need = array2d(1..2, 1..n, [1 + (i * i * r + 3 * i + r) mod 5 | r in 1..2, i in 1..n]);
array[1..2] of int: capacity = [8, 9];
int: horizon = sum(length_of);

array[1..n] of var 0..horizon: start;
var 0..horizon: objective;

constraint forall(r in 1..2)(cumulative(start, length_of, need[r, ..], capacity[r]));
constraint forall(i, j in 1..n where i < j /\ (i * 7 + j * j) mod 5 = 0)(start[i] + length_of[i] <= start[j]);
constraint forall(i in 1..n)(start[i] + length_of[i] <= objective);

solve :: int_search(start ++ [objective], smallest, indomain_min, complete) minimize objective;
