% Open six depots, so that the towns are closest to theirs.
include "../draw.mzn";

int: n = 40;
array[1..n, 1..n] of int: way = array2d(1..n, 1..n,
  [sum(axis in 1..2)(abs(draw(u, axis, 0..99) - draw(v, axis, 0..99))) | u, v in 1..n]);

var set of 1..n: open;
array[1..n] of var 1..n: depot;

constraint card(open) = 6;
constraint forall(d in depot)(d in open);

solve :: set_search([open], input_order, indomain_min, complete)
  minimize sum(t in 1..n)(way[t, depot[t]]);
