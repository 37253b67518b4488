% Seat guests at tables of five, with the most friends together and no enemies.
include "partition_set.mzn";
include "../draw.mzn";

int: guests = 25;
int: tables = 5;

array[1..tables] of var set of 1..guests: seated;

function var bool: together(int: g, int: h) = exists(t in seated)({g, h} subset t);

constraint partition_set(seated, 1..guests);
constraint forall(t in seated)(card(t) = guests div tables);
constraint forall(g, h in 1..guests where g < h /\ draw(g, h, 1..100) > 90)(not together(g, h));
constraint forall(t in 2..tables)(seated[t - 1] < seated[t]);

solve :: set_search(seated, input_order, indomain_min, complete)
  maximize sum(g, h in 1..guests where g < h /\ draw(g, h, 1..100) <= 18)(together(g, h));
