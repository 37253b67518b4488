% Cut orders from slabs of a few sizes, with two colours to a slab and the least waste.
include "partition_set.mzn";
include "../draw.mzn";

int: orders = 30;
int: slabs = 14;
int: colours = 18;
set of int: sizes = {0, 26, 35, 44};
array[0..44] of int: waste = array1d(0..44, [min(s in sizes where s >= w)(s) - w | w in 0..44]);

array[1..slabs] of var set of 1..orders: cut;
array[1..slabs] of var 0..44: load;

constraint partition_set(cut, 1..orders);
constraint forall(s in 1..slabs)(load[s] = sum(o in 1..orders)(draw(o, 1, 3..24) * (o in cut[s])));
constraint forall(s in cut)(
  sum(c in 1..colours)(s intersect {o | o in 1..orders where draw(o, 2, 1..colours) = c} != {}) <= 2);

solve :: set_search(cut, input_order, indomain_min, complete) minimize sum(l in load)(waste[l]);
