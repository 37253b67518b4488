% A 0/1 knapsack with four dimensions. Maximise the profit.
int: n = 27;
array[1..4, 1..n] of int: weight = array2d(1..4, 1..n, [5 + (i * i * d * 13 + i * 29 + d * 7) mod 83 | d in 1..4, i in 1..n]);
array[1..n] of int: profit = [sum(weight[.., i]) div 4 + (i * i * 17) mod 41 | i in 1..n];

array[1..n] of var 0..1: take;
var 0..sum(profit): objective;

constraint forall(d in 1..4)(sum(i in 1..n)(weight[d, i] * take[i]) <= sum(weight[d, ..]) div 3);
constraint objective = sum(i in 1..n)(profit[i] * take[i]);

solve :: int_search(take, input_order, indomain_max, complete) maximize objective;
