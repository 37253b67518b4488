% Covering: choose k of m fixed sets so that their union has as many of the n elements as possible.
int: n = 400;
int: m = 40;
int: k = 5;
array[1..m] of set of int: offer =
  [{e | e in 1..n where (e * e * (2 * i + 1) + 31 * e * i + 7 * i) mod 1009 mod 9 = 0} | i in 1..m];

array[1..k] of var 1..m: choice;
var 0..n: objective;

constraint forall(i in 1..k - 1)(choice[i] < choice[i + 1]);
constraint objective = card(array_union(i in 1..k)(offer[choice[i]]));

solve :: int_search(choice, input_order, indomain_min, complete) maximize objective;
