% The fewest tests that tell any two diseases apart.
include "../draw.mzn";

int: tests = 50;
int: diseases = 30;
array[1..diseases] of set of int: positive =
  [{t | t in 1..tests where draw(d, t, 1..4) = 1} | d in 1..diseases];

var set of 1..tests: done;

constraint forall(d, e in 1..diseases where d < e)(
  done intersect (positive[d] symdiff positive[e]) != {});

solve :: set_search([done], input_order, outdomain_min, complete) minimize card(done);
