% Van der Waerden colourings as clauses: no three equally spaced numbers have one colour.
% Count them.
int: n = 26;
int: colours = 3;

array[1..n, 1..colours] of var bool: has;

constraint forall(x in 1..n)(exists(has[x, ..]));
constraint forall(x in 1..n, c, d in 1..colours where c < d)(not has[x, c] \/ not has[x, d]);
constraint forall(x, step in 1..n, c in 1..colours where x + 2 * step <= n)(
  not has[x, c] \/ not has[x + step, c] \/ not has[x + 2 * step, c]);

solve :: bool_search(array1d(has), input_order, indomain_max, complete) satisfy;
