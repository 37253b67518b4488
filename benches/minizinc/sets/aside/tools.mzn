% Order the jobs of a machine whose magazine holds seven tools, so that the fewest are put in.
include "all_different.mzn";
include "../draw.mzn";

int: jobs = 11;
int: tools = 16;
array[1..jobs] of set of int: needs = [{draw(j, k, 1..tools) | k in 1..3 + j mod 4} | j in 1..jobs];

array[1..jobs] of var 1..jobs: job;
array[1..jobs] of var set of 1..tools: magazine;

constraint all_different(job) /\ job[1] < job[jobs];
constraint forall(k in 1..jobs)(needs[job[k]] subset magazine[k] /\ card(magazine[k]) = 7);

solve :: seq_search([
  int_search(job, input_order, indomain_min, complete),
  set_search(magazine, input_order, indomain_min, complete),
]) minimize sum(k in 2..jobs)(card(magazine[k] diff magazine[k - 1]));
