% A code of 18 words with 13 bits, weight 5 and distance 6.
int: words = 18;

array[1..words] of var set of 1..13: word;

constraint forall(w in word)(card(w) = 5);
constraint forall(i, j in 1..words where i < j)(card(word[i] intersect word[j]) <= 2);
constraint forall(i in 2..words)(word[i - 1] < word[i]);

solve :: set_search(word, input_order, indomain_min, complete) satisfy;
