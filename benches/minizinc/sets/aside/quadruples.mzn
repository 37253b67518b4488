% A Steiner quadruple system: any three of ten points are in just one block of four.
int: points = 10;
int: blocks = points * (points - 1) * (points - 2) div 24;

array[1..blocks] of var set of 1..points: block;

constraint forall(b in block)(card(b) = 4);
constraint forall(i, j in 1..blocks where i < j)(card(block[i] intersect block[j]) <= 2);
constraint forall(i in 2..blocks)(block[i - 1] < block[i]);

solve :: set_search(block, input_order, indomain_min, complete) satisfy;
