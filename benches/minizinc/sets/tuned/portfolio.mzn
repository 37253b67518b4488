% Ten portfolios of nine assets out of 30, of which any two overlap as little as possible.
int: count = 10;

array[1..count] of var set of 1..30: assets;
var 0..9: overlap;

constraint forall(a in assets)(card(a) = 9);
constraint forall(i, j in 1..count where i < j)(card(assets[i] intersect assets[j]) <= overlap);
constraint forall(i in 2..count)(assets[i - 1] < assets[i]);

solve :: set_search(assets, input_order, indomain_min, complete) minimize overlap;
