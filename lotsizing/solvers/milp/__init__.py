"""The mixed-integer model, for networks of a realistic size. Lesson 08 builds a small one.

formulation  the textbook model; read this first
search       the steps of a solve, from the model to a proved plan
incumbent    the best plan and the best bound so far, and when they meet
relaxation   raising the bound, with the inequalities in `cuts` and `pooled`
start        a good first plan, from the search in `patterns` and the small models in `neighbours`
estimate     the quick costs by which `patterns` searches
elastic      the nearest plan, for a problem that may have none
readout      turning the solver's values into a plan
highs        the only file that talks to the HiGHS solver

Importing `search` loads HiGHS, so `solve` does that only when it must.
"""
