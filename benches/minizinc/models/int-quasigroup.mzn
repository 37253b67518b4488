% Idempotent quasigroups in which (a * b) * (b * a) = a. Count them, up to some symmetries.
include "all_different_int.mzn";

int: n = 8;

array[1..n, 1..n] of var 1..n: times;

constraint forall(a in 1..n)(all_different_int(times[a, ..]) /\ all_different_int(times[.., a]));
constraint forall(a in 1..n)(times[a, a] = a /\ times[a, n] + 2 >= a);
constraint forall(a, b in 1..n)(times[times[a, b], times[b, a]] = a);

solve :: int_search(array1d(times), first_fail, indomain_min, complete) satisfy;
