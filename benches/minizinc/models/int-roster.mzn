% Rostering: each nurse's days, nights and days off follow an automaton, and each day is covered.
% Count the rosters whose rows are in lexicographic order.
include "regular.mzn";
include "count.mzn";
include "lex_less_int.mzn";

int: nurses = 5;
int: days = 7;
% Shifts: 1 is a day, 2 a night, 3 off. At most three duties in a row, and no day after a night.
array[1..7, 1..3] of int: next = [| 2, 5, 1 | 3, 6, 1 | 4, 7, 1 | 0, 0, 1 | 0, 6, 1 | 0, 7, 1 | 0, 0, 1 |];

array[1..nurses, 1..days] of var 1..3: shift;

constraint forall(i in 1..nurses)(regular(shift[i, ..], 7, 3, next, 1, 1..7));
constraint forall(d in 1..days)(count(shift[.., d], 1, 2) /\ count(shift[.., d], 2, 1));
constraint forall(i in 1..nurses - 1)(lex_less_int(shift[i, ..], shift[i + 1, ..]));
constraint forall(i in 1..nurses)(count(shift[i, ..], 3, if i = 1 then 2 else 3 endif));

solve :: int_search(array1d(shift), input_order, indomain_min, complete) satisfy;
