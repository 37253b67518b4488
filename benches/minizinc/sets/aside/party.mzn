% A progressive party: each crew visits a new boat in each period, and no two crews meet twice.
include "at_most1.mzn";
include "../draw.mzn";

int: boats = 9;
int: crews = 20;
int: periods = 6;
array[1..crews] of int: size = [draw(c, 1, 2..5) | c in 1..crews];
int: room = sum(size) div boats + 2;

% The visit to a boat in a period has the number `period * boats + boat`.
array[1..crews] of var set of 0..periods * boats - 1: visits;

constraint forall(v in visits)(card(v) = periods);
constraint forall(v in visits, p in 0..periods - 1)(card(v intersect p * boats..p * boats + boats - 1) = 1);
constraint forall(v in visits, b in 0..boats - 1)(card(v intersect {p * boats + b | p in 0..periods - 1}) <= 1);
constraint forall(k in 0..periods * boats - 1)(sum(c in 1..crews)(size[c] * (k in visits[c])) <= room);
constraint at_most1(visits);

solve :: set_search(visits, input_order, indomain_min, complete) satisfy;
