% Place sensors within a budget, so that the targets that they see are worth the most.
include "../draw.mzn";

int: places = 70;
int: targets = 150;

var set of 1..places: placed;
var set of 1..targets: seen;

constraint sum(p in 1..places)(draw(p, 0, 3..9) * (p in placed)) <= 50;
constraint forall(t in 1..targets)(
  t in seen <-> placed intersect {p | p in 1..places where draw(p, t, 1..16) = 1} != {});

solve :: set_search([placed], input_order, indomain_min, complete)
  maximize sum(t in 1..targets)(draw(0, t, 1..9) * (t in seen));
