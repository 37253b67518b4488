% Count the ways to divide people into teams that keep some of them apart.
% The element constraints are on set variables.
include "int_set_channel.mzn";

int: people = 12;
int: teams = 4;

array[1..people] of var 1..teams: team_of;
array[1..teams] of var set of 1..people: team;

constraint int_set_channel(team_of, team);
constraint forall(t in 1..teams)(card(team[t]) = people div teams);
constraint forall(p in 1..people)(
  card(team[team_of[p]] intersect {p mod people + 1, (5 * p) mod people + 1} diff {p}) <= 1);
constraint forall(p in 1..people - 3)(team[team_of[p]] != team[team_of[p + 3]]);
constraint team_of[1] = 1;

solve :: set_search(team, input_order, indomain_min, complete) satisfy;
