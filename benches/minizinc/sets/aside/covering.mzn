% Twelve blocks of five points out of 14, which together have every pair.
int: points = 14;
int: blocks = 12;

array[1..blocks] of var set of 1..points: block;

constraint forall(b in block)(card(b) = 5);
constraint forall(p, q in 1..points where p < q)(exists(b in block)({p, q} subset b));
constraint forall(i in 2..blocks)(block[i - 1] < block[i]);

solve :: set_search(block, input_order, indomain_min, complete) satisfy;
