% Quadratic assignment: put facilities at sites so that flow times distance is least.
include "all_different_int.mzn";

int: n = 9;
array[1..n, 1..n] of int: distance =
  array2d(1..n, 1..n, [abs(i mod 3 - j mod 3) + 2 * abs((i - 1) div 3 - (j - 1) div 3) | i, j in 1..n]);

array[1..n] of var 1..n: site;
var 0..10000: objective;

constraint all_different_int(site);
constraint objective = sum(i, j in 1..n where i < j)((i * i * j + 3 * j) mod 7 * distance[site[i], site[j]]);

solve :: int_search(site, input_order, indomain_min, complete) minimize objective;
