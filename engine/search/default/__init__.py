"""The default method: a first plan, then rounds of recombination and annealing."""
