% Pack items into the fewest bins.
include "partition_set.mzn";
include "../draw.mzn";

int: items = 40;
int: bins = 20;
array[1..items] of int: size = [draw(i, 1, 20..90) | i in 1..items];

array[1..bins] of var set of 1..items: bin;
array[1..bins] of var bool: used;

constraint partition_set(bin, 1..items);
constraint forall(b in 1..bins)(sum(i in 1..items)(size[i] * (i in bin[b])) <= 150 * used[b]);
constraint forall(b in 2..bins)(used[b] -> used[b - 1]);

solve :: set_search(bin, input_order, indomain_min, complete) minimize sum(used);
