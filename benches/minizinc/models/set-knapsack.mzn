% Choose five of several hundred items, at most one of each family, within two capacities.
% Maximise their value.
int: n = 300;
array[1..n] of int: mass = [(i * i * 37 + i * 11) mod 97 + 3 | i in 1..n];
array[1..n] of int: bulk = [(i * i * 53 + i * 29) mod 89 + 3 | i in 1..n];
array[1..n] of int: worth = [mass[i] + bulk[i] + (i * i * 13) mod 31 | i in 1..n];

var set of 1..n: chosen;
var 0..sum(worth): objective;

constraint card(chosen) = 5;
constraint forall(f in 0..9)(card(chosen intersect {i | i in 1..n where i mod 10 = f}) <= 1);
constraint sum(i in 1..n)(mass[i] * (i in chosen)) <= 90;
constraint sum(i in 1..n)(bulk[i] * (i in chosen)) <= 90;
constraint objective = sum(i in 1..n)(worth[i] * (i in chosen));

solve :: set_search([chosen], input_order, indomain_min, complete) maximize objective;
