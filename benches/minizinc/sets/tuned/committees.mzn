% Staff each committee with the skills that it needs, at the least cost. Nobody sits on two.
include "all_disjoint.mzn";
include "../draw.mzn";

int: people = 45;
int: skills = 14;
int: committees = 5;
array[1..skills] of set of int: experts =
  [{p | p in 1..people where draw(p, s, 1..4) = 1} | s in 1..skills];
array[1..people] of int: fee = [draw(p, 0, 5..30) | p in 1..people];

array[1..committees] of var set of 1..people: members;

constraint all_disjoint(members);
constraint forall(m in members)(card(m) in 3..5);
constraint forall(c in 1..committees, s in 1..skills where draw(100 + c, s, 1..3) > 1)(
  members[c] intersect experts[s] != {});

solve :: set_search(members, input_order, indomain_min, complete)
  minimize sum(m in members, p in 1..people)(fee[p] * (p in m));
