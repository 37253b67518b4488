% Warehouse location, with reified constraints: supply each shop from an open warehouse.
% Minimise the cost of opening and supplying.
int: shops = 16;
int: sites = 6;
array[1..shops, 1..sites] of int: cost =
  array2d(1..shops, 1..sites, [5 + (s * s * 7 + w * w * w * 13 + s * w * 19) mod 61 | s in 1..shops, w in 1..sites]);

array[1..shops] of var 1..sites: supplier;
array[1..sites] of var bool: open;
var 0..10000: objective;

constraint forall(w in 1..sites)(open[w] <-> exists(s in 1..shops)(supplier[s] = w));
constraint forall(w in 1..sites)(sum(s in 1..shops)(s mod 3 * (supplier[s] = w)) <= 3);
constraint forall(s in 1..shops - 1)(supplier[s] = supplier[s + 1] -> supplier[s] > 4);
constraint objective = 40 * sum(open) + sum(s in 1..shops)(cost[s, supplier[s]]);

solve :: int_search(supplier, input_order, indomain_min, complete) minimize objective;
